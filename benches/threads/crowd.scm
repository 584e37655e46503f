;;; Many threads are all alive at once, and take ten turns each. The input is their number.
(import (scheme base) (scheme read) (scheme write) (srfi 18))

(define size (read))
(define gate (make-mutex))
(mutex-lock! gate)

(define (member-of-crowd)
  (mutex-lock! gate)
  (mutex-unlock! gate)
  (do ((turn 0 (+ turn 1))) ((= turn 10) turn)
    (thread-yield!)))

(define crowd
  (do ((count 0 (+ count 1))
       (crowd '() (cons (thread-start! (make-thread member-of-crowd)) crowd)))
      ((= count size) crowd)))

;; They all run as far as the gate before it opens.
(thread-yield!)
(mutex-unlock! gate)
(write (do ((crowd crowd (cdr crowd)) (turns 0 (+ turns (thread-join! (car crowd)))))
           ((null? crowd) turns)))
(newline)
