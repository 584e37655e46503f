;;; Macros for the shapes that many standard procedures share. Optional arguments are clauses of a
;;; `case-lambda`, so that a known call allocates no list of them.

;; Defines a predicate on any number of arguments from its test of two.
(define-syntax %define-comparison
  (syntax-rules ()
    ((_ (name a b) test)
     (define name
       (case-lambda
         ((a b) test)
         ((first . rest) (%chained? (lambda (a b) test) first rest)))))))

;; Goes on after a false answer, and tests the last item against itself, to check every type.
(define (%chained? ordered? first rest)
  (let loop ((item first) (rest rest) (answer #t))
    (if (pair? rest)
        (loop (car rest) (cdr rest) (and (ordered? item (car rest)) answer))
        (begin (ordered? item item) answer))))

;; Defines a procedure whose last parameters are optional. A default may use those before it.
(define-syntax %define-optional
  (syntax-rules ()
    ((_ (name required ...) ((optional default) ...) body ...)
     (%optional-clauses name (required ...) ((optional default) ...) () body ...))))

(define-syntax %optional-clauses
  (syntax-rules ()
    ((_ name parameters () (clause ...) body ...)
     (define name (case-lambda clause ... (parameters body ...))))
    ((_ name (given ...) ((next value) (later default) ...) (clause ...) body ...)
     (%optional-clauses name (given ... next) ((later default) ...)
                        (clause ... ((given ...)
                                     (let* ((next value) (later default) ...)
                                       (name given ... next later ...))))
                        body ...))))

;; Defines a procedure with optional start and end arguments from a worker that needs both.
(define-syntax %define-ranged
  (syntax-rules ()
    ((_ (name argument ...) size worker)
     (define name
       (case-lambda
         ((argument ...) (worker argument ... 0 size))
         ((argument ... start) (worker argument ... start size))
         ((argument ... start end) (worker argument ... start end)))))))

;; Defines a procedure under two names, so that each has its own in errors.
(define-syntax %define-twins
  (syntax-rules ()
    ((_ (name twin . parameters) body ...) (%define-twins name twin (lambda parameters body ...)))
    ((_ name twin procedure) (begin (define name procedure) (define twin procedure)))))

(define (%check-slice start end size)
  (unless (and (%fx<= 0 start) (%fx<= start end) (%fx<= end size))
    (%bad-slice start end size)))

(define (%bad-slice start end size)
  (%fail (string-append "start " (number->string start) " and end " (number->string end)
                        " are out of range for length")
         size))

(define (%check-count count)
  (unless (and (%fixnum? count) (%fx<= 0 count))
    (%wrong-type count (if (%bignum? count)
                           "a small exact integer"
                           "an exact integer of zero or more"))))
