;;; Pairs, hunks, and the predicates on any object.

(define-syntax truth
  (syntax-rules ()
    ((_ test) (if test 'T '()))))

(define (true? x) (not (null? x)))

;;;; Hunks

;; The compiler makes this #f in a program that can make no hunk.
(define %hunks? #t)

(define-record-type hunk
  (make-hunk slots)
  is-hunk?
  (slots hunk-slots))

(define-syntax hunk?
  (syntax-rules ()
    ((_ x) (and %hunks? (is-hunk? x)))))

(define (%slots-of x)
  (if (is-hunk? x) (hunk-slots x) (%wrong-type x "a hunk")))

;; The last item goes in slot 0, and the others from slot 1 on.
(define (%list->hunk items)
  (if (null? items)
      '()
      (let ((backwards (reverse items)))
        (make-hunk (list->vector (cons (car backwards) (reverse (cdr backwards))))))))

(define (%hunk->list hunk)
  (let ((slots (vector->list (hunk-slots hunk))))
    (append (cdr slots) (list (car slots)))))

(define (HUNK . items) (%list->hunk items))
(define (MAKHUNK size) (%list->hunk (if (number? size) (make-list size '()) size)))
(define (HUNKP x) (truth (hunk? x)))
(define (HUNKSIZE hunk) (vector-length (%slots-of hunk)))
(define (CXR index hunk) (vector-ref (%slots-of hunk) index))
(define (RPLACX index hunk x) (vector-set! (%slots-of hunk) index x) hunk)

;;;; Pairs

(define (CONS a b) (%cons a b))
(define (XCONS a b) (%cons b a))
(define (NCONS a) (%cons a '()))
(define (LIST . items) items)

(define (RPLACA x item)
  (if (hunk? x) (%vector-set! (hunk-slots x) 1 item) (%set-car! x item))
  x)

(define (RPLACD x item)
  (if (hunk? x) (%vector-set! (hunk-slots x) 0 item) (%set-cdr! x item))
  x)

;; A hunk's CAR is its slot 1, and its CDR slot 0.
(define-syntax part
  (syntax-rules ()
    ((_ select slot expression)
     (let ((x expression))
       (if (hunk? x) (%rarely (%vector-ref (hunk-slots x) slot)) (select x))))))

(define-syntax follow
  (syntax-rules (a d)
    ((_ x) x)
    ((_ x a step ...) (part %list-car 1 (follow x step ...)))
    ((_ x d step ...) (part %list-cdr 0 (follow x step ...)))))

(define-syntax define-paths
  (syntax-rules ()
    ((_ (name step ...) ...) (begin (define (name x) (follow x step ...)) ...))))

(define-paths
  (CAR a) (CDR d) (CAAR a a) (CADR a d) (CDAR d a) (CDDR d d)
  (CAAAR a a a) (CAADR a a d) (CADAR a d a) (CADDR a d d)
  (CDAAR d a a) (CDADR d a d) (CDDAR d d a) (CDDDR d d d)
  (CAAAAR a a a a) (CAAADR a a a d) (CAADAR a a d a) (CAADDR a a d d)
  (CADAAR a d a a) (CADADR a d a d) (CADDAR a d d a) (CADDDR a d d d)
  (CDAAAR d a a a) (CDAADR d a a d) (CDADAR d a d a) (CDADDR d a d d)
  (CDDAAR d d a a) (CDDADR d d a d) (CDDDAR d d d a) (CDDDDR d d d d))

;;;; Predicates

(define (NULL x) (truth (%null? x)))
(define (NOT x) (truth (%null? x)))
(define (EQ a b) (truth (%eq? a b)))
(define (PAIRP x) (truth (%pair? x)))
(define (ATOM x) (if (or (%pair? x) (hunk? x)) '() 'T))
(define (SYMBOLP x) (truth (or (%symbol? x) (%null? x))))
(define (NUMBERP x) (truth (%number? x)))
(define (FIXP x) (truth (%exact-integer? x)))
(define (FLOATP x) (truth (%flonum? x)))
(define (BIGP x) (truth (%bignum? x)))

(define (EQUAL a b) (truth (alike? a b)))

(define (alike? a b)
  (or (%eq? a b)
      (and (not (%only-eq? a)) (%alike-contents? a b))))

(define (%alike-contents? a b)
  (cond ((pair? a)
         (and (pair? b)
              (alike? (car a) (car b))
              (or (eq? (cdr a) (cdr b)) (%alike-contents? (cdr a) (cdr b)))))
        ((hunk? a) (and (hunk? b) (%alike-contents? (%hunk->list a) (%hunk->list b))))
        (else (eqv? a b))))

(define (TYPEP x)
  (cond ((pair? x) 'LIST)
        ((or (symbol? x) (null? x)) 'SYMBOL)
        ((%fixnum? x) 'FIXNUM)
        ((%flonum? x) 'FLONUM)
        ((%bignum? x) 'BIGNUM)
        ((hunk? x) 'HUNK)
        ((array? x) 'ARRAY)
        (else 'RANDOM)))
