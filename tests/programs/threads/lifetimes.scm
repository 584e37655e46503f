(import (scheme base) (scheme write) (srfi 18))
(define (show . items) (write items) (newline))
(define (spawn thunk . name) (thread-start! (apply make-thread thunk name)))
(define (raised thunk) (guard (e (#t e)) (thunk) 'nothing))

(define worker (make-thread (lambda () (thread-specific (current-thread))) 'worker))
(thread-specific-set! worker 'parcel)
(show (thread? worker) (thread? 'worker) (thread-name worker) (thread-name (current-thread)))
(show (thread-join! worker 0 'not-started))
(show (eq? (thread-start! worker) worker) (thread-join! worker) (thread-join! worker))
(show (error-object-message (raised (lambda () (thread-start! worker)))))
(call-with-values (lambda () (thread-join! (spawn (lambda () (values 1 2))))) show)

(let ((e (raised (lambda () (thread-join! (spawn (lambda () (raise 'trouble))))))))
  (show (uncaught-exception? e) (uncaught-exception-reason e) (join-timeout-exception? e)))

;; A terminated thread leaves no dynamic-wind, and runs no further.
(define log '())
(define sleeper
  (spawn (lambda ()
           (dynamic-wind (lambda () (set! log (cons 'in log)))
                         (lambda () (thread-sleep! +inf.0))
                         (lambda () (set! log (cons 'out log)))))))
(let wait () (when (null? log) (wait)))
(show (join-timeout-exception? (raised (lambda () (thread-join! sleeper 0.002)))))
(thread-terminate! sleeper)
(show (terminated-thread-exception? (raised (lambda () (thread-join! sleeper)))) log)
(show (terminated-thread-exception?
       (raised (lambda ()
                 (thread-join! (spawn (lambda () (thread-terminate! (current-thread)) (show 'after))))))))

;; A handler's value is the join's.
(show (with-exception-handler (lambda (e) 'instead) (lambda () (thread-join! sleeper))))
(show (with-exception-handler list (lambda () (eq? (current-exception-handler) list))))

;; Parameters are those of the maker, and then each thread's own.
(define depth (make-parameter 0))
(define child
  (parameterize ((depth 1))
    (make-thread (lambda () (list (depth) (parameterize ((depth 2)) (thread-yield!) (depth)))))))
(parameterize ((depth 3))
  (thread-start! child)
  (thread-yield!)
  (show (depth) (thread-join! child)))

;; Each thread has a whole stack, and its own continuations.
(define (count-down n) (if (= n 0) (begin (thread-yield!) 0) (+ 1 (count-down (- n 1)))))
(show (map thread-join! (list (spawn (lambda () (count-down 20000))) (spawn (lambda () (count-down 30000))))))
(show (thread-join! (spawn (lambda ()
                             (let* ((turns 0) (again (call/cc values)))
                               (set! turns (+ turns 1))
                               (thread-yield!)
                               (if (< turns 3) (again again) turns))))))

;; The program ends with its primordial thread.
(spawn (lambda () (let loop () (loop))))
(thread-yield!)
(thread-terminate! (current-thread))
(show 'unreached)
