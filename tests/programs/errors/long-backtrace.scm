;; Calls with no repeating stretch are left out from the middle.
(define (bits n) (if (= n 0) 0 (+ (modulo n 2) (bits (quotient n 2)))))
(define (step n)
  (cond ((= n 0) (raise (list 'any "object")))
        (else (case (- (modulo (bits n) 2) (modulo (bits (+ n 1)) 2))
                ((0) (+ 1 (step (- n 1))))
                ((1) (+ 2 (step (- n 1))))
                (else (+ 3 (step (- n 1))))))))

(display (step 1000))
