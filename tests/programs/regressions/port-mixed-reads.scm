;;; read-char, read-line and read-string share one position in a port.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define in (open-input-string "#title\nabcde"))
(show (read-char in))
(show (read-line in))
(show (read-string 3 in))
(show (read-string 3 in))
(show (eof-object? (read-string 3 in)))
