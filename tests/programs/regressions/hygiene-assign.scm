;;; A macro's temporary does not capture a variable that the macro assigns.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define-syntax cycle!
  (syntax-rules () ((_ p q r) (let ((held p)) (set! p q) (set! q r) (set! r held)))))
(define red 1) (define held 2) (define blue 3)
(cycle! red held blue)
(show (list red held blue))
(show (let ((u 'u) (v 'v) (held 'h)) (cycle! held u v) (list held u v)))
