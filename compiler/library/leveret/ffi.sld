;;; Calling C, and being called by it.

(define-library (leveret ffi)
  (import (leveret foreign))
  (export define-export foreign-procedure foreign-callback foreign-symbol free-callback
          current-instance
          pointer? pointer=? pointer+ pointer->integer integer->pointer
          pointer-ref pointer-set! foreign-size
          pointer->string pointer->bytevector pointer-copy!
          foreign-allocate foreign-free))
