;;; Two threads yield to each other. The input is the number of switches.
(import (scheme base) (scheme read) (scheme write) (srfi 18))

(define turns (quotient (read) 2))

(define (take-turns)
  (do ((turn 0 (+ turn 1))) ((= turn turns) turn)
    (thread-yield!)))

(define other (thread-start! (make-thread take-turns)))
(write (let ((own (take-turns))) (+ own (thread-join! other))))
(newline)
