;;; Procedures of any number of arguments, called directly and through apply.

(import (scheme base) (scheme write))

(define (show . results)
  (write results)
  (newline))

(define (with-each-prefix procedure arguments)
  (let loop ((reversed (reverse arguments)) (results '()))
    (if (null? reversed)
        (apply show results)
        (loop (cdr reversed) (cons (apply procedure (reverse reversed)) results)))))

(show (+) (*) (+ 1 2 3 4 5 6) (* 1 2 3 4 5 6 7) (- 5) (- 10 1 2 3) (/ 4) (/ 60 2 3 4 5))
(for-each (lambda (procedure) (with-each-prefix procedure '(12 8 6 20 3 5 30 2)))
          (list + - * / max min gcd lcm))
(for-each (lambda (procedure)
            (show (procedure 1 2 3) (procedure 2 2 2) (procedure 3 2 2 1) (procedure 1 2 3 4 4)))
          (list = < > <= >=))
