;;; Continuations as coroutines: generators that walk trees, feeding other generators.

(import (scheme base) (scheme read) (scheme write))

;; A thunk that returns in turn each value that PRODUCE yields, and then the end-of-file object.
(define (make-generator produce)
  (define return #f)
  (define resume
    (lambda (ignored)
      (produce (lambda (value)
                 (call/cc (lambda (here)
                            (set! resume here)
                            (return value)))))
      (set! resume (lambda (ignored) (return (eof-object))))
      (return (eof-object))))
  (lambda ()
    (call/cc (lambda (caller)
               (set! return caller)
               (resume #f)))))

(define (generator-for-each f next)
  (let ((value (next)))
    (unless (eof-object? value)
      (f value)
      (generator-for-each f next))))

(define (leaves tree)
  (make-generator
   (lambda (yield)
     (let walk ((tree tree))
       (cond ((pair? tree) (walk (car tree)) (walk (cdr tree)))
             (else (yield tree)))))))

(define (generator-filter wanted? next)
  (make-generator
   (lambda (yield)
     (generator-for-each (lambda (x) (when (wanted? x) (yield x))) next))))

(define (make-tree depth label)
  (if (= depth 0)
      label
      (cons (make-tree (- depth 1) (* 2 label)) (make-tree (- depth 1) (+ (* 2 label) 1)))))

(let* ((tree (make-tree (read) 1))
       (rounds (read))
       (total 0))
  (do ((round 0 (+ round 1))) ((= round rounds))
    (generator-for-each (lambda (x) (set! total (+ total x)))
                        (generator-filter (lambda (x) (even? (+ x round))) (leaves tree))))
  (write total)
  (newline))
