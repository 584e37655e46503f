;;; Symbols made at run time stay unique while the table grows and the collector runs.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define garbage #f)
(define (name i) (string-append "symbol-" (number->string i)))

(define count 5000)
(define kept (make-vector count #f))

(do ((i 0 (+ i 1))) ((= i count))
  (vector-set! kept i (string->symbol (name i)))
  (string->symbol (name (- -1 i)))
  (set! garbage (make-vector 400 i)))

(define (how-many holds?)
  (do ((i 0 (+ i 1)) (n 0 (if (holds? i (vector-ref kept i)) (+ n 1) n))) ((= i count) n)))

(show (how-many (lambda (i symbol) (eq? symbol (string->symbol (name i))))))
(show (how-many (lambda (i symbol) (string=? (symbol->string symbol) (name i)))))
(show (how-many (lambda (i symbol) (eq? symbol 'symbol-1234))))
(show (case (vector-ref kept 4999) ((symbol-4998) 'wrong) ((symbol-4999) 'right) (else 'missing)))

;; A symbol that was dropped can be made again.
(show (eq? (string->symbol (name -7)) (string->symbol (name -7))))

;; A symbol does not share the string that it was made from.
(let* ((text (string #\n #\e #\w #\q)) (symbol (string->symbol text)))
  (string-set! text 0 #\f)
  (show (list symbol (string->symbol text))))
