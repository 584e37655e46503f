;;; The operations of SRFI 151, over the five that (leveret core) has.

(define (bitwise-nand m n) (bitwise-not (bitwise-and m n)))
(define (bitwise-nor m n) (bitwise-not (bitwise-ior m n)))
(define (bitwise-andc1 m n) (bitwise-and (bitwise-not m) n))
(define (bitwise-andc2 m n) (bitwise-and m (bitwise-not n)))
(define (bitwise-orc1 m n) (bitwise-ior (bitwise-not m) n))
(define (bitwise-orc2 m n) (bitwise-ior m (bitwise-not n)))

(define bitwise-eqv
  (case-lambda
    ((m n) (bitwise-not (bitwise-xor m n)))
    (integers (%fold-numbers bitwise-eqv -1 integers))))

(define (bitwise-if mask ones zeros)
  (bitwise-ior (bitwise-and mask ones) (bitwise-andc1 mask zeros)))

;; The bits that differ from the sign.
(define (unsigned n) (if (negative? n) (bitwise-not n) n))

(define (bit-count n) (%magnitude-ones (unsigned n)))
(define (integer-length n) (%magnitude-length (unsigned n)))

;;;; Single bits

(define (single-bit index)
  (%check-count index)
  (arithmetic-shift 1 index))

(define (bit-set? index n)
  (%check-count index)
  (cond ((%fixnum? n) (odd? (%fxshift-right n (min index 60))))
        ((negative? n) (not (%magnitude-bit? (bitwise-not n) index)))
        (else (%magnitude-bit? n index))))

(define (copy-bit index n set?)
  (%check-boolean set?)
  (if set? (bitwise-ior n (single-bit index)) (bitwise-andc2 n (single-bit index))))

(define (bit-swap one other n)
  (copy-bit one (copy-bit other n (bit-set? one n)) (bit-set? other n)))

(define (any-bit-set? mask n) (not (eq? (bitwise-and mask n) 0)))
(define (every-bit-set? mask n) (= (bitwise-and mask n) mask))

(define (first-set-bit n)
  (if (eq? n 0) -1 (integer-length (bitwise-andc2 (- n 1) n))))

;;;; Fields

(define (field-width start end)
  (%check-count start)
  (%check-count end)
  (if (%fx<= start end) (%fx- end start) (%fail "the field ends before it starts:" start end)))

(define (low-mask start end) (- (single-bit (field-width start end)) 1))
(define (field-mask start end) (arithmetic-shift (low-mask start end) start))

(define (bit-field n start end)
  (let ((mask (low-mask start end)))
    (bitwise-and (arithmetic-shift n (- start)) mask)))

(define (bit-field-any? n start end) (any-bit-set? (field-mask start end) n))
(define (bit-field-every? n start end) (every-bit-set? (field-mask start end) n))
(define (bit-field-clear n start end) (bitwise-andc2 n (field-mask start end)))
(define (bit-field-set n start end) (bitwise-ior n (field-mask start end)))
(define (bit-field-replace-same n source start end) (bitwise-if (field-mask start end) source n))

(define (bit-field-replace n source start end)
  (bit-field-replace-same n (arithmetic-shift source start) start end))

(define (bit-field-rotate n count start end)
  (let* ((width (field-width start end))
         (left (modulo count (max width 1)))
         (field (bit-field n start end)))
    (bit-field-replace n
                       (bitwise-ior (arithmetic-shift field left)
                                    (arithmetic-shift field (- left width)))
                       start
                       end)))

(define (bit-field-reverse n start end)
  (let ((field (bits->list (bit-field n start end) (field-width start end))))
    (bit-field-replace n (list->bits (reverse field)) start end)))

;;;; Sequences of booleans, least significant first

(define bits->vector
  (case-lambda
    ((n) (bits->vector n (integer-length n)))
    ((n size)
     (%check-count size)
     (%tabulate-vector size (lambda (index) (bit-set? index n))))))

(%define-optional (bits->list n) ((size (integer-length n)))
  (%check-count size)
  (vector->list (%tabulate-vector size (lambda (index) (bit-set? index n)))))

;; Joining halves keeps a long integer from being copied once for each bit.
(define (vector->bits booleans)
  (let join ((start 0) (size (vector-length booleans)))
    (case size
      ((0) 0)
      ((1) (copy-bit 0 0 (vector-ref booleans start)))
      (else (let ((half (quotient size 2)))
              (bitwise-ior (join start half)
                           (arithmetic-shift (join (+ start half) (- size half)) half)))))))

(define (list->bits booleans) (vector->bits (list->vector booleans)))
(define (bits . booleans) (list->bits booleans))

(define (bitwise-fold f seed n)
  (do ((size (integer-length n))
       (index 0 (+ index 1))
       (seed seed (f (bit-set? index n) seed)))
      ((= index size) seed)))

(define (bitwise-for-each visit n)
  (bitwise-fold (lambda (bit result) (visit bit) result) (%unspecified) n))

(define (bitwise-unfold done? bit next seed)
  (let loop ((seed seed) (booleans '()))
    (if (done? seed)
        (list->bits (reverse booleans))
        (let ((set? (and (bit seed) #t)))
          (loop (next seed) (cons set? booleans))))))

(define (make-bitwise-generator n)
  (let ((index -1))
    (lambda ()
      (set! index (+ index 1))
      (bit-set? index n))))
