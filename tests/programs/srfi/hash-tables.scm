;;; SRFI 69: each kind of key, custom equalities, and changes in the middle of an operation.

(import (scheme base) (scheme char) (scheme write) (srfi 69))

(define (show . items) (write items) (newline))
(define (failure thunk) (guard (e (#t (error-object-message e))) (thunk)))

(define (cycle . items)
  (set-cdr! (list-tail items (- (length items) 1)) items)
  items)

(define (keys)
  (list 7 'seven #\7 7.0 1e300 (/ 0. 0.) (expt 7 70) (/ 1 7) (string #\7) (bytevector 7)
        (list 7 (vector "x" '())) (cycle 1 2) car))
(define table (make-hash-table))
(for-each (lambda (key) (hash-table-set! table key (hash-table-size table))) (keys))
(show (map (lambda (key) (hash-table-ref table key)) (keys)) (hash-table-ref table (cycle 1 2 1 2)))
(show table (hash-table? table) (hash-table? '()) (hash-table-ref table 8 (lambda () 'absent))
      (failure (lambda () (hash-table-ref table 8))))

(define (size-with-keys same? . keys)
  (hash-table-size (alist->hash-table (map list keys) same?)))
(show (size-with-keys eqv? (expt 7 70) (expt 7 70) (list 1) (list 1) 0.0 -0.0)
      (size-with-keys string=? "a" "A" (string #\a))
      (size-with-keys string-ci=? "Maß" "MASS"))

;; A hash function may take a bound or not.
(define (same-digit? a b) (= (modulo a 10) (modulo b 10)))
(for-each (lambda (function)
            (show (hash-table->alist
                   (alist->hash-table '((1 . a) (2 . b) (11 . c)) same-digit? function))))
          (list (lambda (n) (- (expt 2 (+ 70 (modulo n 10)))))
                (lambda (n bound) (modulo (modulo n 10) bound))))

(define squares (make-hash-table eqv?))
(do ((n 0 (+ n 1))) ((= n 300))
  (hash-table-set! squares (* n 1024) (* n n))
  (hash-table-delete! squares (* (- n 40) 1024)))
(define snapshot (hash-table-copy squares))
(hash-table-walk squares (lambda (key value) (when (> value 68700) (hash-table-delete! squares key))))
(show (hash-table-values squares) (hash-table-size snapshot) (hash-table-exists? squares 0))

(define counts (make-hash-table eq?))
(hash-table-update!/default counts 'a (lambda (n) (+ n 1)) 0)
(hash-table-update! counts 'a (lambda (n) (hash-table-delete! counts 'a) (+ n 1)))
(hash-table-update! counts 'b - (lambda () (hash-table-set! counts 'b 0) 5))
(hash-table-update! counts 'a (lambda (n) (hash-table-merge! counts snapshot) (* n 10)))
(show (hash-table-ref counts 'a) (hash-table-ref counts 'b) (hash-table-size counts)
      (hash-table-fold counts (lambda (key value total) (+ total 1)) 0))

(show (< -1 (hash '(a "b") 5) 5) (= (string-ci-hash "Ab") (string-ci-hash "aB"))
      (eq? (hash-table-equivalence-function counts) eq?) (eq? (hash-table-hash-function table) hash))
