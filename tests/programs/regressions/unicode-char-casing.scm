;;; Changing the case of a character uses the one-to-one Unicode mappings.

(import (scheme base) (scheme write) (scheme char))

(define (show x) (write x) (newline))

(show (map (lambda (c) (char->integer (char-upcase c))) '(#\xDF #\xFB02 #\xE9)))
(show (char->integer (char-foldcase #\x3C2)))
