;;; How `write` and `display` spell data, and when they use labels.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(show '(1 -2.5 #t () (a . b) #(x #()) #u8()))
(show '(#\a #\space #\newline #\x0 #\x7f #\x1 #\( #\λ))
(show "q\"b\\n\n\t\x1;|λ")
(show (map string->symbol '("" "." "a b" "a|b" "12" "-1.5" "#a" "a;")))
(show (map string->symbol '("+" "..." "->x" "Abc" "a#" "a.b")))
(display (list "a b" #\c (string->symbol "d e")))
(newline)

(define-record-type <point> (make-point x y) point? (x point-x set-point-x!) (y point-y))
(define point (make-point 1 "two"))
(show (list point (eof-object) (open-input-string "") (current-output-port)))
(show show)
(set-point-x! point point)
(show point)

(define part (list 1))
(show (list part part))
(write-shared (list part part (cons 0 part)))
(newline)
(write-simple (list part part))
(newline)

(define ring (list "a" "b" "c"))
(set-cdr! (cddr ring) (cdr ring))
(define knot (vector part part #f))
(vector-set! knot 2 knot)
(show (list ring knot))
(display ring)
(newline)

(define (written-length x)
  (let ((port (open-output-string)))
    (write x port)
    (string-length (get-output-string port))))
(show (written-length (do ((n 0 (+ n 1)) (x '() (list x))) ((= n 3000) x))))
(define long-ring (make-list 200 0))
(set-cdr! (list-tail long-ring 199) long-ring)
(show (written-length long-ring))
