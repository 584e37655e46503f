;;; `eval` gets the libraries that the program names in compiled form, and evaluates any other.

(import (scheme base) (scheme eval) (scheme write) (srfi 111))

(define (try form . sets)
  (write (guard (e (#t (error-object-message e))) (eval form (apply environment '(scheme base) sets))))
  (newline))

(define (srfi n) (list 'srfi n))

(try '(vector-count 1 #()) '(srfi 133))
(try `(unbox ,(box 'shared)) (list 'scheme 'box))
(try '(and-let* ((f (cut + 1 <>))) (fx* 2 (f 2))) (srfi 2) (srfi 26) (srfi 143))
(try '(string-tokenize (format "~a, ~1,1f!" 'pi 3.14) (char-set-complement char-set:punctuation))
     (srfi 13) (srfi 14) (srfi 48))
(try '(list-sort > (hash-table-keys (hash-table (make-default-comparator) 1 'a 2 'b 1.0 'c)))
     (srfi 125) (srfi 128) (srfi 132))
(try '(stream->list (list->stream (generator->list (gtake (lambda () (random-integer 1)) 2))))
     (srfi 27) (srfi 41) (srfi 158))
(try '(test-group "evaluated" (test-eqv 3 (test-read-eval-string "(+ 1 2)"))) (srfi 64))
(try '(current-thread) (srfi 18))

;; not in repl: it checks what an executable's `eval` cannot import
