;;; A string port yields every character, at lengths around common buffer sizes.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define (drain n)
  (let ((in (open-input-string (make-string n #\z))))
    (do ((k 0 (+ k 1))) ((or (eof-object? (read-char in)) (> k n)) k))))
(show (map drain '(0 1024 1025 8193)))
