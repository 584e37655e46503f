;;; The standard ports take text and bytes in any order, and lose nothing in between.

(import (scheme base) (scheme write))

(define (show . items) (write items) (newline))

(show (binary-port? (current-input-port)) (textual-port? (current-input-port)))
(let* ((heading (read-line))
       (ready? (u8-ready?))
       (stray (read-bytevector 2))
       (letter (read-char))
       (byte (peek-u8))
       (rest (read-string 10)))
  (show heading ready? stray letter byte rest (read-u8)))

(write-string "a")
(write-u8 #xCE)
(write-bytevector (bytevector 0 #xBB 33) (current-output-port) 1)
(newline)
(show (guard (e (#t (error-object-message e))) (write-u8 1 (open-output-string))))
