;;; read builds shared and circular data from labels.

(import (scheme base) (scheme write) (scheme read))

(define (show x) (write x) (newline))

(define v (read (open-input-string "#70=#(#9=(leaf #70# . #9#) #9#)")))
(define p (vector-ref v 0))
(show (list (car p) (eq? (cadr p) v) (eq? (cddr p) p) (eq? (vector-ref v 1) p)))
