;;; The syntax that `read` accepts, and the errors that it raises.

(import (scheme base) (scheme write) (scheme read))

(define (show x) (write x) (newline))

(define (read-all text)
  (let ((port (open-input-string text)))
    (let loop ()
      (let ((datum (read port)))
        (if (eof-object? datum) '() (cons datum (loop)))))))

(show (read-all "12 -3 1/2 .5 #xff #e1.0 123456789012345678901234567890 + ... a.b 7"))
(show (read-all "(a . b) (a . (b)) [1 2] #(1 (2)) #u8(0 255) ()"))
(show (read-all "'a `(,b ,@c)"))
(show (read-all "#t #false #\\a #\\( #\\space #\\x41 #\\x"))
(show (read-all "\"a\\n\\x3bb;\\\"\" \"b\\  \n  c\" |d \\x41;\\||"))
(show (read-all "1 ; no\n #| a #| b |# |# 2 #;(3) #; #; 4 5 (6 #;7) (8 . #;9 0 #;1) ; end"))
(show (read-all "Ab #!fold-case Ab #\\SPACE #\\A |Ab| #!no-fold-case Ab"))
(show (read-all "#5=(a . #5#) #0=#(#0# '#0#) #0=(#1=#0# #1#)"))
(show (let ((x (car (read-all "(#1=(a) #1#)")))) (eq? (car x) (cadr x))))

(define port (open-input-string "word(rest"))
(show (let* ((word (read port)) (next (read-char port))) (list word next)))

(define (rejected? text)
  (guard (e ((read-error? e) #t))
    (read-all text)
    #f))
(show (map rejected? '("(1" ")" "(1]" "(. 1)" "(1 .)" "(1 . 2 3)" "#(1 . 2)" "'" ".")))
(show (map rejected? '("\"a" "\"\\q\"" "\"\\x41\"" "|a" "#\\bogus" "#\\xD800" "#\\" "#")))
(show (map rejected? '("#|" "#;" "#u8(256)" "#tru" "#!x" "#0#" "#0=#0#" "#0=a #0#" "#1x")))
