;;; Ports on strings and bytevectors, and the misuse of ports.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))
(define-syntax fails?
  (syntax-rules ()
    ((_ expression) (guard (e ((error-object? e) #t)) expression #f))))

(define in (open-input-string "a\nb\r\nc\r\nλ"))
(define (lines port)
  (let ((line (read-line port)))
    (if (eof-object? line) '() (cons line (lines port)))))
(show (list (peek-char in) (char-ready? in) (read-string 0 in)))
(show (lines in))
(show (lines (open-input-string "\na\rb\n")))
(show (map eof-object? (list (peek-char in) (read-char in) (read-string 1 in))))

(define out (open-output-string))
(write-string "abcdef" out 2 4)
(parameterize ((current-output-port out)) (write-char #\!) (write 'x) (newline))
(show (get-output-string out))
(write-string (make-string 500 #\z) out)
(show (string-length (get-output-string out)))

(define bytes-in (open-input-bytevector #u8(1 2 3 4 5 6)))
(define target (make-bytevector 5 0))
(show (peek-u8 bytes-in))
(show (read-u8 bytes-in))
(show (read-bytevector 2 bytes-in))
(show (read-bytevector! target bytes-in 1))
(show target)
(show (map eof-object? (list (read-u8 bytes-in) (read-bytevector! target bytes-in))))

(define bytes-out (open-output-bytevector))
(write-u8 9 bytes-out)
(write-bytevector #u8(1 2 3) bytes-out 1)
(show (get-output-bytevector bytes-out))

(show (list (textual-port? in) (binary-port? in) (input-port? out) (output-port-open? out)))
(show (list (fails? (read-char out)) (fails? (read-u8 in)) (fails? (write-char #\a bytes-out))))
(show (list (fails? (write-u8 256 bytes-out)) (fails? (display 1 'port))))
(show (list (fails? (close-input-port out)) (fails? (get-output-string bytes-out))))

(show (call-with-values (lambda () (call-with-port out (lambda (port) (values 1 2)))) list))
(close-port in)
(close-port in)
(show (list (input-port-open? in) (fails? (read-char in)) (fails? (write-char #\a out))))
