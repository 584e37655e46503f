;; An initialiser that returns again assigns the same variable, and so do those after it.
(import (scheme base) (scheme write))

(define again #f)
(define (capture value) (call/cc (lambda (k) (set! again k) value)))

;; `run` gives a procedure that reads its variables. The first of those is asked after the second return.
(define (try run)
  (let ((readers '()))
    (let ((reader (run)))
      (set! readers (cons reader readers))
      (if (null? (cdr readers))
          (again 2)
          (begin (write (map (lambda (read) (read)) readers)) (newline))))))

(try (lambda () (letrec ((n (capture 1))) (lambda () n))))
(try (lambda () (letrec ((n (capture 1)) (m (list 0))) (lambda () (cons n m)))))
(try (lambda () (letrec* ((n (capture 1)) (m (* n 10))) (lambda () (list n m)))))
(try (lambda ()
       (define n (car (map capture '(1))))
       (define count 0)
       (define (get) (set! count (+ count 1)) (list n count))
       get))
;; A `let` makes a new variable each time.
(try (lambda () (let ((n (capture 1))) (lambda () n))))

;; `letrec` holds each value apart until it has them all, so each return restores the other's.
(let ((resumes '()) (seen '()))
  (define (pause value) (call/cc (lambda (k) (set! resumes (cons k resumes)) value)))
  (letrec ((a (pause 'a)) (b (pause 'b)))
    (set! seen (cons (list a b) seen))
    (case (length seen)
      ((1) ((list-ref resumes 1) 'new))
      ((2) ((list-ref resumes 1) 'newer))
      (else (write (reverse seen)) (newline)))))
