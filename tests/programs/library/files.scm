;;; Text and bytes through files, across the edges of buffers.

(import (scheme base) (scheme write) (scheme file) (scheme read))

(define (show x) (write x) (newline))

(define path "scratch.txt")

;; Three bytes a character, so that some straddle two reads.
(define long-line (make-string 9000 #\x20AC))
(with-output-to-file path
  (lambda () (write-string long-line) (newline) (write (list long-line 'end))))
(call-with-input-file path
  (lambda (port)
    (show (string=? (read-line port) long-line))
    (show (equal? (read port) (list long-line 'end)))
    (show (eof-object? (read port)))))
(show (string-length (with-input-from-file path (lambda () (read-string 1000000)))))
(show (bytevector-length
       (call-with-port (open-binary-input-file path)
         (lambda (port) (read-bytevector 1000000 port)))))

;; A stray byte, and a character cut short by the end of the file.
(call-with-port (open-binary-output-file path)
  (lambda (port) (write-bytevector #u8(97 255 98 226 130) port)))
(show (map char->integer (string->list (call-with-input-file path read-line))))

(define unclosed (open-output-file path))
(write 'flushed unclosed)
(flush-output-port unclosed)
(show (call-with-input-file path read))
(close-port unclosed)

(define (refused? use name)
  (guard (e ((file-error? e) #t))
    (use name)
    #f))
(show (file-exists? path))
(delete-file path)
(show (file-exists? path))
(show (list (refused? open-input-file path) (refused? delete-file path)))
(show (list (refused? open-input-file ".") (refused? open-output-file "missing/file")))
