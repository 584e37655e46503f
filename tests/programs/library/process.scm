;;; The environment, the clocks and `exit`.

(import (scheme base) (scheme write) (scheme process-context) (scheme time))

(define (show x) (write x) (newline))

(show (get-environment-variable "LEVERET_NO_SUCH_VARIABLE"))
(show (let ((entry (assoc "PATH" (get-environment-variables))))
        (equal? (and entry (cdr entry)) (get-environment-variable "PATH"))))
(show (string? (car (command-line))))
(show (and (memq 'r7rs (features)) #t))

(define start (current-jiffy))
(show (list (exact-integer? start) (<= start (current-jiffy)) (> (current-second) 1e9)))

(dynamic-wind (lambda () #f)
              (lambda () (exit) (show 'not-reached))
              (lambda () (show 'unwound)))
