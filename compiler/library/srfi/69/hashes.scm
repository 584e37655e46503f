;;; Hash functions, and the choice of one for a table.

(define-syntax define-hash
  (syntax-rules ()
    ((_ (name key) unbounded)
     (define name
       (case-lambda
         ((key) unbounded)
         ((key bound) (bounded (name key) bound)))))))

(define (bounded code bound)
  (if (and (exact-integer? bound) (positive? bound))
      (remainder code bound)
      (%wrong-type bound "a positive exact integer")))

;; The program can see these, so they hash a symbol by its name and not by its number.
(define-hash (hash key) (%equal-hash key #t))
(define-hash (hash-by-identity key) (%eqv-hash key #t))
(define-hash (string-hash text) (begin (%check-string text) (%equal-hash text #t)))
(define-hash (string-ci-hash text) (%equal-hash (string-foldcase text) #t))

(define (default-hash same?)
  (cond ((or (eq? same? eq?) (eq? same? eqv?)) hash-by-identity)
        ((eq? same? string=?) string-hash)
        ((eq? same? string-ci=?) string-ci-hash)
        (else hash)))

;; Whether a table may compare and hash a fixnum, a symbol or a character by its bits alone.
(define (plain-equality? same?)
  (or (eq? same? equal?) (eq? same? eq?) (eq? same? eqv?)))

;; The procedure from a key to a fixnum that a table with this hash function calls.
(define (hasher-for function)
  (cond ((eq? function hash) (lambda (key) (%equal-hash key #f)))
        ((eq? function hash-by-identity) (lambda (key) (%eqv-hash key #f)))
        ((or (eq? function string-hash) (eq? function string-ci-hash)) function)
        (else (custom-hasher function))))

(define custom-bound (- (expt 2 31) 1))

;; Schemes differ on whether a hash function is given a bound, so the first key finds out.
(define (custom-hasher function)
  (define (with-bound key) (function key custom-bound))
  (define (first-call key)
    (guard (condition ((%arity-error? condition) (set! call function) (function key)))
      (let ((code (with-bound key)))
        (set! call with-bound)
        code)))
  (define call first-call)
  (lambda (key)
    (let ((code (call key)))
      (cond ((%fixnum? code) code)
            ((integer? code) (%eqv-hash (exact code) #f))
            (else (%wrong-type code "an integer from the hash function"))))))
