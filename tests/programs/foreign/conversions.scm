;; What fits a C type, what does not, and memory seen through pointers and bytevectors.

(import (scheme base) (scheme write) (leveret ffi))

(define-syntax try
  (syntax-rules ()
    ((_ expression ...)
     (begin (begin (write (guard (e (#t (cons (error-object-message e) (error-object-irritants e))))
                            expression))
                   (newline))
            ...))))

(define labs (foreign-procedure "labs" (long) long))
(define abs-int (foreign-procedure "abs" (int) int))
(define fabsf (foreign-procedure "fabsf" (float) float))
(define strchr (foreign-procedure "strchr" (string int) string))
(define print-into (foreign-procedure "sprintf" (bytevector string (variadic int double string)) int))

(try (labs -9223372036854775807) (labs 9223372036854775808) (labs 1.0)
     (abs-int -2147483647) (abs-int 2147483648) (abs-int 1 2)
     (fabsf -1/2) (fabsf -inf.0) (fabsf 1e39) (guard (e (#t (error-object-message e))) (fabsf (expt 10 400)))
     (fabsf 'x)
     (map labs '(-1 2))
     (strchr "aλb c" 98) (strchr "abc" 122) (strchr "λ" #xbb) (strchr "a\x0;b" 98) (strchr #f 0)
     (let ((text (make-bytevector 30)))
       (utf8->string text 0 (print-into text "%d %.2f %s" -1 2.5 "é")))
     ((foreign-procedure (foreign-symbol "labs") (long) long) -3)
     (foreign-procedure #f () void))

(define block (foreign-allocate 16))
(define bytes (make-bytevector 9 0))
(pointer-set! bytes int64 1 -2)
(pointer-copy! (pointer+ block 8) (string->utf8 "hé"))
(pointer-set! block pointer (pointer+ block 8))

(try bytes
     (list (pointer-ref bytes int8 1) (pointer-ref bytes uint16 1) (pointer-ref bytes uint64 1))
     (begin (pointer-set! bytes float 5 1.5) (list (bytevector-u8-ref bytes 8) (pointer-ref bytes float 5)))
     (pointer-ref bytes double 2) (pointer-ref bytes uint8 -1) (pointer-set! bytes uint8 256)
     (pointer-set! bytes bool 0) (pointer-ref #f int)
     (list (pointer-ref block string) (pointer->string (pointer+ block 8) 1) (pointer-ref block bool 15))
     (pointer->bytevector (pointer+ block 8) 4)
     (pointer=? (pointer-ref block pointer) (pointer+ block 8))
     (list (integer->pointer 0) (pointer->integer (integer->pointer #xffffffffffffffff)) (pointer? #f))
     (list (foreign-size bool) (foreign-size int) (foreign-size pointer)))
(foreign-free block)
