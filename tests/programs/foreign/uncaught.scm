;; With no handler anywhere, an error in a callback ends the program without waiting for C.

(define (compare a b) (list (vector-ref '#() 0)))

(define (sort-two)
  ((foreign-procedure "qsort" (bytevector size_t size_t (callback (pointer pointer) int)) void)
   (bytevector 2 1) 2 1 compare)
  (display "never"))

(display "sorting")
(sort-two)
