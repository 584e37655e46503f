;;; The R7RS library (scheme inexact), for Chez Scheme.

(library (scheme inexact)
  (export acos asin atan cos exp finite? infinite? log nan? sin sqrt tan)
  (import (chezscheme)))
