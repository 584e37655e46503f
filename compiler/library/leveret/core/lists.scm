;;; Pairs and lists.

(define (pair? x) (%pair? x))
(define (null? x) (%null? x))
(define (cons a b) (%cons a b))
(define (car pair) (%car pair))
(define (cdr pair) (%cdr pair))
(define (set-car! pair x) (%set-car! pair x))
(define (set-cdr! pair x) (%set-cdr! pair x))
(define (caar x) (%car (%car x)))
(define (cadr x) (%car (%cdr x)))
(define (cdar x) (%cdr (%car x)))
(define (cddr x) (%cdr (%cdr x)))

(define (list . items) items)

(define (%not-a-list x) (%wrong-type x "a list"))

;; The length of a proper list, or #f. In a circle, `fast` comes round to meet `slow`.
(define (%proper-length x)
  (let loop ((fast x) (slow x) (count 0))
    (if (pair? fast)
        (let ((next (cdr fast)))
          (if (pair? next)
              (let ((fast (cdr next)) (slow (cdr slow)))
                (and (not (eq? fast slow))
                     (loop fast slow (%fx+ count 2))))
              (and (null? next) (%fx+ count 1))))
        (and (null? fast) count))))

(define (list? x) (if (%proper-length x) #t #f))

(define (length items)
  (or (%proper-length items) (%not-a-list items)))

(define make-list
  (case-lambda
    ((count) (%make-list count (%unspecified)))
    ((count fill) (%make-list count fill))))

(define (%make-list count fill)
  (%check-count count)
  (let loop ((count count) (result '()))
    (if (%fx> count 0)
        (loop (%fx- count 1) (cons fill result))
        result)))

(define (list-copy x)
  (if (pair? x)
      (cons (car x) (list-copy (cdr x)))
      x))

(define append
  (case-lambda
    ((front back) (%append-two front back))
    ((front middle back) (%append-two front (%append-two middle back)))
    (() '())
    ((first . rest)
     (let loop ((first first) (rest rest))
       (if (pair? rest)
           (%append-two first (loop (car rest) (cdr rest)))
           first)))))

;; Takes two elements a frame, which halves the calls and merges the allocations.
(define (%append-two front back)
  (cond ((pair? front)
         (let ((first (car front)) (next (cdr front)))
           (cond ((pair? next)
                  (let* ((second (car next))
                         (rest (%append-two (cdr next) back)))
                    (cons first (cons second rest))))
                 ((null? next) (cons first back))
                 (else (%not-a-list front)))))
        ((null? front) back)
        (else (%not-a-list front))))

(define (reverse items)
  (let loop ((rest items) (result '()))
    (cond ((pair? rest) (loop (cdr rest) (cons (car rest) result)))
          ((null? rest) result)
          (else (%not-a-list items)))))

;;; Indexing

(define (%list-too-short items index)
  (%fail (string-append "index " (number->string index) " is out of range for") items))

(define (list-tail items index)
  (%check-count index)
  (let loop ((rest items) (count index))
    (cond ((%fx= count 0) rest)
          ((pair? rest) (loop (cdr rest) (%fx- count 1)))
          (else (%list-too-short items index)))))

(define (%pair-at items index)
  (let ((rest (list-tail items index)))
    (if (pair? rest) rest (%list-too-short items index))))

(define (list-ref items index) (car (%pair-at items index)))
(define (list-set! items index x) (set-car! (%pair-at items index) x))

;;; Searching

;; A macro, so that each search has its own loop however little is inlined. One that runs the program's
;; code has `rest` as its irritant, so as not to keep what it has passed.
(define-syntax %search-list
  (syntax-rules ()
    ((_ (rest items) found? result) (%search-list (rest items) found? result items))
    ((_ (rest items) found? result irritant)
     (let loop ((rest items))
       (cond ((pair? rest) (if found? result (loop (cdr rest))))
             ((null? rest) #f)
             (else (%not-a-list irritant)))))))

(define (memq x items)
  (%search-list (rest items) (eq? x (car rest)) rest))

(define (memv x items)
  (if (%boxed-number? x)
      (%member-equal x items)
      (memq x items)))

(define (%member-equal x items)
  (%search-list (rest items) (equal? x (car rest)) rest))

(define member
  (case-lambda
    ((x items) (if (%only-eq? x) (memq x items) (%member-equal x items)))
    ((x items same?) (%search-list (rest items) (same? x (car rest)) rest rest))))

(define (assq key entries)
  (%search-list (rest entries) (eq? key (caar rest)) (car rest)))

(define (assv key entries)
  (if (%boxed-number? key)
      (%assoc-equal key entries)
      (assq key entries)))

(define (%assoc-equal key entries)
  (%search-list (rest entries) (equal? key (caar rest)) (car rest)))

(define assoc
  (case-lambda
    ((key entries) (if (%only-eq? key) (assq key entries) (%assoc-equal key entries)))
    ((key entries same?) (%search-list (rest entries) (same? key (caar rest)) (car rest) rest))))

;; The list without the first item that is `eq?` to x.
(define (%without-first x items)
  (cond ((null? items) '())
        ((eq? (car items) x) (cdr items))
        (else (cons (car items) (%without-first x (cdr items))))))

;;; Mapping. Results are consed on the way back, so re-entry cannot disturb an earlier result.

(define (%check-list-end x)
  (unless (or (null? x) (pair? x))
    (%not-a-list x)))

(define map
  (case-lambda
    ((f items)
     (let loop ((rest items))
       (cond ((pair? rest)
              (let ((value (f (car rest))))
                (cons value (loop (cdr rest)))))
             ((null? rest) '())
             (else (%not-a-list rest)))))
    ((f as bs)
     (let loop ((as as) (bs bs))
       (if (and (pair? as) (pair? bs))
           (let ((value (f (car as) (car bs))))
             (cons value (loop (cdr as) (cdr bs))))
           (begin (%check-list-end as) (%check-list-end bs) '()))))
    ((f first . others)
     (%check-procedure f)
     (let loop ((lists (cons first others)))
       (if (%all-pairs? lists)
           (let ((value (apply f (%cars lists))))
             (cons value (loop (%cdrs lists))))
           '())))))

(define for-each
  (case-lambda
    ((f items)
     (let loop ((rest items))
       (cond ((pair? rest) (f (car rest)) (loop (cdr rest)))
             ((not (null? rest)) (%not-a-list rest)))))
    ((f as bs)
     (let loop ((as as) (bs bs))
       (if (and (pair? as) (pair? bs))
           (begin (f (car as) (car bs)) (loop (cdr as) (cdr bs)))
           (begin (%check-list-end as) (%check-list-end bs)))))
    ((f first . others)
     (%check-procedure f)
     (let loop ((lists (cons first others)))
       (when (%all-pairs? lists)
         (apply f (%cars lists))
         (loop (%cdrs lists)))))))

(define (%all-pairs? lists)
  (let loop ((lists lists) (answer #t))
    (if (pair? lists)
        (begin (%check-list-end (car lists))
               (loop (cdr lists) (and answer (pair? (car lists)))))
        answer)))

(define (%cars lists)
  (if (pair? lists) (cons (caar lists) (%cars (cdr lists))) '()))

(define (%cdrs lists)
  (if (pair? lists) (cons (cdar lists) (%cdrs (cdr lists))) '()))
