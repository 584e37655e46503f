;;; Sieves for primes again and again: vectors, loops, and an assigned global.

(define found 0)

(define (sieve size)
  (let ((struck (make-vector size #f)))
    (let next ((previous 1))
      (let ((i (+ previous 1)))
        (cond ((= i size) #f)
              ((vector-ref struck i) (next i))
              (else
               (set! found (+ found 1))
               (let strike ((j (* i i)))
                 (cond ((not (< j size)) (next i))
                       (else (vector-set! struck j #t)
                             (strike (+ j i)))))))))))

(do ((round 0 (+ round 1))) ((= round 6000)) (sieve 20000))
(write found)
