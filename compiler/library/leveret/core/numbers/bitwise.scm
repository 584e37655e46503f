;;; Exact integers as endless strings of bits, in two's complement.

;; Defines name, of any number of arguments, and combine, of two.
(define-syntax %define-bitwise-operation
  (syntax-rules ()
    ((_ name combine identity on-fixnums on-integers)
     (begin
       (define (combine m n)
         (if (and (%fixnum? m) (%fixnum? n))
             (on-fixnums m n)
             (%rarely (on-integers m n))))
       (%define-fold name combine ((a) (combine a identity)) (() identity))))))

(%define-bitwise-operation bitwise-and %bitwise-and -1 %fxand %integer-and)
(%define-bitwise-operation bitwise-ior %bitwise-ior 0 %fxor %integer-ior)
(%define-bitwise-operation bitwise-xor %bitwise-xor 0 %fxxor %integer-xor)

(define (bitwise-not n)
  (if (%fixnum? n) (%fxxor n -1) (%rarely (%integer-xor n -1))))

;; A fixnum has 61 bits. A left shift has kept them all if shifting back restores the number.
(define (arithmetic-shift n count)
  (cond ((not (and (%fixnum? n) (%fixnum? count) (%fx< -61 count) (%fx< count 61)))
         (%rarely (%integer-shift n count)))
        ((%fx< count 0) (%fxshift-right n (%fx- 0 count)))
        (else
         (let ((shifted (%fxshift-left n count)))
           (if (%eq? (%fxshift-right shifted count) n)
               shifted
               (%integer-shift n count))))))
