;; Text from a file or from standard input starts after a byte-order mark. Nothing else loses one.
(import (scheme base) (scheme file) (scheme read) (scheme write))
(define (show . items) (write items) (newline))
(define mark (string #\xFEFF))

(define (reading text reader)
  (call-with-output-file "text" (lambda (port) (write-string text port)))
  (call-with-input-file "text" reader))

(define (codes text) (map char->integer (string->list text)))

(for-each (lambda (text)
            (apply show
                   (map (lambda (reader) (reading (string-append mark text) reader))
                        (list read-char peek-char read-line read
                              (lambda (port) (read-string 2 port))
                              (lambda (port) (and (char-ready? port) (read-char port)))))))
          '("42\n" ""))

;; Only the first character can be the mark, wherever a buffer happens to begin.
(show (codes (reading (string-append mark mark "a" mark) read-line)))
(show (string-length (reading (make-string 20000 #\xFEFF) read-line)))

(reading (string-append mark "a") read-char)
(show (read-bytevector 9 (open-binary-input-file "text"))
      (codes (read-line (open-input-string (string-append mark "a")))))

(let* ((ready? (char-ready?)) (line (read-line)) (byte (read-u8)) (rest (read-line)))
  (show (boolean? ready?) line byte (codes rest)))

;; not in repl: the session has already read from standard input
