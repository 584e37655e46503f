;;; raise, handlers and guard: which handler is current, and where control goes next.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define (classify x)
  (guard (e ((symbol? e) (list 'symbol e))
            ((and (pair? e) (assq 'key e)) => cdr)
            ((and (number? e) (* e 2)))
            ((not e) 'false)
            (else 'first 'other))
    (raise x)))
(show (map classify '(a ((key . 1)) 21 #f "text")))
(show (guard (e (#t 'unused)) (define x 1) (+ x 1)))

(show (guard (e ((error-object? e) (list (error-object-message e) (error-object-irritants e))))
        (error "own message" 1 '(2) "three")))
(show (guard (e (#t (list (error-object-irritants e) (file-error? e) (read-error? e))))
        (error "alone")))
(show (map (lambda (x) (guard (e (#t (error-object? e))) (raise x))) '(1 a "s")))

;; The very object reaches an outer guard, whether passed on or raised again.
(let ((token (list 'token)))
  (show (guard (e (#t (eq? e token))) (guard (e ((string? e) 'inner)) (raise token))))
  (show (guard (e (#t (eq? e token))) (guard (e (#t (raise e))) (raise token)))))

;; A handler runs with the handler outside it, and is current again afterwards.
(show (with-exception-handler
       (lambda (e) (list 'outer e))
       (lambda ()
         (with-exception-handler
          (lambda (e) (list 'inner (raise-continuable e)))
          (lambda () (let ((first (raise-continuable 1))) (list first (raise-continuable 2))))))))

;; A guard that passes on a continuable exception lets the outer handler resume it.
(show (with-exception-handler
       (lambda (e) (* e 2))
       (lambda () (guard (e ((string? e) 'no)) (+ 1 (raise-continuable 20))))))

;; Returning from the handler of `raise` or `error` is another exception.
(show (map (lambda (fail)
             (guard (e (#t 'secondary))
               (with-exception-handler (lambda (e) 'ignored)
                                       (lambda () (fail "problem") 'resumed))))
           (list raise error)))

;; A handler is gone after a return or an escape, and is back after a re-entry.
(show (guard (e (#t (list 'outer e)))
        (with-exception-handler (lambda (e) 'stale) list)
        (call/cc (lambda (k) (with-exception-handler (lambda (e) 'stale) (lambda () (k #f)))))
        (raise-continuable 'x)))
(show (let ((result (with-exception-handler
                     (lambda (e) (list 'handled e))
                     (lambda ()
                       (let ((k (call/cc values)))
                         (if (procedure? k) k (raise-continuable k)))))))
        (if (procedure? result) (result 'again) result)))

;; Assignments made before a raise are seen by the clause.
(show (let ((count 0) (sum 0.0))
        (guard (e (#t (list count sum)))
          (do () (#f)
            (set! count (+ count 1))
            (set! sum (+ sum 0.5))
            (when (= count 5) (raise 'stop))))))

(show (let nest ((n 100))
        (if (= n 0)
            (raise 0)
            (guard (e ((= n 100) e) ((even? n) (raise (+ e 1))))
              (nest (- n 1))))))
