;;; Transformers run at compile time, with the definitions that they need.

(define-library (shapes)
  (import (scheme base) (leveret extras))
  (export joined swap!)
  (begin
    (define separator "-")
    (define (joined a b)
      (string->symbol (string-append (symbol->string a) separator (symbol->string b))))
    (define-syntax swap!
      (er-macro-transformer
       (lambda (form rename compare)
         (let ((a (cadr form)) (b (car (cddr form))) (old (rename 'old)))
           `(,(rename 'let) ((,old ,a))
             (,(rename 'set!) ,a ,b)
             (,(rename 'set!) ,b ,old))))))))

(import (scheme base) (scheme write) (leveret extras) (shapes))

(define (show x) (write x) (newline))

(define-record-type field (make-field name index) field? (name field-name) (index field-index))
(define (fields names index)
  (if (null? names) '() (cons (make-field (car names) index) (fields (cdr names) (+ index 1)))))

(define-macro (define-structure name . names)
  `(begin (define (,(joined 'make name) ,@names) (vector ,@names))
          ,@(map (lambda (field)
                   `(define (,(joined name (field-name field)) x) (vector-ref x ,(field-index field))))
                 (fields names 0))))

(define-structure point x y)
(show (point-y (make-point 3 4)))

;; What a transformer changes, it changes only at compile time.
(define uses 0)
(define-macro (use-number) (set! uses (+ uses 1)) uses)
(show (list (use-number) (use-number) uses))

;; Renaming is hygienic, and `define-macro` is not.
(show (let ((old 1) (let 2)) (swap! old let) (list old let)))
(define-macro (if-it test yes) `(let ((it ,test)) (if it ,yes)))
(show (if-it (memv 2 '(1 2 3)) it))

(define-syntax else?
  (er-macro-transformer (lambda (form rename compare) (compare (cadr form) (rename 'else)))))
(show (list (else? else) (let ((else 1)) (else? else)) (else? 5)))

;; An identifier from a template keeps its meaning on the way through a transformer.
(define-macro twice (lambda (form) `(begin ,form ,form)))
(define-syntax doubled (syntax-rules () ((_ e) (let ((n 0)) (twice (set! n (+ n e))) n))))
(show (let ((n 21)) (doubled n)))

(define (local)
  (define-macro (power n) (expt 2 n))
  (define-macro (ring) (let ((x (list 1 2))) (set-cdr! (cdr x) x) `',x))
  (list (power 70) (ring)))
(show (local))

;; not in repl: transformers there see the running program's variables
