;;; Each re-entry into a dynamic-wind runs its thunks again.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define (visit)
  (let ((again #f) (diary '()))
    (define (note! x) (set! diary (cons x diary)))
    (let ((n (dynamic-wind (lambda () (note! 'open))
                           (lambda () (call/cc (lambda (k) (set! again k) 1)))
                           (lambda () (note! 'shut)))))
      (note! n)
      (if (< n 100) (again (* n 10)) (reverse diary)))))
(show (visit))
