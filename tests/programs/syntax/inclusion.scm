;;; Each kind of include, case folding, and datum labels in literals.

(import (scheme base) (scheme write) (parts assembled))

(define (show . items) (write items) (newline))

(show (greeting) edition)

;; In a body, an included file's definitions are local. The file in turn includes its neighbour.
(define (local)
  (include-ci "parts/upper-case.inc")
  (greeting))
(show (local) (let ((Width 4)) (include "parts/area.inc")))

#!fold-case
(SHOW 'Folded '|Kept| #\NEWLINE #\A (include "parts/name.inc"))
#!no-fold-case
(show 'Unfolded)

(define ring '#0=(a #1=#(b #0# #1#) . #0#))
(define twins '(#2=(x) #2# (x)))
(define-syntax quoted (syntax-rules () ((_ datum) 'datum)))
(show ring (eq? ring (cddr ring)) (eq? (car twins) (cadr twins)) (quoted #3=(1 . #3#)))
(write-shared twins)
(newline)
