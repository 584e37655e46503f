;; Scheme calls C, which calls Scheme: collections, errors, continuations and threads meanwhile.

(import (scheme base) (scheme write) (srfi 18) (leveret ffi))

(define (show x) (write x) (newline))
(define (message thunk) (guard (e ((error-object? e) (error-object-message e)) (#t e)) (thunk)))

(define qsort (foreign-procedure "qsort" (bytevector size_t size_t (callback (pointer pointer) int)) void))

(define (sorted bytes before)
  (qsort bytes (bytevector-length bytes) 1
         (lambda (a b) (before) (- (pointer-ref a uint8) (pointer-ref b uint8))))
  bytes)

(define (inside thunk) (let ((result #f)) (sorted (bytevector 2 1) (lambda () (set! result (thunk)))) result))
(define (depth n) (if (= n 0) 0 (+ 1 (depth (- n 1)))))

;; Frames on both sides of C survive collections and stack overflows.
(show (let build ((n 3))
        (if (= n 0)
            (list (sorted (bytevector 3 1 4 1 5 9 2 6) (lambda () (make-vector 20000 (depth 500)))))
            (let ((own (list n))) (cons own (build (- n 1)))))))
(show (inside (lambda () (inside (lambda () (sorted (bytevector 9 8 7) list))))))

(define setting (make-parameter 1))
(show (parameterize ((setting 2)) (inside setting)))

;; An error is raised again once C has returned, and the callback is not called in between.
(let ((calls 0))
  (show (message (lambda ()
                   (sorted (bytevector 4 3 2 1)
                           (lambda ()
                             (dynamic-wind list
                                           (lambda () (set! calls (+ calls 1)) (raise 'trouble))
                                           (lambda () (show 'unwound))))))))
  (show calls))
(show (inside (lambda () (message (lambda () (error "handled inside"))))))
(show (message (lambda () (qsort (bytevector 2 1) 2 1 (lambda (a b) 'wrong)))))
(show (message (lambda () (let again () (inside again)))))

(show (inside (lambda () (call/cc (lambda (k) (map k '(escaped)))))))
(show (message (lambda () (call/cc (lambda (k) (inside (lambda () (k 1))))))))
(let ((k (inside (lambda () (call/cc values)))))
  (show (message (lambda () (k 1)))))

(let* ((pointers (map (lambda (n) (foreign-callback (double) double (lambda (x) (* n x)))) '(2 3)))
       (procedures (map (lambda (pointer) (foreign-procedure pointer (double) double)) pointers)))
  (show (map (lambda (procedure) (procedure 1.5)) procedures))
  (for-each free-callback pointers)
  (show (message (lambda () ((car procedures) 1))))
  (show (message (lambda () (free-callback (car pointers))))))

;; A thread that is made inside a callback runs only outside it.
(let* ((ran? #f)
       (thread (inside (lambda ()
                         (thread-start! (make-thread (lambda () (set! ran? #t) (call/cc (lambda (k) (message (lambda () (map k '(5)))))))))))))
  (show (thread-join! thread))
  (show ran?))
(show (inside (lambda ()
                (let* ((ran? #f) (thread (thread-start! (make-thread (lambda () (set! ran? #t))))))
                  (thread-yield!)
                  (thread-sleep! 1/200)
                  (list ran? (message (lambda () (thread-join! thread))))))))
