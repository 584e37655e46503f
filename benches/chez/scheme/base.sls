;;; The R7RS library (scheme base), for Chez Scheme.

(library (scheme base)
  (export * + - ... / < <= = => > >= _ abs and append apply assq assv begin binary-port? boolean=?
          boolean? bytevector bytevector-length bytevector-u8-ref bytevector-u8-set! bytevector?
          caar cadr call-with-current-continuation call-with-port call-with-values call/cc car cdar
          cddr cdr ceiling char->integer char-ready? char<=? char<? char=? char>=? char>? char?
          close-input-port close-output-port close-port complex? cond cons current-error-port
          current-input-port current-output-port define define-syntax define-values denominator do
          dynamic-wind else eof-object eof-object? eq? equal? eqv? even? exact exact-integer-sqrt
          exact? expt floor flush-output-port gcd guard if include inexact inexact? input-port?
          integer->char integer? lambda lcm length let let* let*-values let-values letrec letrec*
          list list->string list->vector list-ref list-tail list? make-bytevector make-list
          make-string make-vector max memq memv min modulo negative? newline not null? number?
          numerator odd? open-input-string open-output-string or output-port? pair? peek-char port?
          positive? procedure? quasiquote quote quotient raise raise-continuable rational?
          rationalize read-char real? remainder reverse round set! set-car! set-cdr! string
          string->number string->symbol string-append string-length string-ref string-set! string<=?
          string<? string=? string>=? string>? string? substring symbol->string symbol=? symbol?
          textual-port? truncate unless unquote unquote-splicing values vector vector-length
          vector-ref vector-set! vector? when with-exception-handler write-char zero?
          (rename (condition? error-object?)
                  (i/o-filename-error? file-error?)
                  (lexical-violation? read-error?)
                  (modulo floor-remainder)
                  (open-bytevector-input-port open-input-bytevector)
                  (quotient truncate-quotient)
                  (remainder truncate-remainder)))
  (import (chezscheme))

  ;; Everything that differs from Chez's own.
  (export (import (shim data) (shim ports) (shim syntax))))
