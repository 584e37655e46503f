;;; Between Scheme values and C's. Each `->c` procedure makes all the checks for its type, and takes
;;; nothing that would have to be given back if a later one failed.

;;;; Numbers

(define (%integer->c x low high)
  (if (and (%fixnum? x) (%fx<= low x) (%fx<= x high))
      x
      (%outside-range x low high)))

(define (%int64->c x)
  (if (%fixnum? x)
      x
      (%rarely (%bignum->c x -9223372036854775808 9223372036854775807))))

(define (%uint64->c x)
  (if (and (%fixnum? x) (%fx<= 0 x))
      x
      (%rarely (%bignum->c x 0 18446744073709551615))))

(define (%bignum->c x low high)
  (if (and (%bignum? x) (%<= low x) (%<= x high))
      x
      (%outside-range x low high)))

(define (%outside-range x low high)
  (%wrong-type x (string-append "an exact integer from " (number->string low)
                                " to " (number->string high))))

;; RISC-V wants even an unsigned 32-bit integer to fill its register with copies of its top bit.
(define (%extend-32 x) (%fx- (%fxxor x #x80000000) #x80000000))

(define (%double->c x)
  (if (%flonum? x) x (%rarely (%exact->double x))))

(define (%exact->double x)
  (%check-real x)
  (let ((double (inexact x)))
    (if (%fl< (%flabs double) +inf.0) double (%wrong-type x "a number in the range of a double"))))

;; The least double that rounds to an infinite float.
(define %float-overflow 3.4028235677973366e38)

(define (%float->c x)
  (let* ((double (%double->c x)) (size (%flabs double)))
    (if (and (%fl<= %float-overflow size) (%fl< size +inf.0))
        (%wrong-type x "a number in the range of a float")
        double)))

(define (%bool->c x)
  (%check-boolean x)
  (if x 1 0))

(define (%c->bool byte) (not (%eq? byte 0)))

;;;; Pointers

;; The null pointer is #f, so that using it is an error like any other.
(define-record-type pointer
  (%make-pointer address)
  pointer?
  (address %pointer-address))

(define (%pointer->c x)
  (cond ((pointer? x) (%pointer-address x))
        (x (%wrong-type x "a pointer or #f"))
        (else 0)))

(define (%c->pointer address)
  (and (not (%eq? address 0)) (%make-pointer address)))

(define (%not-null address)
  (if (%eq? address 0) (%fail "got a null pointer") address))

;;;; Text and bytes

(define (%string->c text)
  (let ((length (%string-length text)))
    (do ((index 0 (%fx+ index 1)))
        ((%fx= index length) (%string->utf8 text 0 length))
      (when (%eq? (%string-ref text index) #\null)
        (%wrong-type text "a string with no null character")))))

;; Raises no error, and so can come before the end of the loans that the text may be in.
(define (%c->text-bytes address)
  (and (not (%eq? address 0)) (%copy-from-c address (%c-string-length address))))

(define (%text-bytes->string bytes)
  (and bytes (%utf8->string bytes 0 (%bytevector-length bytes))))

(define (%c->string address)
  (and (not (%eq? address 0)) (%string-from-c address)))

(define (%bytevector->c x)
  (%check-bytevector x)
  x)

(define (%c->bytevector address length)
  (%check-count length)
  (if (%eq? length 0) (bytevector) (%copy-from-c (%not-null address) length)))

(define (%procedure->c x)
  (%check-procedure x)
  x)
