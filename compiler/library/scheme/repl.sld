;;; The environment that takes definitions.

(define-library (scheme repl)
  (import (leveret host))
  (export interaction-environment))
