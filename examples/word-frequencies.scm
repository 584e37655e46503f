;;; Charts the ten commonest words of standard input. It imports a library of its own, which the
;;; compiler finds in containers/bag.sld beside this file.
;;;
;;;     leveret run examples/word-frequencies.scm < README.md

(import (scheme base) (scheme char) (containers bag))

;; The next run of letters, in lower case, or #f at the end of the input.
(define (read-word)
  (let loop ((letters '()))
    (let ((c (read-char)))
      (cond ((and (char? c) (char-alphabetic? c)) (loop (cons (char-downcase c) letters)))
            ((pair? letters) (list->string (reverse letters)))
            ((eof-object? c) #f)
            (else (loop '()))))))

(define (print-bar word count highest)
  (write-string word)
  (write-string (make-string (max 1 (- 14 (string-length word))) #\space))
  (write-string (make-string (ceiling (/ (* 40 count) highest)) #\#))
  (write-string (string-append " " (number->string count) "\n")))

(define words (make-bag))

(unless (char-ready?)
  (write-string "Type some text, and then Ctrl-D.\n" (current-error-port)))

(do ((word (read-word) (read-word))) ((not word))
  (bag-add! words word))

(let ((top (bag-commonest words 10)))
  (when (null? top) (write-string "There are no words in the input.\n"))
  (for-each (lambda (entry) (print-bar (car entry) (cdr entry) (cdar top))) top))
