;;; The part of (scheme sort) that Chez Scheme has itself.

(library (scheme sort)
  (export list-sort vector-sort vector-sort!)
  (import (chezscheme)))
