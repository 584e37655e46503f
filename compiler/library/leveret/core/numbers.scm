;;; The numeric procedures of (scheme base), and the slow paths of inline arithmetic.
;;;
;;; A public procedure is a small test for fixnums and flonums, which inlines and often folds
;;; away, and one call for everything else.

(include "numbers/hooks.scm"
         "numbers/arithmetic.scm"
         "numbers/comparison.scm"
         "numbers/predicates.scm"
         "numbers/integers.scm"
         "numbers/rationals.scm"
         "numbers/conversion.scm"
         "numbers/bitwise.scm")
