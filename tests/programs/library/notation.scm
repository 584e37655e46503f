;;; Places where R7RS fixes how a value is spelled or which of two answers is given.

(import (scheme base) (scheme inexact) (scheme lazy) (scheme read) (scheme write))

(define (show . items) (write items) (newline))
(define (parse text) (read (open-input-string text)))

(show 3e30 -2e-9 1.25e+100 (string->symbol "café") (delay 1))
(show (sqrt -9.0-0.0i) (sqrt -9.0+0.0i))
(show (parse "\"a\r\nb\rc\\r\"") (parse "#\\Space"))
(show (guard (e ((read-error? e) (error-object-message e))) (parse "#u8(1 x)")))
