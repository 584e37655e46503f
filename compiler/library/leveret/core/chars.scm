;;; Characters. What needs Unicode's tables is in (scheme char).

(define (char? x) (%char? x))
(define (char->integer char) (%char->integer char))

(define (%scalar-value? code)
  (and (%fixnum? code)
       (%fx<= 0 code)
       (or (%fx< code #xD800)
           (and (%fx< #xDFFF code) (%fx<= code #x10FFFF)))))

(define (integer->char code)
  (if (%scalar-value? code)
      (%integer->char code)
      (%wrong-type code "a Unicode scalar value")))

(%define-comparison (char=? a b) (%fx= (%char->integer a) (%char->integer b)))
(%define-comparison (char<? a b) (%fx< (%char->integer a) (%char->integer b)))
(%define-comparison (char>? a b) (%fx> (%char->integer a) (%char->integer b)))
(%define-comparison (char<=? a b) (%fx<= (%char->integer a) (%char->integer b)))
(%define-comparison (char>=? a b) (%fx>= (%char->integer a) (%char->integer b)))
