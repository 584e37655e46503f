;;; Small names from older Schemes, and streams.

(define (add1 z) (+ z 1))
(define (sub1 z) (- z 1))
(define (1+ z) (+ z 1))
(define (-1+ z) (- z 1))

(define nil '())
(define true #t)
(define false #f)

;; Microseconds, from a clock that never goes back.
(define (runtime) (quotient (%monotonic-nanoseconds) 1000))

(define gensym-count 0)

(define gensym
  (case-lambda
    (() (gensym "g"))
    ((prefix)
     (set! gensym-count (+ gensym-count 1))
     (string->symbol (string-append (if (symbol? prefix) (symbol->string prefix) prefix)
                                    "%"
                                    (number->string gensym-count))))))

(define-syntax assert
  (syntax-rules ()
    ((assert test) (or test (error "assertion failed:" 'test)))
    ((assert test detail ...) (or test (error "assertion failed:" 'test detail ...)))))

(define-syntax fluid-let
  (syntax-rules ()
    ((fluid-let ((name value) ...) first rest ...)
     (swapping ((name value) ...) () (lambda () first rest ...)))))

;; Gives each name a variable for the value that is not in force. Entering and leaving both swap.
(define-syntax swapping
  (syntax-rules ()
    ((_ (binding more ...) (named ...) body)
     (swapping (more ...) (named ... (other . binding)) body))
    ((_ () ((other name value) ...) body)
     (let ((other value) ...)
       (define (swap!)
         (let ((current name))
           (set! name other)
           (set! other current))
         ...
         #f)
       (dynamic-wind swap! body swap!)))))

;;;; Streams

(define-syntax cons-stream
  (syntax-rules ()
    ((cons-stream first rest) (cons first (delay rest)))))

(define the-empty-stream '())
(define (stream-null? x) (null? x))
(define (stream-pair? x) (and (pair? x) (promise? (cdr x))))

(define (stream-car stream)
  (if (pair? stream) (car stream) (%wrong-type stream "a stream that is not empty")))

(define (stream-cdr stream)
  (if (pair? stream) (force (cdr stream)) (%wrong-type stream "a stream that is not empty")))
