;;; syntax-rules takes a custom ellipsis, and an underscore as a literal.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define-syntax last-first (syntax-rules etc () ((_ x etc y) (list y x etc))))
(show (last-first 1 2 3))
(define-syntax hole? (syntax-rules (_) ((m _) #t) ((m anything) #f)))
(show (list (hole? _) (hole? 5)))
