;;; The order of dynamic-wind's thunks on returns, escapes, re-entries and exceptions.

(import (scheme base) (scheme write))

(define trail '())
(define (note x) (set! trail (cons x trail)))

;; Shows a value, and what was noted while computing it.
(define (show x)
  (write (list x (reverse trail)))
  (newline)
  (set! trail '()))

(define (within name thunk)
  (dynamic-wind (lambda () (note (list 'in name))) thunk (lambda () (note (list 'out name)))))

(show (within 'a (lambda () (within 'b (lambda () 'value)))))
(show (call-with-values (lambda () (within 'a (lambda () (values 1 2 3)))) list))
(show (call-with-values (lambda () (within 'a values)) list))
(show (call/cc (lambda (k) (within 'a (lambda () (within 'b (lambda () (k 'escaped))))))))
(show (within 'a (lambda () (call/cc (lambda (k) (k 'stayed))))))
(show (call-with-values
          (lambda () (call/cc (lambda (k) (within 'a (lambda () (k 1 2))))))
        list))

;; A jump between two branches leaves their common part alone.
(show (within 'root
              (lambda ()
                (let ((target (within 'a (lambda () (within 'b (lambda () (call/cc values)))))))
                  (if (procedure? target)
                      (within 'c (lambda () (within 'd (lambda () (target 'crossed)))))
                      target)))))

;; Two calls with the same thunks are still different extents.
(define (enter) (note 'enter))
(define (leave) (note 'leave))
(show (let ((k (dynamic-wind enter (lambda () (call/cc values)) leave)))
        (if (procedure? k) (dynamic-wind enter (lambda () (k 'back)) leave) k)))

;; A handler runs inside the extent, and a guard's clause outside it.
(show (with-exception-handler
       (lambda (e) (note 'handler) e)
       (lambda () (within 'a (lambda () (raise-continuable 'continued))))))
(show (guard (e (#t (note 'clause) e))
        (within 'a (lambda () (raise 'raised)))))

;; A guard with no clause that fits goes back in to raise again.
(show (guard (e (#t (note 'outer) e))
        (guard (e ((begin (note 'test) #f) 'never))
          (within 'a (lambda () (raise 'passed-on))))))

;; If the first thunk fails, the last does not run.
(show (guard (e (#t e))
        (dynamic-wind (lambda () (raise 'before)) enter leave)))
(show (guard (e (#t e))
        (within 'a (lambda () (dynamic-wind enter list (lambda () (raise 'after)))))))

(show (let ((depth 0) (deepest 0))
        (call/cc (lambda (k)
                   (let nest ((n 300))
                     (dynamic-wind (lambda () (set! depth (+ depth 1)))
                                   (lambda ()
                                     (set! deepest depth)
                                     (if (= n 1) (k #f) (nest (- n 1))))
                                   (lambda () (set! depth (- depth 1)))))))
        (list depth deepest)))
