;;; A library for C must export something.

(define-library (export)
  (import (scheme base) (leveret ffi))
  (export)
  (begin
    (define-export (echo (n int64)) int64 n)))
