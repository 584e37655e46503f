;;; An error names a standard procedure however it was reached, at every level.

(import (scheme base) (scheme write) (srfi 69))

(define (show-failure thunk)
  (display (guard (e (#t (error-object-message e))) (thunk)))
  (newline))

(show-failure (lambda () (map abs '(word))))
(show-failure (lambda () (apply abs 'word '())))
(show-failure (lambda () (for-each - '(word))))
(show-failure (lambda () (hash-table-set! (make-hash-table string=?) 1 1)))
