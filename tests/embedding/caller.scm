;;; Calls callee.c.

(import (scheme base) (scheme write) (leveret ffi))

(define (show x) (write x) (newline))

(show ((foreign-procedure "describe"
                          (int8 float uint8 double int16 float uint16 double int32 double
                           uint32 double int64 double uint64 double bool float int8 double)
                          string)
       -1 1.5 255 2.5 -3 3.5 65535 4.5 -5 5.5
       4294967295 6.5 -9223372036854775808 7.5 18446744073709551615 8.5 #t 9.5 -7 10.5))

(show (list ((foreign-procedure "low_byte" (int32) int8) #x1ff)
            ((foreign-procedure "low_half" (uint64) uint32) #x1ffffffff)
            ((foreign-procedure "is_largest" (uint32) bool) #xffffffff)
            ((foreign-procedure "gives_largest" ((callback () uint32)) bool) (lambda () #xffffffff))
            (pointer-ref (foreign-symbol "answer") int32)))

(show ((foreign-procedure "ask"
                          ((callback (int8 float uint8 double int16 uint16 int32 uint32 int64 uint64
                                      bool string bytevector)
                                     float))
                          float)
       (lambda all (show all) 1/4)))

(show ((foreign-procedure "pass_through" (value (callback (value) value)) value) '(1 2) reverse))

(define add-into (foreign-procedure "add_into" (bytevector bytevector size_t (callback () void)) void))
(define (churn) (do ((i 0 (+ i 1)) (kept #f (make-vector 200 kept))) ((= i 2000) kept)))

(for-each (lambda (size)
            (let ((bytes (make-bytevector size 7)))
              (add-into bytes bytes size churn)
              (show (bytevector-u8-ref bytes (- size 1)))))
          '(3 1000000))
