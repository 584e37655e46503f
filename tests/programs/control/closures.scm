;;; Closures over loop variables and assigned variables, and what inlining must preserve.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define (call-all thunks) (map (lambda (thunk) (thunk)) thunks))

;; Each round of a loop binds new variables, even assigned or floating ones.
(show (call-all (do ((i 0 (+ i 1)) (x 0.5 (* x 3)) (all '() (cons (lambda () (list i x)) all)))
                    ((= i 3) all))))
(show (call-all (let loop ((i 0) (all '()))
                  (if (> i 4)
                      all
                      (let ((get (lambda () i)))
                        (set! i (+ i 1))
                        (loop (+ i 1) (cons get all)))))))

;; A variable outside the loop is shared.
(show (let ((i 0))
        (do ((all '() (cons (lambda () i) all))) ((= i 3) (call-all all))
          (set! i (+ i 1)))))

(define (make-account balance)
  (cons (lambda () balance) (lambda (amount) (set! balance (+ balance amount)))))
(let ((a (make-account 1)) (b (make-account 2)))
  ((cdr a) 0.5)
  ((cdr b) (expt 2 62))
  (show (call-all (list (car a) (car b)))))

;; A copy of a variable does not follow later assignments.
(show (let* ((x 1) (old x) (get (lambda () x)))
        (set! x 2)
        (list old (get))))
(define (bump-parameter x) (set! x (+ x 1)) x)
(show (let* ((y 1) (z (bump-parameter y))) (list y z)))

;; An argument is evaluated once, before the body, however often the parameter is used.
(define count 0)
(define (next!) (set! count (+ count 1)) count)
(define (twice x) (list x x))
(define (never x) 'ignored)
(define (later x) (next!) x)
(show (twice (next!)))
(show (never (next!)))
(show (later count))
(show count)

;; An allocation is neither duplicated nor shared.
(show (apply eq? (twice (cons 1 2))))
(show (apply eq? (call-all (twice (lambda () (cons 1 2))))))
(show (let ((f (lambda () count))) (apply eq? (twice f))))

;; Variables from several levels out.
(define (levels a)
  (lambda (b)
    (set! a (+ a b))
    (lambda (c) (lambda () (list a b c)))))
(let* ((outer (levels 1)) (first ((outer 10) 'x)) (second ((outer 100) 'y)))
  (show (call-all (list first second))))

;; Closures of one lambda meet at one call.
(define (adder n) (lambda (x) (+ x n)))
(show (map (lambda (flag) ((if flag (adder 1) (adder 2.5)) 10)) '(#t #f)))

;; A loop that passes itself a closure over its previous round.
(show (let loop ((n 3) (k list))
        (if (= n 0) (k 'end) (loop (- n 1) (lambda (x) (k (cons n x)))))))

;; Self-application, which an inliner must not follow for ever.
(define (fix f) ((lambda (g) (g g)) (lambda (g) (f (lambda (x) ((g g) x))))))
(show ((fix (lambda (self) (lambda (n) (if (= n 0) 1 (* n (self (- n 1))))))) 20))
(show (if (< count 0) ((lambda (f) (f f)) (lambda (f) (f f))) 'terminates))
