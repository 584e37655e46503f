;;; Everything that the standard libraries choose from, in one scope. Every program includes it.

(define-library (leveret core)
  (import (leveret primitives))
  (export-all)
  (include "core/syntax.scm"
           "core/control.scm"
           "core/parameters.scm"
           "core/errors.scm"
           "core/scheduling.scm"
           "core/numbers.scm"
           "core/definers.scm"
           "core/lists.scm"
           "core/address-tables.scm"
           "core/equivalence.scm"
           "core/chars.scm"
           "core/strings.scm"
           "core/vectors.scm"
           "core/bytevectors.scm"
           "core/ports.scm"
           "core/files.scm"
           "core/input.scm"
           "core/output.scm"
           "core/write.scm"
           "core/system.scm"))
