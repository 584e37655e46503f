;;; For `include-ci`, which does not fold what this file includes.

(DEFINE (Greeting) (LIST 'HELLO "World" (INCLUDE "name.inc")))
