;;; Promises are computed late and once, even when forced again from within or abandoned.

(import (scheme base) (scheme lazy) (scheme write))

(define (show x) (write x) (newline))

(define runs 0)
(define counted (delay (begin (set! runs (+ runs 1)) (list 'value))))
(show runs)
(show (eq? (force counted) (force counted)))
(show runs)

(show (map promise? (list counted (make-promise 1) (delay-force counted) 1 list)))
(show (list (force (make-promise 1)) (eq? (make-promise counted) counted) (force (delay #f))))
(show (promise? (force (delay (delay 1)))))

;; The first result to be stored wins.
(define entered #f)
(define re-entrant
  (delay (if entered 'inner (begin (set! entered #t) (force re-entrant) 'outer))))
(show (force re-entrant))

;; A promise that raised is still to be computed.
(define attempts 0)
(define flaky
  (delay (begin (set! attempts (+ attempts 1)) (if (< attempts 3) (raise 'not-yet) attempts))))
(do ((i 0 (+ i 1))) ((= i 4))
  (show (guard (e (#t e)) (force flaky))))

;; Forcing the head of a chain settles the rest.
(let* ((last (delay (begin (show 'computing) 'shared)))
       (middle (delay-force last))
       (first (delay-force middle)))
  (show (force first))
  (show (list (force middle) (force last))))

(define (chain n) (if (= n 0) (delay 'bottom) (delay-force (chain (- n 1)))))
(show (force (chain 20000)))

(define (add-streams a b)
  (delay (cons (+ (car (force a)) (car (force b))) (add-streams (cdr (force a)) (cdr (force b))))))
(define fibonacci
  (delay (cons 0 (delay (cons 1 (add-streams fibonacci (cdr (force fibonacci))))))))
(show (do ((i 0 (+ i 1)) (s fibonacci (cdr (force s)))) ((= i 100) (car (force s)))))
