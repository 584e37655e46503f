;;; Making comparators, and using them.

(define (%comparator accepts? same? less? hasher)
  (%make-comparator accepts? same? less? hasher hasher))

(define (make-comparator accepts? same? less? hasher)
  (let* ((accepts? (if (eq? accepts? #t) (lambda (x) #t) accepts?))
         (same? (if (and (eq? same? #t) less?)
                    (lambda (a b) (not (or (less? a b) (less? b a))))
                    same?)))
    (%check-procedures accepts? same? (or less? same?) (or hasher same?))
    (%comparator accepts? same? less? hasher)))

(define (comparator-ordered? comparator) (and (%comparator-ordering comparator) #t))
(define (comparator-hashable? comparator) (and (%comparator-hasher comparator) #t))

(define (%unordered) (%fail "the comparator has no ordering predicate"))
(define (%unhashable) (%fail "the comparator has no hash function"))

(define (comparator-ordering-predicate comparator)
  (or (%comparator-ordering comparator) (lambda (a b) (%unordered))))

(define (comparator-hash-function comparator)
  (or (%comparator-hasher comparator) (lambda (x . bound) (%unhashable))))

(define (comparator-test-type comparator x) ((comparator-type-test-predicate comparator) x))

(define (comparator-check-type comparator x)
  (if ((comparator-type-test-predicate comparator) x)
      #t
      (%wrong-type x "an object of the comparator's type")))

(define (comparator-hash comparator x) ((or (%comparator-hasher comparator) (%unhashable)) x))

;;;; Comparing

(define-syntax %define-chain
  (syntax-rules ()
    ((_ (name comparator a b) holds?)
     (define name
       (case-lambda
         ((comparator a b) holds?)
         ((comparator first second . rest)
          (let loop ((a first) (b second) (rest rest))
            (and holds? (or (null? rest) (loop b (car rest) (cdr rest)))))))))))

(define-syntax %same?
  (syntax-rules ()
    ((_ comparator a b) ((comparator-equality-predicate comparator) a b))))

(define-syntax %before?
  (syntax-rules ()
    ((_ comparator a b) ((or (%comparator-ordering comparator) (%unordered)) a b))))

(%define-chain (=? comparator a b) (%same? comparator a b))
(%define-chain (<? comparator a b) (%before? comparator a b))
(%define-chain (>? comparator a b) (%before? comparator b a))
(%define-chain (<=? comparator a b) (or (%before? comparator a b) (%same? comparator a b)))
(%define-chain (>=? comparator a b) (or (%before? comparator b a) (%same? comparator a b)))

(define-syntax comparator-if<=>
  (syntax-rules ()
    ((_ first second less same greater)
     (comparator-if<=> (make-default-comparator) first second less same greater))
    ((_ comparator first second less same greater)
     (let ((order comparator) (a first) (b second))
       (cond ((<? order a b) less)
             ((=? order a b) same)
             (else greater))))))

;;;; Comparators for containers. Each can order and hash if those of its parts can.

(define (%hash-together code next)
  (let ((next (if (%fixnum? next) next (hash next))))
    (%fxand (%fx+ (%fx* (%fxxor code (%fxshift-right code 31)) 712544676207699905) next)
            #xFFFFFFFFFFFFFFF)))

(define (make-pair-comparator cars cdrs)
  (%comparator
   (lambda (x)
     (and (pair? x) (comparator-test-type cars (car x)) (comparator-test-type cdrs (cdr x))))
   (lambda (a b) (and (%same? cars (car a) (car b)) (%same? cdrs (cdr a) (cdr b))))
   (and (comparator-ordered? cars) (comparator-ordered? cdrs)
        (lambda (a b)
          (if (%same? cars (car a) (car b))
              (%before? cdrs (cdr a) (cdr b))
              (%before? cars (car a) (car b)))))
   (let ((first (%comparator-hasher cars)) (rest (%comparator-hasher cdrs)))
     (and first rest
          (lambda (x . bound)
            (%hash-together (%hash-together 1 (first (car x))) (rest (cdr x))))))))

(define (make-list-comparator items accepts? empty? head tail)
  (%check-procedures accepts? empty? head tail)
  (%comparator
   (lambda (x)
     (and (accepts? x)
          (let loop ((x x))
            (or (empty? x) (and (comparator-test-type items (head x)) (loop (tail x)))))))
   (lambda (a b)
     (let loop ((a a) (b b))
       (if (or (empty? a) (empty? b))
           (and (empty? a) (empty? b))
           (and (%same? items (head a) (head b)) (loop (tail a) (tail b))))))
   (and (comparator-ordered? items)
        (lambda (a b)
          (let loop ((a a) (b b))
            (cond ((empty? b) #f)
                  ((empty? a) #t)
                  ((%same? items (head a) (head b)) (loop (tail a) (tail b)))
                  (else (%before? items (head a) (head b)))))))
   (and (comparator-hashable? items)
        (lambda (x . bound)
          (do ((x x (tail x))
               (code 2 (%hash-together code (comparator-hash items (head x)))))
              ((empty? x) code))))))

(define (make-vector-comparator items accepts? size item)
  (define (mismatch a b)
    (%first-index (index 0 (size a)) (not (%same? items (item a index) (item b index)))))
  (%check-procedures accepts? size item)
  (%comparator
   (lambda (x)
     (and (accepts? x)
          (not (%first-index (index 0 (size x))
                             (not (comparator-test-type items (item x index)))))))
   (lambda (a b) (and (= (size a) (size b)) (not (mismatch a b))))
   (and (comparator-ordered? items)
        (lambda (a b)
          (if (= (size a) (size b))
              (let ((index (mismatch a b)))
                (and index (%before? items (item a index) (item b index))))
              (< (size a) (size b)))))
   (and (comparator-hashable? items)
        (lambda (x . bound)
          (do ((index 0 (%fx+ index 1))
               (code 3 (%hash-together code (comparator-hash items (item x index)))))
              ((%fx>= index (size x)) code))))))
