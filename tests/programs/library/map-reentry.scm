;;; Re-entering a mapping procedure leaves its earlier results alone.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define (twice mapper items)
  (let ((again #f) (results '()))
    (let ((result (mapper (lambda (x) (call/cc (lambda (k) (when (= x 2) (set! again k)) x)))
                          items)))
      (set! results (cons result results))
      (if (null? (cdr results)) (again 'new) (reverse results)))))

(show (twice map '(1 2 3)))
(show (twice vector-map '#(1 2 3)))
