;;; Lists.

(define (LENGTH items) (length items))
(define (REVERSE items) (reverse items))

(define-syntax join-all
  (syntax-rules ()
    ((_ join lists)
     (let loop ((rest lists))
       (cond ((null? rest) '())
             ((null? (cdr rest)) (car rest))
             (else (join (car rest) (loop (cdr rest)))))))))

(define APPEND
  (case-lambda
    ((front back) (append front back))
    ((front middle back) (append front middle back))
    (lists (join-all append lists))))

(define NCONC
  (case-lambda
    ((front back) (%splice! front back))
    (lists (join-all %splice! lists))))

(define (%splice! front back)
  (if (null? front)
      back
      (begin (set-cdr! (LAST front) back) front)))

(define (LAST items)
  (cond ((pair? items)
         (let loop ((rest items))
           (if (pair? (cdr rest)) (loop (cdr rest)) rest)))
        ((null? items) '())
        (else (%not-a-list items))))

(define (NREVERSE items) (NRECONC items '()))

(define (NRECONC items tail)
  (let loop ((rest items) (result tail))
    (cond ((pair? rest)
           (let ((next (cdr rest)))
             (set-cdr! rest result)
             (loop next rest)))
          ((null? rest) result)
          (else (%not-a-list rest)))))

(define (NTHCDR count items)
  (%check-count count)
  (do ((count count (%fx- count 1))
       (rest items (CDR rest)))
      ((or (%fx= count 0) (null? rest)) rest)))

(define (NTH index items) (CAR (NTHCDR index items)))

;;;; Searching

(define-syntax search
  (syntax-rules ()
    ((_ (rest items) found? result)
     (let loop ((rest items))
       (cond ((pair? rest) (if found? result (loop (cdr rest))))
             ((null? rest) '())
             (else (%not-a-list items)))))))

(define (MEMQ x items) (search (rest items) (eq? x (car rest)) rest))
(define (MEMBER x items) (search (rest items) (alike? x (car rest)) rest))
(define (ASSQ key entries) (search (rest entries) (eq? key (%list-car (car rest))) (car rest)))
(define (ASSOC key entries)
  (search (rest entries) (alike? key (%list-car (car rest))) (car rest)))

;;;; Deleting and substituting

;; Takes out the first `count` items that are the same as `x`, or all if that is negative.
(define (%delete! same? x items count)
  (let ((head (cons #f items)))
    (let loop ((before head) (count count))
      (let ((rest (cdr before)))
        (cond ((or (null? rest) (%fx= count 0)) (cdr head))
              ((not (pair? rest)) (%not-a-list items))
              ((same? x (car rest))
               (set-cdr! before (cdr rest))
               (loop before (%fx- count 1)))
              (else (loop rest count)))))))

(define DELQ
  (case-lambda
    ((x items) (%delete! eq? x items -1))
    ((x items count) (%delete! eq? x items count))))

(define DELETE
  (case-lambda
    ((x items) (%delete! alike? x items -1))
    ((x items count) (%delete! alike? x items count))))

;; It copies every pair, so (SUBST NIL NIL tree) is a copy.
(define (SUBST new old tree)
  (cond ((alike? old tree) new)
        ((pair? tree) (cons (SUBST new old (car tree)) (SUBST new old (cdr tree))))
        (else tree)))

(define (SUBLIS entries tree)
  (if (pair? tree)
      (cons (SUBLIS entries (car tree)) (SUBLIS entries (cdr tree)))
      (let ((entry (ASSQ tree entries)))
        (if (pair? entry) (cdr entry) tree))))
