;;; Lines, data and characters mixed on standard input.

(import (scheme base) (scheme write) (scheme read))

(define (show x) (write x) (newline))

(show (read-line))
(show (read))
(show (read-char))
(show (read-string 4))
(show (read))
(show (eof-object? (peek-char)))
(show (eof-object? (read-line)))
