;;; A second library, with a name that the first has too.

(define base (string->number "1000"))
(define-export (add (a int64) (b int64)) int64 (+ base a b))
