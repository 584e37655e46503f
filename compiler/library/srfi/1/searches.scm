;;; Filtering, searching, deleting, and association lists.

;;;; Filtering

(define (filter keep? items)
  (let loop ((rest items))
    (cond ((null-list? rest) '())
          ((keep? (car rest)) (cons (car rest) (loop (cdr rest))))
          (else (loop (cdr rest))))))

(define (filter! keep? items)
  (let ((kept (find-tail keep? items)))
    (let link ((pair kept))
      (when pair
        (let ((next (find-tail keep? (cdr pair))))
          (set-cdr! pair (or next '()))
          (link next))))
    (or kept '())))

(define (remove drop? items) (filter (lambda (item) (not (drop? item))) items))
(define (remove! drop? items) (filter! (lambda (item) (not (drop? item))) items))

(%define-twins (partition partition! keep? items)
  (let loop ((rest items) (kept '()) (others '()))
    (cond ((null-list? rest) (values (reverse kept) (reverse others)))
          ((keep? (car rest)) (loop (cdr rest) (cons (car rest) kept) others))
          (else (loop (cdr rest) kept (cons (car rest) others))))))

;;;; Searching

(define (find-tail wanted? items)
  (%search-list (rest items) (wanted? (car rest)) rest rest))

(define (find wanted? items)
  (%search-list (rest items) (wanted? (car rest)) (car rest) rest))

;; Defines `any` or `every`, which join their answers with `or` or `and`. The last test is a tail call.
(define-syntax define-quantifier
  (syntax-rules ()
    ((_ name join)
     (define name
       (case-lambda
         ((test items)
          (if (null-list? items)
              (join)
              (let loop ((item (car items)) (rest (cdr items)))
                (if (pair? rest)
                    (join (test item) (loop (car rest) (cdr rest)))
                    (if (null? rest) (test item) (join (test item) (%not-a-list rest)))))))
         ((test items . others)
          (%check-procedure test)
          (if (%all-pairs? (cons items others))
              (let loop ((lists (cons items others)))
                (let ((next (%cdrs lists)))
                  (if (%all-pairs? next)
                      (join (apply test (%cars lists)) (loop next))
                      (apply test (%cars lists)))))
              (join))))))))

(define-quantifier any or)
(define-quantifier every and)

(define list-index
  (case-lambda
    ((wanted? items)
     (let loop ((rest items) (index 0))
       (cond ((null-list? rest) #f)
             ((wanted? (car rest)) index)
             (else (loop (cdr rest) (%fx+ index 1))))))
    ((wanted? items . others)
     (%check-procedure wanted?)
     (let loop ((lists (cons items others)) (index 0))
       (cond ((not (%all-pairs? lists)) #f)
             ((apply wanted? (%cars lists)) index)
             (else (loop (%cdrs lists) (%fx+ index 1))))))))

(define (prefix-length keep? items)
  (do ((rest items (cdr rest))
       (size 0 (%fx+ size 1)))
      ((or (null-list? rest) (not (keep? (car rest)))) size)))

(define (take-while keep? items) (take items (prefix-length keep? items)))
(define (take-while! keep? items) (take! items (prefix-length keep? items)))
(define (drop-while drop? items) (or (find-tail (lambda (item) (not (drop? item))) items) '()))
(define (span keep? items) (split-at items (prefix-length keep? items)))
(define (span! keep? items) (split-at! items (prefix-length keep? items)))
(define (break stop? items) (span (lambda (item) (not (stop? item))) items))
(define (break! stop? items) (span! (lambda (item) (not (stop? item))) items))

;;;; Deleting

;; Defines a procedure whose last argument, a test of equality, defaults to `equal?`.
(define-syntax define-with-equality
  (syntax-rules ()
    ((_ (name argument ... same?) body)
     (%define-optional (name argument ...) ((same? equal?))
       (%check-procedure same?)
       body))))

(define-with-equality (delete x items same?)
  (remove (lambda (item) (same? x item)) items))

(define-with-equality (delete! x items same?)
  (remove! (lambda (item) (same? x item)) items))

(define-with-equality (delete-duplicates items same?)
  (reverse (adjoin-all same? '() items)))

(define-with-equality (delete-duplicates! items same?)
  (delete-duplicates items same?))

;;;; Association lists

(define (alist-cons key value entries) (cons (cons key value) entries))

(define (alist-copy entries)
  (map (lambda (entry) (if (pair? entry) (cons (car entry) (cdr entry)) entry)) entries))

(define-with-equality (alist-delete key entries same?)
  (remove (lambda (entry) (same? key (car entry))) entries))

(define-with-equality (alist-delete! key entries same?)
  (remove! (lambda (entry) (same? key (car entry))) entries))
