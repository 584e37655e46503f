;;; Loops through apply, call/cc, call-with-values, rest arguments and differing argument counts.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define (by-apply n . rest)
  (if (= n 0) rest (apply by-apply (- n 1) rest)))
(show (by-apply 10000 'a 'b))

(define (by-call/cc n)
  (if (= n 0) 'captured (call/cc (lambda (k) (by-call/cc (- n 1))))))
(show (by-call/cc 10000))

(define (by-values n sum)
  (if (= n 0) sum (call-with-values (lambda () (values (- n 1) (+ sum n))) by-values)))
(show (by-values 10000 0))

(define (by-let-values n a b)
  (let-values (((a b) (values b a)))
    (let*-values (((m) (- n 1)))
      (if (= m 0) (list a b) (by-let-values m a b)))))
(show (by-let-values 10001 'a 'b))

;; Known procedures whose frames grow and shrink.
(define (one n)
  (if (= n 0) 0 (eleven (- n 1) 1 2 3 4 5 6 7 8 9 n)))
(define (eleven n a b c d e f g h i j)
  (if (= n 0) (list a b c d e f g h i j) (four (- n 1) (+ a i) j e)))
(define (four n a b c)
  (if (= n 0) (list a b c) (one (- n 1))))
(show (map one '(300000 300001 300002)))

;; Every argument moves to the place of another, in registers and on the stack.
(define (rotate n a b c d e f g h i j k)
  (if (= n 0) (list a b c d e f g h i j k) (rotate (- n 1) b c d e f g h i j k a)))
(show (rotate 100003 1 2.5 'c "d" 5 6 7 8.5 9 10 11))

(define (mirror self n a b c d e f g h i j)
  (if (= n 0) (list a b c d e f g h i j) (self self (- n 1) j i h g f e d c b a)))
(show (map (lambda (f) (f f 1001 1 2 3 4 5 6 7 8 9 10)) (list mirror mirror)))

;; A local procedure called both in and out of tail position, and from two continuations.
(define (both-ways n)
  (define (count-down i) (if (= i 0) n (count-down (- i 1))))
  (if (odd? n) (count-down n) (+ (count-down n) (count-down 1))))
(show (map both-ways '(3 4)))

;; An inner loop that leaves by calling the outer one.
(show (let outer ((i 0) (found '()))
        (if (= i 4)
            found
            (let inner ((j 0))
              (cond ((= j i) (outer (+ i 1) found))
                    ((= (+ i j) 3) (outer (+ i 1) (cons (cons i j) found)))
                    (else (inner (+ j 1))))))))
