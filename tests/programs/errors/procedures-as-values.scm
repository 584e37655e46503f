;;; An error names a standard procedure however it was reached, at every level.

(import (scheme base) (scheme write) (srfi 69))

(define (show-failure thunk)
  (display (guard (e (#t (error-object-message e))) (thunk)))
  (newline))

(show-failure (lambda () (map abs '(word))))
(show-failure (lambda () (apply abs 'word '())))
(show-failure (lambda () (for-each - '(word))))
(show-failure (lambda () (hash-table-set! (make-hash-table string=?) 1 1)))

;; Each of these ends in a tail call of a helper, which finds the error.
(for-each (lambda (call) (show-failure (lambda () (apply (car call) (cdr call)))))
          `((,append word (1))
            (,append word (1) (2))
            (,append word (1) (2) (3))
            (,member "word" word)
            (,assoc "word" word)))
