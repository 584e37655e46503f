;;; Pseudo-random numbers, from a source that the clock seeds on first use.

(define %textbook-source #f)

(define (%seeded-source)
  (unless %textbook-source
    (let ((source (%new-source)))
      (%seed-from-clock! source)
      (set! %textbook-source source)))
  %textbook-source)

(define (random limit)
  (cond ((and (exact-integer? limit) (positive? limit)) (%random-below (%seeded-source) limit))
        ((and (%flonum? limit) (< 0.0 limit +inf.0))
         ;; The product can round up to the limit.
         (let ((answer (* limit (%random-fraction (%seeded-source)))))
           (if (< answer limit) answer (random limit))))
        (else (%wrong-type limit "a positive exact integer or a positive inexact number"))))
