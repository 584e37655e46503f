;; A repeating stretch of calls is shown once, however deep it goes.
(define (even-step n)
  (if (= n 0)
      (error "reached the bottom:" n "text" '(a #\b))
      (+ 1 (odd-step (- n 1)))))

(define (odd-step n)
  (+ 1 (even-step (- n 1))))

(display (even-step 100000))
