;;; Sorting. The input is a procedure, the order that the items start in, what they are, how many
;;; there are, and how many rounds.

(import (scheme base) (scheme read) (scheme write) (scheme sort))

(define procedure (read))
(define order (read))
(define kind (read))
(define size (read))
(define rounds (read))

;; In nearly sorted data, one item in fifty is out of place.
(define numbers
  (do ((result (make-vector size)) (i 0 (+ i 1)) (x 1 (modulo (* x 48271) 2147483647)))
      ((= i size) result)
    (vector-set! result i (if (or (eq? order 'random) (= (modulo x 50) 0))
                              (modulo (quotient x 50) size)
                              i))))

(define-values (items less? number-of)
  (case kind
    ((fixnums) (values numbers < (lambda (n) n)))
    ((pairs) (values (vector-map list numbers) (lambda (a b) (< (car a) (car b))) car))
    ((strings) (values (vector-map number->string numbers) string<? string->number))))

(define item-list (vector->list items))
(define sample (quotient size 3))

(define (sorted-sample)
  (case procedure
    ((list-sort) (list-ref (list-sort less? item-list) sample))
    ((vector-sort) (vector-ref (vector-sort less? items) sample))
    ((vector-sort!) (let ((copy (vector-copy items)))
                      (vector-sort! less? copy)
                      (vector-ref copy sample)))))

(write (do ((i 0 (+ i 1)) (sum 0 (+ sum (number-of (sorted-sample)))))
           ((= i rounds) sum)))
(newline)
