;; env: LEVERET_MAX_HEAP=3M
;; A frame that was captured, and has since been returned to, keeps nothing alive.
(import (scheme base) (parts streams))

(define (beneath depth thunk)
  (if (= depth 0) (thunk) (+ 0 (beneath (- depth 1) thunk))))

;; The stream is in a frame while `interrupt` runs, and is then handed on.
(define (walk-after interrupt)
  (beneath 5000 (lambda ()
                (let ((stream (naturals)))
                  (interrupt)
                  (+ 0 (walk stream))))))

(define saved #f)
(define (save! k) (set! saved (if (eq? k saved) #f k)))

(report 'guard (walk-after (lambda () (guard (e (#t 0)) (string->number "1")))))
(report 'raise (walk-after (lambda () (guard (e (#t 0)) (raise 'out)))))
(report 'call/cc (walk-after (lambda () (call/cc save!) (save! #f))))
(report 'recursion (walk-after (lambda () (beneath 1000000 (lambda () 0)))))

;; A later continuation shares the older frames of that capture, but not the dead ones.
(report 'shared
        (beneath 5000 (lambda ()
                      (let ((stream (naturals)))
                        (call/cc save!)
                        (+ 0 (call/cc (lambda (k) (save! k) (walk stream))))))))

;; Nor does the body of a form keep its variables once it has started.
(define level (make-parameter 0))
(define (with-stream use) (use (naturals)))
(report 'in-guard (with-stream (lambda (s) (guard (e (#t 0)) (walk s)))))
(report 'in-wind (with-stream (lambda (s) (dynamic-wind list (lambda () (walk s)) list))))
(report 'in-handler (with-stream (lambda (s) (with-exception-handler list (lambda () (walk s))))))
(report 'in-parameterize (with-stream (lambda (s) (parameterize ((level 1)) (walk s)))))
(report 'in-producer (with-stream (lambda (s) (call-with-values (lambda () (walk s)) +))))
(report 'in-apply (with-stream (lambda (s) (+ 0 (apply walk (list s))))))
