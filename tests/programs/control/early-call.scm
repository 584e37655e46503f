;; A procedure is undefined until its definition has run, however it is reached.
;; not in repl: a name that has no definition yet is unbound there
(import (scheme base) (scheme write))

(define (try thunk)
  (write (guard (e (#t (cons (error-object-message e) (error-object-irritants e)))) (thunk)))
  (newline))

(define (call-later) (later))
(define (pass-later) later)
(define table (list (lambda () (latest))))
(try call-later)
(try pass-later)
(define (later) 'later)
(try call-later)
(try (car table))
(define (latest) 'latest)
(try (car table))

(define (local is-early)
  (define (first) (second))
  (define result (and is-early (first)))
  (define (second) 'second)
  (list result (first)))
(try (lambda () (local #t)))
(try (lambda () (local #f)))

(define (make) (make-point 1))
(try make)
(define-record-type point (make-point x) point? (x point-x))
(try (lambda () (point-x (make))))
