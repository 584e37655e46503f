;; Multiple values that travel without an object, and the places where one has to be made after all.
(import (scheme base) (scheme write))
(define (show . items) (write items) (newline))
(define (message thunk) (guard (e (#t (error-object-message e))) (thunk)))

(define (split items)
  (if (null? items)
      (values '() 0 0.5)
      (let-values (((evens count scale) (split (cdr items))))
        (if (even? (car items))
            (values (cons (car items) evens) (+ count 1) (* scale 1e100))
            (values evens count scale)))))
(let-values (((evens count scale) (split '(1 2 3 4 5 7 9 11)))) (show evens count scale))

;; Taken whole, called as an unknown procedure, and taken by the wrong number of variables.
(call-with-values (lambda () (split '(2))) show)
(for-each (lambda (f) (call-with-values (lambda () (f '(6 1))) show)) (list split reverse))
(show (message (lambda () (let-values (((a b) (split '(1)))) a))))

;; Loops of tail calls stay loops, whichever ends them.
(define (ping n) (if (= n 0) (values 'ping n) (pong (- n 1))))
(define (pong n) (if (= n 0) (values 'pong n) (ping (- n 1))))
(define (either n) (cond ((= n 0) 'one) ((= n 1) (ping 7)) (else (either (- n 2)))))
(let-values (((a b) (ping 1000001)) ((c d) (pong 4))) (show a b c d))
(call-with-values (lambda () (either 1000000)) show)
(call-with-values (lambda () (either 1000001)) show)

;; Past the registers, through deep recursion, with fixnums that overflow on the way.
(define (rotate n)
  (if (= n 0)
      (values 1 2 3 4 5 6 7 1152921504606846000)
      (let-values (((a b c d e f g big) (rotate (- n 1))))
        (values b c d e f g a (+ big 1)))))
(call-with-values (lambda () (rotate 3000)) show)

;; Returned to twice.
(define again #f)
(define (marked n)
  (if (= n 0)
      (values (call/cc (lambda (k) (set! again k) 0)) 'base)
      (let-values (((depth tag) (marked (- n 1))))
        (values (+ depth 1) tag))))
(let-values (((depth tag) (marked 9)))
  (show depth tag)
  (when (< depth 100) (again 100)))

(define (nothing n) (if (= n 0) (values) (let-values ((() (nothing (- n 1)))) (values))))
(call-with-values (lambda () (nothing 9)) show)
