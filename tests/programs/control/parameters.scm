;;; Parameters: converters, nesting, and their values across jumps and in handlers.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define p (make-parameter 'top))
(define q (make-parameter 'other))
(define (both) (list (p) (q)))

(show (parameterize ((p 1))
        (let ((inner (parameterize ((p 2) (q 3)) (both))))
          (list inner (both)))))
(show (parameterize ((p (q)) (q (p))) (both)))
(show (parameterize (((car (list q)) 'computed)) (define result (both)) result))
(show ((parameterize ((p 'gone)) (lambda () (p)))))

;; The converter sees the first value and each new one, but not one that is restored.
(define conversions 0)
(define doubled (make-parameter 1 (lambda (x) (set! conversions (+ conversions 1)) (* x 2))))
(show (parameterize ((doubled 10)) (doubled)))
(show (list (doubled) conversions))

;; A converter that fails leaves every parameter as it was.
(show (guard (e (#t (list (p) (doubled)))) (parameterize ((p 1) (doubled 'bad)) 'entered)))

(show (begin (call/cc (lambda (k) (parameterize ((p 'inside)) (k #f)))) (p)))
(let ((again #f) (rounds 0))
  (parameterize ((p 'inside))
    (call/cc (lambda (k) (set! again k)))
    (show (both)))
  (show (both))
  (set! rounds (+ rounds 1))
  (when (< rounds 2)
    (parameterize ((p 'elsewhere) (q 'elsewhere)) (again #f))))

;; A handler sees the values at the raise, and a guard's clause those at the guard.
(show (with-exception-handler (lambda (e) (p))
                              (lambda () (parameterize ((p 'raiser)) (raise-continuable 0)))))
(show (guard (e (#t (p))) (parameterize ((p 'raiser)) (raise 0))))

;; The thunks of dynamic-wind see the values at its call.
(call/cc (lambda (k)
           (parameterize ((p 'wind))
             (dynamic-wind list
                           (lambda () (parameterize ((p 'body)) (k #f)))
                           (lambda () (show (p)))))))

(let ((port (open-output-string)))
  (parameterize ((current-output-port port))
    (display "captured"))
  (show (get-output-string port)))
