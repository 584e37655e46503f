;;; The R7RS library (scheme complex), for Chez Scheme.

(library (scheme complex)
  (export angle imag-part magnitude make-polar make-rectangular real-part)
  (import (chezscheme)))
