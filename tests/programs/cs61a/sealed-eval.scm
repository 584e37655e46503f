#!cs61a
;;; With no macro about, a quoted form changes only the names that it defines or assigns.

(define step 1)
(define (next n) (+ n step))
(define (local n)
  (eval '(define step (+ n 0.5)))
  (eval '(set! n (+ n step)))
  (list step (+ n n) (next 1)))
(print (local 1) step)

(eval '(define (next n) (* n (eval 'step))))
(eval '(set! step (/ 5 2)))
(print (next 2) (eval (eval '(define fresh (list step)))) (eval '((mu () fresh))))

;; What it quotes can be taken apart, though.
(print (eval (list (car (eval ''(set!))) 'abs '-)) (abs 3))
