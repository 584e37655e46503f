;;; Rest arguments, apply, and procedures with more arguments than there are registers.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define (up-to n)
  (do ((i n (- i 1)) (items '() (cons i items))) ((= i 0) items)))

(define (none . rest) rest)
(define (two a b . rest) (list a b rest))
(define (nine a b c d e f g h i . rest) (list a e f g h i rest))

(do ((n 0 (+ n 1))) ((> n 12))
  (show (map (lambda (f) (guard (e (#t 'too-few)) (apply f (up-to n)))) (list none two nine))))
(show (nine 1 2 3 4 5 6 7 8 9))
(show (nine 1 2 3 4 5 6 7 8 9 10 11))
(show (apply nine 1 2 3 4 5 6 7 8 '(9 10)))
(show (apply apply two 1 '(2 (3 4))))
(show (map apply (list + max list) '((1 2 3) (4 9 2) ())))
(show (apply map list '((1 2 3) (4 5 6))))
(show (apply + (up-to 1000)))

;; A rest list is always new.
(let* ((items (list 1 2 3)) (copy (apply none items)) (other (apply list items)))
  (set-car! copy 'copy)
  (set-car! other 'other)
  (show (list items copy other)))
(define (scribble! . rest)
  (let ((old (car rest)))
    (set-car! rest 'used)
    old))
(show (do ((i 0 (+ i 1)) (seen '() (cons (scribble! 'new) seen))) ((= i 2) seen)))

(define (optional a . rest)
  (when (null? rest) (set! rest (list 'default)))
  (lambda () (cons a rest)))
(show (list ((optional 1)) ((optional 1 2))))

;; Ten flonums between eight other values.
(define (mixed n x1 a x2 b x3 c x4 d x5 e x6 f x7 g x8 x9 x10)
  (if (= n 0)
      (list x1 x2 x3 x4 x5 x6 x7 x8 x9 x10 a b c d e f g)
      (let ((result (mixed (- n 1) (+ x10 0.5) g x1 a x2 b x3 c x4 d x5 e x6 f x7 x8 x9)))
        (cons (+ x1 x2 x3 x4 x5 x6 x7 x8 x9 x10) result))))
(show (mixed 3 1.0 'a 2.0 "b" 3.0 '(c) 4.0 4 5.0 #\e 6.0 #t 7.0 '#(g) 8.0 9.0 10.0))
(show (apply mixed 1 (up-to 17)))

(define (spin n x1 x2 x3 x4 x5 x6 x7 x8 x9 x10 x11)
  (if (= n 0)
      (list x1 x2 x3 x4 x5 x6 x7 x8 x9 x10 x11)
      (spin-back (- n 1) x2 x3 x4 x5 x6 x7 x8 x9 x10 x11 (+ x1 1.0))))
(define (spin-back n x1 x2 x3 x4 x5 x6 x7 x8 x9 x10 x11)
  (spin n x11 x10 x9 x8 x7 x6 x5 x4 x3 x1 (* x2 1.0)))
(show (spin 25 0.5 1.5 2.5 3.5 4.5 5.5 6.5 7.5 8.5 9.5 10.5))
(show (spin-back 1 0.5 1.5 2.5 3.5 4.5 5.5 6.5 7.5 8.5 9.5 10.5))
