;;; Procedures, multiple values, continuations and promises.

(define (procedure? x) (%procedure? x))

;;;; Applying

(define apply
  (case-lambda
    ((procedure arguments)
     (%check-procedure procedure)
     (let ((count (%spread-list arguments)))
       (if count
           (%call-spread procedure count)
           (%wrong-type arguments "a list as the last argument"))))
    ((procedure first . rest)
     (apply procedure
            (let splice ((first first) (rest rest))
              (if (%null? rest)
                  first
                  (%cons first (splice (%car rest) (%cdr rest)))))))))

;;;; Multiple values

;; Other than one value is returned as one object. The compiler knows `values`
;; and `%apply-values`, and drops the object where it sees both ends.
(define values
  (case-lambda
    ((only) only)
    (all (%list->values all))))

(define (%apply-values consumer result)
  (if (%values? result)
      (%call-spread consumer (%spread-values result))
      (consumer result)))

(define (call-with-values producer consumer)
  (%check-procedure consumer)
  (%apply-values consumer (producer)))

;;;; The dynamic environment

;; Everything that is in force for a while and that a continuation restores:
;; the innermost `dynamic-wind`, the exception handlers, and the bindings
;; that `parameterize` has made.
(define-record-type %environment
  (%make-environment wind handlers parameters)
  %environment?
  (wind %environment-wind)
  (handlers %environment-handlers)
  (parameters %environment-parameters))

(define %dynamic (%make-environment #f '() '()))

(define (%set-dynamic! environment) (set! %dynamic environment))

(define (%call-in environment thunk)
  (let ((outer %dynamic))
    (set! %dynamic environment)
    (let ((result (thunk)))
      (set! %dynamic outer)
      result)))

(define (%with-handlers handlers)
  (%make-environment (%environment-wind %dynamic) handlers (%environment-parameters %dynamic)))

(define (%with-parameters bindings)
  (%make-environment (%environment-wind %dynamic) (%environment-handlers %dynamic) bindings))

;;;; Winding

(define-record-type %wind
  (%make-wind before after depth outside)
  %wind?
  (before %wind-before)
  (after %wind-after)
  (depth %wind-depth)
  (outside %wind-outside))              ; the environment that the thunks run in

(define (%depth-of wind) (if wind (%wind-depth wind) 0))
(define (%wind-around wind) (%environment-wind (%wind-outside wind)))

(define (dynamic-wind before thunk after)
  (%check-procedure thunk)
  (%check-procedure after)
  (before)
  (let* ((depth (%fx+ (%depth-of (%environment-wind %dynamic)) 1))
         (inside (%make-environment (%make-wind before after depth %dynamic)
                                    (%environment-handlers %dynamic)
                                    (%environment-parameters %dynamic)))
         (result (%call-in inside thunk)))
    (after)
    result))

;; Leaves the winds from one out to the first that the two share, then enters the other's.
(define (%rewind from to)
  (cond ((%eq? from to))
        ((%fx< (%depth-of from) (%depth-of to))
         (%rewind from (%wind-around to))
         (set! %dynamic (%wind-outside to))
         ((%wind-before to)))
        (else
         (set! %dynamic (%wind-outside from))
         ((%wind-after from))
         (%rewind (%wind-around from) to))))

(define (%unwind-all) (%rewind (%environment-wind %dynamic) #f))

;;;; Continuations

;; Whether there are frames of C between this code and the start of the program.
(define (%inside-c?) (%fx> (%call-depth) 0))

;; Once there can be, a procedure that is given a continuation's environment and may refuse it.
(define %check-jump #f)
(define (%check-jumps-with! procedure) (set! %check-jump procedure))

(define (%throw frames environment result)
  (unless (%eq? environment %dynamic)
    (%rarely (when %check-jump (%check-jump environment)))
    (%rewind (%environment-wind %dynamic) (%environment-wind environment))
    (set! %dynamic environment))
  (%set-frames! frames)
  (%resume result))

(define-syntax %call-with-continuation
  (syntax-rules ()
    ((_ receiver)
     (let* ((frames (or (%capture-quickly (%frame)) (%rarely (%capture-frames (%frame)))))
            (environment %dynamic)
            (continuation
             (case-lambda
               ((only) (%throw frames environment only))
               (all (%throw frames environment (%list->values all))))))
       (receiver continuation)))))

(define (call-with-current-continuation receiver) (%call-with-continuation receiver))

;; The same, for code that promises never to return twice through a frame of the
;; user's. A program with only such continuations needs fewer boxes.
(define (%call/1cc receiver) (%call-with-continuation receiver))

(define call/cc call-with-current-continuation)

;; Returning with no frames left ends the program.
(define (%exit status)
  (%set-frames! #f)
  (%resume status)
  (%unreachable))

;;;; Promises

;; The state says what the content is: the value if `done`, a thunk that gives the
;; value if `delayed`, one that gives a promise if `lazy`, or, if `merged`, the
;; promise that took this one's work over. Taking over is what lets a chain of
;; `delay-force` promises be forced in constant space.
(define-record-type promise
  (%make-promise %state %content)
  promise?
  (%state %promise-state %set-promise-state!)
  (%content %promise-content %set-promise-content!))

(define (%delayed thunk) (%make-promise 'delayed thunk))
(define (%lazy thunk) (%make-promise 'lazy thunk))
(define (make-promise x) (if (promise? x) x (%make-promise 'done x)))

(define (%set-promise! promise state content)
  (%set-promise-state! promise state)
  (%set-promise-content! promise content))

(define (%unmerged promise)
  (if (%eq? (%promise-state promise) 'merged)
      (%unmerged (%promise-content promise))
      promise))

(define (force x)
  (cond ((not (promise? x)) x)
        ((%eq? (%promise-state x) 'done) (%promise-content x))
        (else (%force-pending x))))

(define (%force-pending start)
  (let* ((promise (%unmerged start))
         (state (%promise-state promise)))
    (if (%eq? state 'done)
        (%promise-content promise)
        (let* ((result ((%promise-content promise)))
               (promise (%unmerged promise)))
          ;; The thunk may have forced this very promise, and the first result stands.
          (cond ((%eq? (%promise-state promise) 'done) (%promise-content promise))
                ((%eq? state 'delayed) (%set-promise! promise 'done result) result)
                (else (%take-over! promise result) (%force-pending promise)))))))

(define (%take-over! promise result)
  (unless (promise? result) (%wrong-type result "a promise from delay-force"))
  (let ((next (%unmerged result)))
    (unless (%eq? next promise)
      (%set-promise! promise (%promise-state next) (%promise-content next))
      (unless (%eq? (%promise-state next) 'done)
        (%set-promise! next 'merged promise)))))
