;;; A large live heap: a ledger of accounts whose old records keep getting young histories.

(import (scheme base) (scheme read) (scheme write))

(define-record-type account
  (make-account name balance history)
  account?
  (name account-name)
  (balance balance set-balance!)
  (history history set-history!))

(define seed 1)

(define (random n)
  (set! seed (modulo (* seed 48271) 2147483647))
  (modulo seed n))

(define (take-at-most n items)
  (if (or (= n 0) (null? items))
      '()
      (cons (car items) (take-at-most (- n 1) (cdr items)))))

(define (post! account amount other)
  (set-balance! account (+ (balance account) amount))
  (set-history! account (cons (vector amount (account-name other))
                              (take-at-most 7 (history account)))))

(define (open-accounts count)
  (let ((accounts (make-vector count)))
    (do ((i 0 (+ i 1))) ((= i count) accounts)
      (vector-set! accounts i (make-account (number->string i) 1000 '())))))

(define (audit accounts)
  (let ((total 0) (entries 0))
    (vector-for-each
     (lambda (account)
       (set! total (+ total (abs (balance account))))
       (for-each (lambda (entry) (set! entries (+ entries (string-length (vector-ref entry 1)))))
                 (history account)))
     accounts)
    (list total entries)))

(let* ((count (read))
       (transfers (read))
       (accounts (open-accounts count)))
  (do ((i 0 (+ i 1))) ((= i transfers))
    (let* ((from (vector-ref accounts (random count)))
           (to (vector-ref accounts (random count)))
           (amount (random 500)))
      (post! from (- amount) to)
      (post! to amount from)))
  (write (audit accounts))
  (newline))
