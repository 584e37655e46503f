;;; The declarations of assembled.sld.

(import (scheme base))
(export greeting edition)
(include-ci "upper-case.inc")
