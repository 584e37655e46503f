;;; The R7RS library (scheme lazy), for Chez Scheme.

(library (scheme lazy)
  (export delay delay-force force make-promise promise?)
  (import (except (chezscheme) delay force))

  ;; Chez's promises are bare procedures, with no `promise?` and no `delay-force`. Here the state is
  ;; `done` with the value, `lazy` with a thunk for the value, `chained` with a thunk for another
  ;; promise, or `moved` with the promise that took over the work.
  (define-record-type (promise new-promise promise?)
    (nongenerative)
    (sealed #t)
    (fields (mutable state) (mutable content)))

  (define-syntax delay
    (syntax-rules ()
      ((_ expression) (new-promise 'lazy (lambda () expression)))))

  (define-syntax delay-force
    (syntax-rules ()
      ((_ expression) (new-promise 'chained (lambda () expression)))))

  (define (make-promise x)
    (if (promise? x) x (new-promise 'done x)))

  (define (become! p state content)
    (promise-state-set! p state)
    (promise-content-set! p content))

  (define (force p)
    (let ((state (promise-state p)) (content (promise-content p)))
      (case state
        ((done) content)
        ((moved) (force content))
        (else
         (let ((result (content)))
           ;; The thunk may itself have forced this promise.
           (when (eq? (promise-content p) content)
             (cond ((eq? state 'lazy) (become! p 'done result))
                   (else (become! p (promise-state result) (promise-content result))
                         (become! result 'moved p))))
           (force p)))))))
