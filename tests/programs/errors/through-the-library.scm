;; The library's own frames are hidden, and an anonymous procedure goes by the name around it.
(define-record-type point (make-point x) point? (x point-x))

(define (all-x points)
  (list (map (lambda (p) (point-x p))
             points)))

(write (all-x (list (make-point 1) (make-vector 100 0))))
