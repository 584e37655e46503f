;;; Lists as sets. The test of equality always gets the element of the earlier list first.
;;; The procedures that may reuse their arguments' pairs do not.

(define (check-sets same? sets)
  (%check-procedure same?)
  (do ((rest sets (cdr rest)))
      ((null? rest))
    (unless (list? (car rest)) (%not-a-list (car rest)))))

(define (subset? same? as bs)
  (every (lambda (a) (member a bs same?)) as))

(define (flipped same?) (lambda (a b) (same? b a)))

(define (lset<= same? . sets)
  (check-sets same? sets)
  (neighbours? (lambda (as bs) (or (eq? as bs) (subset? same? as bs))) sets))

(define (lset= same? . sets)
  (check-sets same? sets)
  (neighbours? (lambda (as bs)
                 (or (eq? as bs)
                     (and (subset? same? as bs) (subset? (flipped same?) bs as))))
               sets))

(define (adjoin same? set item)
  (if (find-tail (lambda (present) (same? present item)) set) set (cons item set)))

(define (adjoin-all same? set items)
  (if (null-list? items)
      set
      (adjoin-all same? (adjoin same? set (car items)) (cdr items))))

(define (lset-adjoin same? set . items)
  (check-sets same? (list set))
  (adjoin-all same? set items))

(%define-twins (lset-union lset-union! same? . sets)
  (check-sets same? sets)
  (reduce (lambda (later so-far)
            (if (or (null? so-far) (eq? so-far later)) later (adjoin-all same? so-far later)))
          '()
          sets))

(define (in-any? same? item sets)
  (any (lambda (set) (member item set same?)) sets))

(%define-twins (lset-intersection lset-intersection! same? set . others)
  (check-sets same? (cons set others))
  (filter (lambda (item) (every (lambda (other) (member item other same?)) others)) set))

(%define-twins (lset-difference lset-difference! same? set . others)
  (check-sets same? (cons set others))
  (remove (lambda (item) (in-any? same? item others)) set))

(%define-twins (lset-diff+intersection lset-diff+intersection! same? set . others)
  (check-sets same? (cons set others))
  (partition (lambda (item) (not (in-any? same? item others))) set))

(%define-twins (lset-xor lset-xor! same? . sets)
  (check-sets same? sets)
  (reduce (lambda (later so-far)
            (append-reverse (lset-difference same? so-far later)
                            (lset-difference (flipped same?) later so-far)))
          '()
          sets))
