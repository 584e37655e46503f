;;; Pointers, and the memory that they point to.

(define (pointer->integer x) (%pointer->c x))
(define (integer->pointer address) (%c->pointer (%uint64->c address)))
(define (pointer=? one other) (%= (%pointer->c one) (%pointer->c other)))

(define (%address-in x)
  (if (pointer? x) (%pointer-address x) (%wrong-type x "a pointer")))

(define (pointer+ x bytes)
  (integer->pointer (%+ (%address-in x) (%int64->c bytes))))

;; What a library's functions take as their instance.
(define (current-instance) (%make-pointer (%instance-address)))

;; These two are the operands of `%c-read` and `%c-write`, for a pointer or a bytevector.
(define (%memory-base x) (if (%bytevector? x) x 0))

(define (%memory-offset x offset size)
  (cond ((pointer? x) (%fx+ (%pointer-address x) offset))
        ((not (%bytevector? x)) (%wrong-type x "a pointer or a bytevector"))
        ((and (%fx<= 0 offset) (%fx<= offset (%fx- (%bytevector-length x) size)))
         ;; The bytes start one past the tagged address.
         (%fx+ offset 1))
        (else (%outside-bytevector x offset size))))

(define (%outside-bytevector bytes offset size)
  (%fail (string-append "a size of " (number->string size) " does not fit in a bytevector of "
                        (number->string (%bytevector-length bytes)) " at offset")
         offset))

(define (pointer->bytevector x length) (%c->bytevector (%pointer->c x) length))

(define pointer->string
  (case-lambda
    ((x) (%c->string (%address-in x)))
    ((x length) (%text-bytes->string (%c->bytevector (%pointer->c x) length)))))

(define (pointer-copy! x bytes) (%copy-to-c (%address-in x) bytes))

(define %calloc (foreign-procedure "calloc" (size_t size_t) pointer))
(define %free (foreign-procedure "free" (pointer) void))

(define (foreign-allocate size)
  (%check-count size)
  (or (%calloc (max size 1) 1)
      (%fail "the system has no memory for a block of size" size)))

(define (foreign-free x) (%free (%c->pointer (%pointer->c x))))
