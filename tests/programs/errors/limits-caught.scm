;; env: LEVERET_MAX_HEAP=1M LEVERET_MAX_STACK=256K
;; Each limit can be reached and caught again and again, and the program goes on.
(define (attempt thunk)
  (guard (e ((error-object? e) (display (error-object-message e)) (newline)))
    (write (thunk))
    (newline)))

(define (depth n) (if (= n 0) 0 (+ 1 (depth (- n 1)))))
(define (hoard kept) (if (eqv? (car kept) 'enough) kept (hoard (cons (make-vector 500 0) kept))))

(do ((round 0 (+ round 1))) ((= round 2))
  (attempt (lambda () (depth -1)))
  (attempt (lambda () (depth -1)))
  (attempt (lambda () (hoard (list 0))))
  (attempt (lambda () (hoard (list 0))))
  (attempt (lambda () (make-string 1000000 #\a)))
  (attempt (lambda () (depth 1000))))

(attempt (lambda ()
           (dynamic-wind (lambda () #f)
                         (lambda () (depth -1))
                         (lambda () (display "unwound: ")))))
