;;; Making lists, telling their kinds apart, cutting them and joining them.

;;;; Constructors

(define (xcons rest item) (cons item rest))

(define cons*
  (case-lambda
    ((a b) (cons a b))
    ((a b c) (cons a (cons b c)))
    ((item . more)
     (let loop ((item item) (more more))
       (if (pair? more) (cons item (loop (car more) (cdr more))) item)))))

(define (list-tabulate size element)
  (%check-count size)
  (do ((index (%fx- size 1) (%fx- index 1))
       (result '() (cons (element index) result)))
      ((%fx< index 0) result)))

;; Each element comes from its index, so that rounding errors do not add up.
(define iota
  (case-lambda
    ((size) (list-tabulate size (lambda (index) index)))
    ((size start) (iota size start 1))
    ((size start step)
     (%check-number start)
     (%check-number step)
     (list-tabulate size (lambda (index) (+ start (* index step)))))))

(define (circular-list . items)
  (when (pair? items)
    (set-cdr! (last-pair items) items))
  items)

;;;; Predicates

;; What follows the last pair, or some pair if there is no last one.
(define (end-of x)
  (let loop ((fast x) (slow x))
    (cond ((not (pair? fast)) fast)
          ((not (pair? (cdr fast))) (cdr fast))
          ((eq? (cddr fast) (cdr slow)) fast)
          (else (loop (cddr fast) (cdr slow))))))

(define (proper-list? x) (list? x))
(define (circular-list? x) (pair? (end-of x)))
(define (not-pair? x) (not (pair? x)))

(define (dotted-list? x)
  (let ((end (end-of x)))
    (not (or (pair? end) (null? end)))))

(define (null-list? x)
  (cond ((pair? x) #f)
        ((null? x) #t)
        (else (%not-a-list x))))

(define (length+ items)
  (or (%proper-length items)
      (if (circular-list? items) #f (%not-a-list items))))

(define (list= same? . lists)
  (check-sets same? lists)
  (neighbours? (lambda (as bs)
                 (or (eq? as bs)
                     (and (= (length as) (length bs)) (every same? as bs))))
               lists))

;; Whether each item is related to the next.
(define (neighbours? related? items)
  (or (null? items)
      (and (every related? items (cdr items)) #t)))

;;;; Selectors

(define (first items) (car items))
(define (second items) (cadr items))
(define (third items) (caddr items))
(define (fourth items) (cadddr items))
(define (fifth items) (list-ref items 4))
(define (sixth items) (list-ref items 5))
(define (seventh items) (list-ref items 6))
(define (eighth items) (list-ref items 7))
(define (ninth items) (list-ref items 8))
(define (tenth items) (list-ref items 9))
(define (car+cdr pair) (values (car pair) (cdr pair)))

(define (last items) (car (last-pair items)))

(define (last-pair items)
  (if (pair? (cdr items)) (last-pair (cdr items)) items))

(define (drop items size) (list-tail items size))

(define (take items size)
  (drop items size)
  (take-checked items size))

;; Its callers have made sure, with `drop`, that the list is long enough.
(define (take-checked items size)
  (if (%fx> size 0)
      (cons (car items) (take-checked (cdr items) (%fx- size 1)))
      '()))

(define (take! items size)
  (cond ((eq? size 0) '())
        (else (%check-count size)
              (set-cdr! (%pair-at items (%fx- size 1)) '())
              items)))

(define (split-at items size)
  (let ((back (drop items size)))
    (values (take-checked items size) back)))

(define (split-at! items size)
  (let ((back (drop items size)))
    (values (take! items size) back)))

(define (count-pairs x)
  (do ((rest x (cdr rest))
       (size 0 (%fx+ size 1)))
      ((not (pair? rest)) size)))

(define (take-right items size) (drop items (count-pairs (drop items size))))
(define (drop-right items size) (take-checked items (count-pairs (drop items size))))
(define (drop-right! items size) (take! items (count-pairs (drop items size))))

;;;; Joining

;; Joins each list to the join of those after it. The last may be anything.
(define-syntax define-concatenation
  (syntax-rules ()
    ((_ name join)
     (define (name lists)
       (let loop ((rest lists))
         (cond ((null-list? rest) '())
               ((null? (cdr rest)) (car rest))
               (else (join (car rest) (loop (cdr rest))))))))))

(define-concatenation concatenate %append-two)
(define-concatenation concatenate! join!)

(define append!
  (case-lambda
    ((front back) (join! front back))
    (lists (concatenate! lists))))

(define (join! front back)
  (cond ((null-list? front) back)
        (else (set-cdr! (last-pair front) back)
              front)))

(define (append-reverse front back) (fold cons back front))
(define (reverse! items) (append-reverse! items '()))

(define (append-reverse! front back)
  (if (null-list? front)
      back
      (let ((next (cdr front)))
        (set-cdr! front back)
        (append-reverse! next front))))

(define (zip items . others) (map-across list (cons items others)))

(define (column rows index)
  (if (null-list? rows) '() (cons (list-ref (car rows) index) (column (cdr rows) index))))

(define-syntax define-unzip
  (syntax-rules ()
    ((_ name index ...) (define (name rows) (values (column rows index) ...)))))

(define-unzip unzip1 0)
(define-unzip unzip2 0 1)
(define-unzip unzip3 0 1 2)
(define-unzip unzip4 0 1 2 3)
(define-unzip unzip5 0 1 2 3 4)
