;; Both the procedure and the call are shown.
(define (area width height)
  (* width height))

(define (measure shape)
  (list (shape 3)))

(write (map measure (list - area)))
