;;; Record types: constructors, distinctness, local types, and types that macros define.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define (refused? thunk)
  (guard (e (#t #t)) (thunk) #f))

(define-record-type point (make-point x y) point? (x point-x set-point-x!) (y point-y))
(define-record-type size (make-size x y) size? (x size-x) (y size-y))
(define-record-type unit (make-unit) unit?)

(define p (make-point 1 2))
(set-point-x! p 10)
(show (list (point-x p) (point-y p)))
(show (map (lambda (is?) (is? p)) (list point? size? unit? vector? pair? procedure? string?)))
(show (map point? (list 1 1.5 'point '() (vector 1 2) (cons 1 2) "p" point? (make-unit))))
(show (list (eq? p p) (eqv? (make-point 1 2) (make-point 1 2))))
(show (map point-y (map make-point '(1 2) '(3 4))))
(show (point-x (apply make-point '(7 8))))
(show (list (refused? (lambda () (size-x p)))
            (refused? (lambda () (point-x (vector 1 2 3))))
            (refused? (lambda () (set-point-x! (make-size 1 2) 0)))))

;; A constructor may take the fields in another order, and leave some out.
(define-record-type job (make-job c a) job? (a job-a) (b job-b set-job-b!) (c job-c))
(let ((j (make-job 'c 'a)))
  (set-job-b! j 'b)
  (show (list (job-a j) (job-b j) (job-c j))))

;; Field names are not variables, so they may be the names of anything.
(define-record-type odd (make-odd list make if) odd-record? (list list-of) (make make) (if test))
(let ((r (make-odd 1 2 3)))
  (show (list (list-of r) (make r) (test r))))

;; Each evaluation of a definition makes a new type.
(define (new-type)
  (define-record-type box (wrap content) box? (content unwrap))
  (values wrap box? unwrap))
(let-values (((wrap1 box1? unwrap1) (new-type))
             ((wrap2 box2? unwrap2) (new-type)))
  (show (list (box1? (wrap1 0)) (box1? (wrap2 0)) (box2? (wrap1 0)) (unwrap2 (wrap2 'in))))
  (show (refused? (lambda () (unwrap1 (wrap2 0))))))

(show (let loop ((n 0) (previous #f) (answers '()))
        (define-record-type mark (make-mark) mark?)
        (if (= n 3)
            answers
            (loop (+ n 1) (make-mark) (cons (list (mark? previous) (mark? (make-mark))) answers)))))

(define-syntax define-wrapper
  (syntax-rules ()
    ((_ wrap is? unwrap) (define-record-type hidden (wrap field) is? (field unwrap)))))
(define-wrapper metres metres? metres-value)
(define-wrapper feet feet? feet-value)
(show (list (metres? (feet 1)) (feet? (feet 1)) (metres-value (metres 2.5))))

;; A change through one name is seen through another.
(define (change-then-read a b)
  (let ((before (point-x a)))
    (set-point-x! b 'changed)
    (list before (point-x a))))
(show (change-then-read p (make-point 0 0)))
(show (change-then-read p p))
