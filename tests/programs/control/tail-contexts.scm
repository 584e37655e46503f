;;; A call in each tail context, repeated often enough to overflow the stack if it kept a frame.
;;; Nothing here allocates.

(import (scheme base) (scheme case-lambda) (scheme write))

(define (show x) (write x) (newline))

;; At 16 bytes or more a frame, this many would pass the default stack limit of 1 GiB.
(define rounds 70000000)

;; One round passes through every context, so any one of them that is not a tail call shows.
(define (through-conditionals n)
  (if (= n 0)
      'done
      (and n (or #f (when n (unless #f (cond ((< n 0) 'negative)
                                             (else (case n
                                                     ((-1) 'negative)
                                                     (else (through-bindings (- n 1) 1 2)))))))))))

(define (through-bindings n one two)
  (let ((a n))
    (let* ((b a))
      (letrec ((c b))
        (letrec* ((d c))
          (let-syntax ()
            (letrec-syntax ()
              (define e d)
              (begin one two (through-loops e)))))))))

;; The loops have no free variables, so that they need no closures even unoptimised.
(define (through-loops n)
  (do ((a n)) (#t (let named ((b a)) (cond (b => through-clauses))))))

(define through-clauses
  (case-lambda
    ((n) (through-clauses n 1 2 3 4 5 6 7 8 9))
    ((n a b c d e f g h i) (case n ((-1) 'negative) (else => again)))))

;; Assigned, so that the loop is closed by an unknown call.
(define again #f)
(set! again (vector-ref (vector through-conditionals show) (string-length "")))

(show (through-conditionals rounds))
