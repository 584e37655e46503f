;;; A token goes round a ring of threads, each waiting on its own mutex. The input is the number of
;;; threads and of laps.
(import (scheme base) (scheme read) (scheme write) (srfi 18))

(define size (read))
(define laps (read))
(define passes 0)

(define gates (make-vector size #f))
(do ((index 0 (+ index 1))) ((= index size))
  (vector-set! gates index (make-mutex))
  (mutex-lock! (vector-ref gates index) #f #f))

(define (runner index)
  (lambda ()
    (do ((lap 0 (+ lap 1))) ((= lap laps))
      (mutex-lock! (vector-ref gates index) #f #f)
      (set! passes (+ passes 1))
      (mutex-unlock! (vector-ref gates (modulo (+ index 1) size))))))

(define runners
  (do ((index 0 (+ index 1))
       (runners '() (cons (thread-start! (make-thread (runner index))) runners)))
      ((= index size) runners)))

(mutex-unlock! (vector-ref gates 0))
(for-each thread-join! runners)
(write passes)
(newline)
