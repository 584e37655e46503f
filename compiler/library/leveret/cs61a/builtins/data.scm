;;; Pairs, lists, streams and equality. This file hides the core's names, so it uses the primitives.

(define undefined (%unspecified))

(define (atom? x)
  (or (%number? x) (%symbol? x) (%null? x) (%boolean? x) (%string? x)))

(define (procedure? x) (or (%procedure? x) (%special? x)))
(define (promise? x) (%promise? x))

;;;; Equality. Where no operand can hold a float, the compiler calls the core's procedures instead.

(define (eq? a b)
  (if (%number? a)
      (and (%number? b) (%= a b))
      (%eq? a b)))

;; No call is a tail call, so that comparing two circles meets the stack's limit.
(define (equal? a b)
  (cond ((%pair? a)
         (and (%pair? b)
              (or (%eq? a b) (and (equal? (%car a) (%car b)) (equal? (%cdr a) (%cdr b)) #t))))
        ((%string? a) (and (%string? b) (%string=? a b)))
        (else (eq? a b))))

;;;; Pairs

(define (scheme-valid-cdr? x) (or (%pair? x) (%null? x) (%promise? x)))

(define-syntax checked-cdr
  (syntax-rules ()
    ((_ x) (unless (or (%pair? x) (%null? x)) (%rarely (%check-promise x))))))

(define (%check-promise x)
  (unless (%promise? x)
    (%complain "cdr can only be a pair, nil, or a promise but was " (%shown x))))

(define (cons first rest)
  (checked-cdr rest)
  (%cons first rest))

(define (set-cdr! pair rest)
  (%check-pair pair)
  (checked-cdr rest)
  (%set-cdr! pair rest))

;;;; Streams

(define (force promise)
  (if (%promise? promise) (%force promise) (%bad-argument 0 promise)))

(define (cdr-stream stream)
  (let ((rest (%cdr stream)))
    (if (%promise? rest) (%force rest) (%bad-argument 0 stream))))

;;;; Lists

(define (length items)
  (or (%proper-length items) (%bad-argument 0 items)))

(define append
  (case-lambda
    ((front back) (%join 0 front back))
    (() '())
    ((first . others)
     (let next ((index 0) (first first) (others others))
       (if (%pair? others)
           (%join index first (next (%fx+ index 1) (%car others) (%cdr others)))
           first)))))

(define (%join index front back)
  (cond ((%pair? front) (checked-cdr back) (%copy-onto front back))
        ((%null? front) back)
        (else (%bad-argument index front))))

;; Takes two elements a frame, as the core's `append` does. A promise ends the list like nil.
(define (%copy-onto front back)
  (if (%pair? front)
      (let ((first (%car front)) (next (%cdr front)))
        (if (%pair? next)
            (let* ((second (%car next)) (rest (%copy-onto (%cdr next) back)))
              (%cons first (%cons second rest)))
            (%cons first back)))
      back))

(define-syntax check-procedure
  (syntax-rules ()
    ((_ x) (unless (%procedure? x) (%bad-argument 0 x)))))

(define (map transform items)
  (check-procedure transform)
  (let next ((rest items))
    (cond ((%pair? rest)
           (let ((value (transform (%car rest))))
             (%cons value (next (%cdr rest)))))
          ((%null? rest) '())
          (else (%bad-argument 1 rest)))))

(define (filter keep? items)
  (check-procedure keep?)
  (let next ((rest items))
    (cond ((%pair? rest)
           (let ((item (%car rest)))
             (if (keep? item) (%cons item (next (%cdr rest))) (next (%cdr rest)))))
          ((%null? rest) '())
          (else (%bad-argument 1 rest)))))

(define (reduce combine items)
  (check-procedure combine)
  (unless (%pair? items) (%bad-argument 1 items))
  (let next ((result (%car items)) (rest (%cdr items)))
    (cond ((%pair? rest) (next (combine result (%car rest)) (%cdr rest)))
          ((%null? rest) result)
          (else (%bad-argument 1 rest)))))

(define (apply procedure arguments)
  (check-procedure procedure)
  (%call-spread procedure (or (%spread-list arguments) (%bad-argument 1 arguments))))

;;;; Strings

(define (string-append . items)
  (%string-concatenate (core:map (lambda (x) (if (%string? x) x (%text-of x))) items)))
