;; A return is itself between bars and after #\. In a string it is a line ending, and so a line feed.
(import (scheme base) (scheme read) (scheme write))
(define (codes text)
  (let ((datum (read (open-input-string text))))
    (map char->integer
         (string->list (cond ((symbol? datum) (symbol->string datum))
                             ((char? datum) (string datum))
                             (else datum))))))
(for-each (lambda (text) (write (codes text)) (newline))
          '("|a\rb|" "|a\r\nb|" "#\\\r" "\"a\rb\"" "\"a\r\nb\"" "\"a\\\r\n b\"" "\"a\\rb\""))
