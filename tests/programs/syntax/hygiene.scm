;;; Names that a macro introduces neither capture nor are captured by those where it is used.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define-syntax either
  (syntax-rules ()
    ((_ a b) (let ((t a)) (if t t b)))))
(show (let ((t 5)) (either #f t)))
(show (let ((if list) (let 1) (t 2)) (either #f (either #f (if let t)))))

(define place 'top)
(define-syntax where (syntax-rules () ((_) place)))
(define-syntax move! (syntax-rules () ((_ x) (set! place x))))
(show (let ((place 'local)) (move! 'moved) (list place (where))))

;; Each step of a recursive macro makes a different `t`.
(define-syntax gather
  (syntax-rules ()
    ((_ () (name value) ...) ((lambda (name ...) (list name ...)) value ...))
    ((_ (x . rest) done ...) (gather rest done ... (t x)))))
(show (gather (1 2 3)))

;; The user's `x` and the macro's `x` are bound by one form.
(define-syntax bind-beside
  (syntax-rules ()
    ((_ name) (let ((x 'macro) (name 'user)) (list x name)))))
(show (bind-beside x))

;; Introduced definitions are private to each use, in a body and at the top level.
(define-syntax define-counter
  (syntax-rules ()
    ((_ name) (begin (define count 0)
                     (define (name) (set! count (+ count 1)) count)))))
(define count 'mine)
(define-counter tick)
(define-counter tock)
(tick)
(show (list (tick) (tock) count))
(show (let ((count 'local))
        (define-counter a)
        (define-counter b)
        (a)
        (list (a) (b) count)))

;; A local macro sees the variables where it was defined.
(define (nested x)
  (let-syntax ((outer-x (syntax-rules () ((_) x))))
    (let ((x (* x 10)))
      (let-syntax ((middle-x (syntax-rules () ((_) x))))
        (let ((x (* x 10)))
          (list (outer-x) (middle-x) x))))))
(show (nested 1))

;; let-syntax is not recursive, and letrec-syntax is.
(define-syntax which (syntax-rules () ((_) 'outer)))
(show (let-syntax ((which (syntax-rules () ((_) 'inner))) (ask (syntax-rules () ((_) (which)))))
        (ask)))
(show (letrec-syntax ((which (syntax-rules () ((_) 'inner))) (ask (syntax-rules () ((_) (which)))))
        (ask)))

;; A literal matches by binding, not by spelling.
(define-syntax direction
  (syntax-rules (to)
    ((_ to) 'keyword)
    ((_ other) 'something-else)))
(define-syntax always-to (syntax-rules () ((_) (direction to))))
(show (list (direction to) (let ((to 1)) (direction to)) (let ((to 1)) (always-to))))

;; Quoted names are plain symbols, wherever they came from.
(define-syntax names (syntax-rules () ((_) '(t #(t) . t))))
(define-syntax is-t? (syntax-rules () ((_ x) (case x ((t) #t) (else #f)))))
(show (list (equal? (names) '(t #(t) . t)) (is-t? 't) (is-t? 'u)))

;; In a macro that defines a macro, the user's name is not the inner pattern variable.
(define-syntax define-pairing
  (syntax-rules ()
    ((_ name first) (define-syntax name (syntax-rules () ((_ x) (list first x)))))))
(show (let ((x 'users))
        (define-pairing pair-with x)
        (pair-with 2)))
