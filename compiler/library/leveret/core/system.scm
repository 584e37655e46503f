;;; The program's dealings with the system that runs it.

(define (features) (list-copy (%feature-list)))

;; Only eight bits of a status reach the parent, and no failure may look like success there.
(define (%exit-status x)
  (cond ((or (eq? x #t) (eq? x 0)) 0)
        ((and (%fixnum? x) (%fx> (%fxand x 255) 0)) (%fxand x 255))
        (else 1)))

(define (%flush-and-exit x)
  (%flush-all)
  (%exit (%exit-status x)))
