;;; Leveret's side of leveret.c.

(import (scheme base) (leveret ffi))

(define-export (add (a int64) (b int64)) int64 (+ a b))
(define-export (size (text string)) int64 (string-length text))

(define c-add (foreign-procedure "c_add" (int64 int64) int64))

(define-export (call-out (count int64)) int64
  (do ((i 0 (+ i 1)) (sum 0 (c-add sum 1)))
      ((= i count) sum)))
