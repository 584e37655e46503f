;;; A definition in the body of let-syntax is local to it.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define (colour)
  (define shade 'dark)
  (let ()
    (let-syntax ((pale (syntax-rules () ((_) 'light))))
      (define shade (pale))
      (show shade))
    shade))
(show (colour))
