;;; Calls the C library and its mathematics library: numbers, text, a structure and a callback.

(import (scheme base) (scheme write) (leveret ffi))

(define (show . items)
  (for-each display items)
  (newline))

(define cube-root (foreign-procedure "cbrt" (double) double))
(show "The cube root of 8 is " (cube-root 8))

;; A bytevector is memory that C may fill: here a `time_t`, a `struct tm` and a string.
(define gmtime (foreign-procedure "gmtime_r" (bytevector bytevector) pointer))
(define strftime (foreign-procedure "strftime" (bytevector size_t string bytevector) size_t))

(define (date seconds)
  (let ((time (make-bytevector (foreign-size int64)))
        (parts (make-bytevector 64))
        (text (make-bytevector 100)))
    (pointer-set! time int64 seconds)
    (gmtime time parts)
    (utf8->string text 0 (strftime text (bytevector-length text) "%A %d %B %Y" parts))))

(show "The billionth second fell on " (date 1000000000))

(define qsort
  (foreign-procedure "qsort" (pointer size_t size_t (callback (pointer pointer) int)) void))

(define (sort-in-c numbers)
  (let* ((count (length numbers))
         (size (foreign-size int))
         (array (foreign-allocate (* count size))))
    (do ((rest numbers (cdr rest)) (offset 0 (+ offset size)))
        ((null? rest))
      (pointer-set! array int offset (car rest)))
    (qsort array count size (lambda (a b) (- (pointer-ref a int) (pointer-ref b int))))
    (do ((offset (* (- count 1) size) (- offset size))
         (sorted '() (cons (pointer-ref array int offset) sorted)))
        ((< offset 0) (foreign-free array) sorted))))

(show "Sorted by qsort: " (sort-in-c '(31 4 -15 9 26)))
