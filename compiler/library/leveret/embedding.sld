;;; The functions that a library for C has besides its own. Those for values are there only if it uses
;;; the type `value`. compiler/driver/library writes their declarations, as it does for any export.

(define-library (leveret embedding)
  (import (leveret foreign))
  (begin
    ;; There must be an error even if the message is no good.
    (define-export "raise" (library-raise (message pointer)) void
      (unless (%inside-c?) (error "there is nowhere to raise an error: Scheme is not waiting for C"))
      (let ((text (guard (problem (#t "a C function failed")) (pointer->string message))))
        (%fail-caller-of-c! (%make-error #f text '()) #f)))

    (define-export (value-free (value handle)) void
      (unless (eq? value 0) (%freed-value (%free-handle! value))))

    (define-export (value-copy (value value)) value value)

    ;; compiler/driver/library/mod.rs names these numbers, which cannot change.
    (define-export (value-kind (value value)) int
      (cond ((null? value) 1)
            ((boolean? value) 2)
            ((exact-integer? value) 3)
            ((real? value) 4)
            ((char? value) 5)
            ((string? value) 6)
            ((symbol? value) 7)
            ((bytevector? value) 8)
            ((pair? value) 9)
            ((vector? value) 10)
            ((procedure? value) 11)
            ((pointer? value) 12)
            (else 0)))

    ;;;; Making

    (define-export (value-from-bool (truth bool)) value truth)
    (define-export (value-from-int64 (number int64)) value number)
    (define-export (value-from-uint64 (number uint64)) value number)
    (define-export (value-from-double (number double)) value number)
    (define-export (value-from-char (code uint32)) value (integer->char code))
    (define-export (value-from-string (text string)) value text)
    (define-export (value-from-symbol (name string)) value (string->symbol name))
    (define-export (value-from-bytevector (bytes bytevector)) value bytes)
    (define-export (value-from-pointer (address pointer)) value address)
    (define-export (value-list (items values)) value items)
    (define-export (value-vector (items values)) value (list->vector items))
    (define-export (value-cons (first value) (rest value)) value (cons first rest))

    (define-export (value-procedure (function (kept-callback (values) value))) value
      (lambda arguments (function arguments)))

    ;;;; Inspecting

    (define-export (value-to-bool (value value)) bool (if value #t #f))
    (define-export (value-to-int64 (value value)) int64 value)
    (define-export (value-to-uint64 (value value)) uint64 value)
    (define-export (value-to-double (value value)) double value)
    (define-export (value-to-char (value value)) uint32 (char->integer value))
    (define-export (value-to-string (value value)) string value)
    (define-export (value-to-symbol (value value)) string (symbol->string value))
    (define-export (value-to-bytevector (value value)) bytevector value)
    (define-export (value-to-pointer (value value)) pointer value)
    (define-export (value-car (value value)) value (car value))
    (define-export (value-cdr (value value)) value (cdr value))
    (define-export (value-equal (value value) (other value)) bool (equal? value other))

    (define-export (value-length (value value)) size_t
      (if (vector? value) (vector-length value) (length value)))

    (define-export (value-item (value value) (index size_t)) value
      (if (vector? value) (vector-ref value index) (list-ref value index)))

    (define-export (value-write (value value)) string
      (let ((port (open-output-string)))
        (write value port)
        (get-output-string port)))

    (define-export (value-call (value value) (arguments values)) value
      (apply value arguments))))
