;; env: LEVERET_MAX_HEAP=8M
;; A thread that has ended, or that was never started, keeps nothing alive.
(import (scheme base) (scheme write) (srfi 18))
(do ((i 0 (+ i 1))) ((= i 200))
  (let ((ballast (make-bytevector 1000000 0)))
    (make-thread (lambda () ballast))
    (thread-join! (thread-start! (make-thread (lambda () (bytevector-length ballast)))) 1000)))
(write 'done)
