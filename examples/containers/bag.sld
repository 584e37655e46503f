;;; A bag counts how often each string was added. It is a tree with a branch for each letter.

(define-library (containers bag)
  (export make-bag bag-add! bag-commonest)
  (import (scheme base))
  (begin
    ;; COUNT is for the string that ends here. BRANCHES pairs each next character with its bag.
    (define-record-type bag
      (new-bag count branches)
      bag?
      (count count set-count!)
      (branches branches set-branches!))

    (define (make-bag) (new-bag 0 '()))

    (define (branch! bag c)
      (cond ((assv c (branches bag)) => cdr)
            (else (let ((branch (make-bag)))
                    (set-branches! bag (cons (cons c branch) (branches bag)))
                    branch))))

    (define (bag-add! bag text)
      (string-for-each (lambda (c) (set! bag (branch! bag c))) text)
      (set-count! bag (+ (count bag) 1)))

    (define (ahead? a b)
      (or (> (cdr a) (cdr b))
          (and (= (cdr a) (cdr b)) (string<? (car a) (car b)))))

    ;; Puts ENTRY into a sorted list, which may grow to LIMIT entries.
    (define (insert entry ranking limit)
      (cond ((zero? limit) '())
            ((null? ranking) (list entry))
            ((ahead? entry (car ranking))
             (cons entry (insert (car ranking) (cdr ranking) (- limit 1))))
            (else (cons (car ranking) (insert entry (cdr ranking) (- limit 1))))))

    ;; At most LIMIT pairs of a string and its count, commonest first and then alphabetically.
    (define (bag-commonest bag limit)
      (define ranking '())
      (let visit ((bag bag) (path '()))
        (when (positive? (count bag))
          (set! ranking (insert (cons (list->string (reverse path)) (count bag)) ranking limit)))
        (for-each (lambda (branch) (visit (cdr branch) (cons (car branch) path)))
                  (branches bag)))
      ranking)))
