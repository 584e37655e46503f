;;; Character classes and case, in and beyond ASCII.

(import (scheme base) (scheme write) (scheme char))

(define (show x) (write x) (newline))

(show (map char-alphabetic? '(#\a #\Z #\@ #\1 #\λ)))
(show (map char-whitespace? '(#\space #\tab #\a #\x3000)))
(show (map digit-value '(#\7 #\a #\x664 #\xBD)))
(show (map char-numeric? '(#\7 #\x664 #\xBD)))
(show (list (char-upper-case? #\Λ) (char-lower-case? #\Λ) (char-lower-case? #\z)))
(show (list (char-upcase #\ß) (char-upcase #\λ) (char-downcase #\Q) (char-foldcase #\ς)))
(show (list (string-upcase "Straße") (string-downcase "ΟΔΟΣ") (string-foldcase "Maßς")))
(show (list (string-ci=? "Straße" "STRASSE") (string-ci<? "a" "B" "c") (char-ci=? #\a #\A)))
