;;; Four threads compute without ever yielding, so all the switches are preemptions.
(import (scheme base) (scheme read) (scheme write) (srfi 18))

(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))

(define n (read))
(define (start offset) (thread-start! (make-thread (lambda () (fib (+ n offset))))))
(write (map thread-join! (map start '(0 1 2 3))))
(newline)
