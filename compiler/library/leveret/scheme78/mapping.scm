;;; The functions that take functions. MacLISP's also take a symbol that names one.

(define-syntax function
  (syntax-rules ()
    ((_ x) (if (%procedure? x) x (%rarely (%designated x))))))

;; Calling `apply` would give the errors its name.
(define (APPLY f arguments)
  (let ((procedure (function f)))
    (%check-procedure procedure)
    (let ((count (%spread-list arguments)))
      (if count (%call-spread procedure count) (%not-a-list arguments)))))

(define FUNCALL
  (case-lambda
    ((f) ((function f)))
    ((f a) ((function f) a))
    ((f a b) ((function f) a b))
    ((f . arguments) (apply (function f) arguments))))

(define PROG1
  (case-lambda
    ((first second) first)
    ((first . others) first)))

(define (PROG2 first second . others) second)

;;;; Mapping

;; Each step gives `f` what `select` makes of every list, and then has `combine` join the result to
;; that of the later steps, which it takes as an expression. The last of those is NIL.
(define-syntax define-mapping
  (syntax-rules ()
    ((_ name prepare select combine finish)
     (define name
       (case-lambda
         ((given items)
          (let ((f (prepare given)))
            (finish items
                    (let loop ((rest items))
                      (cond ((pair? rest) (combine (f (select rest)) (loop (cdr rest))))
                            ((null? rest) '())
                            (else (%not-a-list rest)))))))
         ((given as bs)
          (let ((f (prepare given)))
            (finish as
                    (let loop ((as as) (bs bs))
                      (if (and (pair? as) (pair? bs))
                          (combine (f (select as) (select bs)) (loop (cdr as) (cdr bs)))
                          (begin (%check-list-end as) (%check-list-end bs) '()))))))
         ((given first . others)
          (let ((f (prepare given)))
            (finish first
                    (let loop ((lists (cons first others)))
                      (if (%all-pairs? lists)
                          (combine (apply f (map (lambda (items) (select items)) lists))
                                   (loop (%cdrs lists)))
                          '()))))))))))

(define-syntax itself (syntax-rules () ((_ x) x)))
(define-syntax collecting (syntax-rules () ((_ x later) (let ((value x)) (cons value later)))))
(define-syntax splicing (syntax-rules () ((_ x later) (let ((value x)) (%splice! value later)))))
(define-syntax the-result (syntax-rules () ((_ items result) result)))
(define-syntax the-list (syntax-rules () ((_ items result) (begin result items))))

(define-mapping AMAPCAR itself car collecting the-result)
(define-mapping AMAPLIST itself itself collecting the-result)
(define-mapping AMAPC itself car begin the-result)
(define-mapping MAPCAR function car collecting the-result)
(define-mapping MAPLIST function itself collecting the-result)
(define-mapping MAPCAN function car splicing the-result)
(define-mapping MAPCON function itself splicing the-result)
(define-mapping MAPC function car begin the-list)
(define-mapping MAP function itself begin the-list)

;;;; Sorting

(define (%sort-by! items before?)
  (sort! (cond ((list? items) items)
               ((or (symbol? items) (array? items)) (%elements-of items))
               (else (%wrong-type items "a list or an array")))
         before?)
  items)

(define (SORT items given)
  (let ((before? (function given)))
    (%sort-by! items (lambda (a b) (true? (before? a b))))))

(define (SORTCAR items given)
  (let ((before? (function given)))
    (%sort-by! items (lambda (a b) (true? (before? (CAR a) (CAR b)))))))
