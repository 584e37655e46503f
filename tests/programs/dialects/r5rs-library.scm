;;; `(scheme r5rs)` alone is enough for a program with macros, numbers of every kind and promises.

(import (scheme r5rs))

(define-syntax pick
  (syntax-rules (else)
    ((_ (else result)) result)
    ((_ (test result) clause ...) (if test result (pick clause ...)))))

(write (pick ((char-ci=? #\a #\B) 'same)
             (else `(,(exact->inexact 1/8) ,@(list (magnitude 3+4i) (force (delay 'Late)))))))
(newline)
