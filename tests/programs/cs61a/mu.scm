#!cs61a
;;; A mu sees its caller's frame and that frame's parents, but not its caller's callers.

(define level 'global)
(define peek (mu () level))
(define (direct level) (peek))
(define (indirect level) (helper))
(define (helper) (peek))
(define (enclosing level) (lambda () (let ((other 1)) (peek))))
(print (peek) (direct 'direct) (indirect 'hidden) ((enclosing 'parent)))

(define bump (mu (amount) (set! count (+ count amount))))
(define count 100)
(define (counted count) (bump 1) (bump 0.5) (bump 0.5) count)
(print (counted 0) count (begin (bump 1) count))

;; One mu's frame is the caller of the next, and a lambda inside one keeps what it saw.
(define relay (mu (level) (peek)))
(define keeper (mu () (lambda () level)))
(define (keep level) (keeper))
(print (relay 'relayed) ((keep 'kept)))

(define scale (mu (n) (* n factor)))
(define (through factor)
  (list (map scale '(1 2)) (apply scale '(3)) (apply map (list scale '(4)))
        (reduce (mu (a b) (+ a b factor)) '(1 2)) (filter (mu (n) (> n factor)) '(5 50))))
(print (through 10))

(define table (list peek (lambda () 'plain)))
(define (run-all level) (map (lambda (procedure) (procedure)) table))
(print (run-all 'stored) (procedure? peek) (eq? peek (car table)) (eq? map map))

(define (late)
  (define first (peek))
  (define level 'late)
  (list first (peek)))
(print (late))

;; A built-in that passes its frame on may be hidden, or replaced later.
(define gather (mu (items) (map scale items)))
(define (gathering factor map) (gather '(1)))
(print (gathering 2 filter) (let ((factor 3)) (gather '(1))) (reduce + '(1 2)))
(define (reduce combine items) 'replaced)

;; It can hide a built-in, too.
(define add (mu (a b) (+ a b)))
(print (add 2 3) (let ((+ *)) (add 2 3)))

(define down (mu (n) (if (= n 0) level (down (- n 1)))))
(print (down 300))
