;;; cond-expand as an expression and around definitions.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(show (cond-expand (r7rs 'yes) (else 'no)))
(show (cond-expand (no-such-feature (undefined-name)) (else 'first 'last)))
(show (cond-expand ((or) 'or) ((and) 'and)))
(show (cond-expand ((and r7rs (not (or no-such-feature (not ratios)))) 'nested) (else 'no)))
(show (cond-expand ((library (no such library)) 'found) ((library (scheme char)) 'standard)))
(show (and (memq 'r7rs (features)) #t))

(cond-expand
  (r7rs (define chosen 'standard)
        (define-syntax twice (syntax-rules () ((_ x) (list x x)))))
  (else (define chosen 'other)))
(show (twice chosen))

(define (local)
  (cond-expand (no-such-feature (define x 1)) (else (define x 2)))
  (define y (+ x 1))
  (list x y))
(show (local))
