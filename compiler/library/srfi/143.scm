;;; The operations of SRFI 143.

(define fx-width 61)
(define fx-greatest 1152921504606846975)
(define fx-least -1152921504606846976)

(define (fixnum? x) (%fixnum? x))

(define-syntax %define-on-fixnums
  (syntax-rules ()
    ((_ (name parameter ...) body ...)
     (define (name parameter ...)
       (%check-fixnum parameter) ...
       body ...))))

(define (%fitting n)
  (if (%fixnum? n) n (%fail "the result is not a fixnum:" n)))

(define (%check-between low n high)
  (unless (and (%fx<= low n) (%fx<= n high))
    (%wrong-type n (string-append "a number from " (number->string low)
                                  " to " (number->string high)))))

;;;; Comparisons

(%define-comparison (fx=? i j) (%fx= i j))
(%define-comparison (fx<? i j) (%fx< i j))
(%define-comparison (fx>? i j) (%fx> i j))
(%define-comparison (fx<=? i j) (%fx<= i j))
(%define-comparison (fx>=? i j) (%fx>= i j))

(define (fxzero? i) (%fx= i 0))
(define (fxpositive? i) (%fx> i 0))
(define (fxnegative? i) (%fx< i 0))
(define (fxodd? i) (%fx= (%fxand i 1) 1))
(define (fxeven? i) (%fx= (%fxand i 1) 0))

(define (%greater i j) (if (%fx< i j) j i))
(define (%lesser i j) (if (%fx< j i) j i))

(%define-fold fxmax %greater ((i) (%greater i i)))
(%define-fold fxmin %lesser ((i) (%lesser i i)))

;;;; Arithmetic

(%define-on-fixnums (fx+ i j) (%fitting (+ i j)))
(%define-on-fixnums (fx- i j) (%fitting (- i j)))
(%define-on-fixnums (fx* i j) (%fitting (* i j)))
(%define-on-fixnums (fxneg i) (%fitting (- 0 i)))
(%define-on-fixnums (fxquotient i j) (%fitting (quotient i j)))
(%define-on-fixnums (fxremainder i j) (remainder i j))
(%define-on-fixnums (fxabs i) (%fitting (abs i)))
(%define-on-fixnums (fxsquare i) (%fitting (* i i)))
(%define-on-fixnums (fxsqrt i) (exact-integer-sqrt i))

;; The fixnum that has the low bits of `n`, and the multiple of 2⁶¹ that is left.
(define (%with-carry n)
  (if (%fixnum? n)
      (values n 0)
      (let ((carry (arithmetic-shift (- n fx-least) (- fx-width))))
        (values (- n (arithmetic-shift carry fx-width)) carry))))

(%define-on-fixnums (fx+/carry i j k) (%with-carry (+ i j k)))
(%define-on-fixnums (fx-/carry i j k) (%with-carry (- i j k)))
(%define-on-fixnums (fx*/carry i j k) (%with-carry (+ (* i j) k)))

;;;; Bits

(define (fxnot i) (%fxxor i -1))

(%define-fold fxand %fxand ((i) (%fxand i -1)) (() -1))
(%define-fold fxior %fxor ((i) (%fxor i 0)) (() 0))
(%define-fold fxxor %fxxor ((i) (%fxxor i 0)) (() 0))

(%define-on-fixnums (fxarithmetic-shift i count)
  (%check-between -60 count 60)
  (%fitting (arithmetic-shift i count)))

(%define-on-fixnums (fxarithmetic-shift-left i count)
  (%check-between 0 count 60)
  (%fitting (arithmetic-shift i count)))

(define (fxarithmetic-shift-right i count)
  (%check-between 0 count 60)
  (%fxshift-right i count))

(define (fxif mask i j) (%fxor (%fxand mask i) (%fxand (fxnot mask) j)))

(%define-on-fixnums (fxbit-count i) (bit-count i))
(%define-on-fixnums (fxlength i) (integer-length i))
(%define-on-fixnums (fxfirst-set-bit i) (first-set-bit i))

(define (fxbit-set? index i) (fxodd? (fxarithmetic-shift-right i index)))

;; The top bit of the width is the sign.
(define (%wrapped n)
  (let-values (((low carry) (%with-carry n))) low))

(define (%check-field start end)
  (%check-between 0 end fx-width)
  (%check-between 0 start end))

(define (fxcopy-bit index i set?)
  (%check-fixnum i)
  (%check-between 0 index 60)
  (%wrapped (copy-bit index i set?)))

(%define-on-fixnums (fxbit-field i start end)
  (%check-field start end)
  (%fitting (bit-field i start end)))

(%define-on-fixnums (fxbit-field-rotate i count start end)
  (%check-field start end)
  (%wrapped (bit-field-rotate i count start end)))

(%define-on-fixnums (fxbit-field-reverse i start end)
  (%check-field start end)
  (%wrapped (bit-field-reverse i start end)))
