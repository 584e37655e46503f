;;; Strings and symbols.

(define (string? x) (%string? x))
(define (string-length text) (%string-length text))
(define (string-ref text index) (%string-ref text index))
(define (string-set! text index char) (%string-set! text index char))

(define make-string
  (case-lambda
    ((size) (%make-string size #\space))
    ((size fill) (%make-string size fill))))

(define string
  (case-lambda
    ((char) (%make-string 1 char))
    (chars (list->string chars))))

(define (substring text start end) (%substring text start end))

(%define-ranged (string-copy text) (%string-length text) %substring)
(%define-ranged (string-copy! to at from) (%string-length from) %string-copy!)
(%define-ranged (string-fill! text fill) (%string-length text) %string-fill!)

(define string-append
  (case-lambda
    ((a b) (%string-append a b))
    ((a b c) (%string-append-three a b c))
    (texts (%string-concatenate texts))))

(%define-comparison (string=? a b) (%string=? a b))
(%define-comparison (string<? a b) (%fx< (%string-compare a b) 0))
(%define-comparison (string>? a b) (%fx> (%string-compare a b) 0))
(%define-comparison (string<=? a b) (%fx<= (%string-compare a b) 0))
(%define-comparison (string>=? a b) (%fx>= (%string-compare a b) 0))

(define (list->string chars)
  (let ((text (%make-string (length chars) #\space)))
    (do ((rest chars (cdr rest))
         (index 0 (%fx+ index 1)))
        ((not (pair? rest)) text)
      (%string-set! text index (car rest)))))

(%define-ranged (string->list text) (%string-length text) %string-slice->list)

(define (%string-slice->list text start end)
  (%check-slice start end (%string-length text))
  (do ((index (%fx- end 1) (%fx- index 1))
       (result '() (cons (%string-ref text index) result)))
      ((%fx< index start) result)))

;; R7RS has further strings after the first, where SRFI 13 has a start and an end.
(define (%char-lists first others)
  (cond ((not (%fixnum? (car others)))
         (let each ((texts (cons first others)))
           (if (null? texts) '() (cons (string->list (car texts)) (each (cdr texts))))))
        ((null? (cdr others)) (list (string->list first (car others))))
        ((null? (cddr others)) (list (string->list first (car others) (cadr others))))
        (else (%wrong-type (car others) "a string"))))

(define string-map
  (case-lambda
    ((f text)
     (vector->string
      (%tabulate-vector (%string-length text) (lambda (index) (f (%string-ref text index))))))
    ((f first . others)
     (%check-procedure f)
     (list->string (apply map f (%char-lists first others))))))

(define string-for-each
  (case-lambda
    ((f text)
     (let ((size (%string-length text)))
       (let loop ((index 0))
         (when (%fx< index size)
           (f (%string-ref text index))
           (loop (%fx+ index 1))))))
    ((f first . others)
     (%check-procedure f)
     (apply for-each f (%char-lists first others)))))

;;; Symbols

(define (symbol? x) (%symbol? x))
(define (symbol->string symbol) (%symbol->string symbol))
(define (string->symbol name) (%string->symbol name))

(%define-comparison (symbol=? a b)
  (begin (%check-symbol a) (%check-symbol b) (%eq? a b)))
