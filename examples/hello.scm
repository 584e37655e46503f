;;; The smallest program.
;;;
;;;     leveret run examples/hello.scm

(import (scheme base) (scheme write))

(display "Hello, world!")
(newline)
