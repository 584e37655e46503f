;;; No name is reserved: keywords and standard procedures can be bound like any other.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(show (let ((if list)) (if 1 2 3)))
(show (let ((quote -) (x 5)) 'x))
(show (let ((lambda +) (let 1) (define 2)) (lambda let define)))
(show ((lambda (define) (define 1 2)) cons))
(show ((lambda (begin) (begin 1 2)) list))
(show (let ((set! vector) (x 1)) (set! x 2)))
(show (let ((+ *) (car cdr)) (list (+ 3 4) (car '(1 2)))))
(show (let ((not (lambda (x) x))) (if (not 1) 'rebound 'standard)))
(show (let ((values list)) (call-with-values (lambda () (values 1 2)) list)))
(show (let () (define (when a b) (list b a)) (when 1 2)))

;; A bound `else`, `=>` or `unquote` is no longer special.
(show (let ((else #f)) (cond (else 'special) (#t 'variable))))
(show (let ((=> 'arrow)) (cond (1 => 'plain))))
(show (let ((unquote 1)) `(a ,b)))

;; Derived forms do not depend on what their names mean where they are used.
(let ((if #f) (let #f) (lambda #f) (begin #f) (letrec #f) (memv #f) (eqv? #f) (cons #f) (append #f)
      (list->vector #f) (call-with-values #f) (call/cc #f) (dynamic-wind #f) (loop 7) (key 8))
  (show (or if (and loop key)))
  (show (case 2 ((1) 'one) ((2 3) key)))
  (show (do ((i 0 (+ i 1))) ((= i 2) loop)))
  (show `(,loop ,@(list key) #(,key)))
  (show (let-values (((a b) (values loop key))) (+ a b)))
  (show (guard (e (#t e)) (raise loop))))

;; Macros and variables hide each other.
(define (thing) 'procedure)
(show (let-syntax ((thing (syntax-rules () ((_) 'macro))))
        (list (thing) (let ((thing (lambda () 'local))) (thing)))))
(show (thing))
