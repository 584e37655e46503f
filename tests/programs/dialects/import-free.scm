;;; Without `import`, a program sees the standard libraries, the SRFIs and the extras, and may
;;; give any of their names a meaning of its own.

(define (show . items) (write items) (newline))

(show (caddr (iota 3)) (char-upcase #\a) (sqrt -4) (bit-count 7) (1+ 1) (sort '(2 1) <)
      (receive [quotient rest] (floor/ 7 2) (list quotient rest))
      (hash-table-size (make-hash-table)) (force (delay nil)) (cons-stream 1 2))

;; The libraries keep their own `fold`, `car` and `true`.
(define (fold items) 'mine)
(define library-car car)
(define (car x) (if (pair? x) (library-car x) 'no-car))
(set! true 'yes)
(define-syntax receive (syntax-rules () ((_ x) 'x)))
(define (assert x) (list 'checked x))

(show (fold '()) (reduce + 0 '(1 2)) (car 1) (car '(1)) true (receive mail) (assert #f))
