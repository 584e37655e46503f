;;; Mutexes and condition variables. Both serve their waiters in the order of arrival.

(define-record-type mutex
  (%mutex %name specific state waiters link)
  mutex?
  (%name mutex-name)
  (specific mutex-specific mutex-specific-set!)
  (state mutex-state %set-mutex-state!)   ; its owner, not-owned, abandoned or not-abandoned
  (waiters %mutex-waiters)
  (link %mutex-link %set-mutex-link!))    ; among its owner's

(define make-mutex
  (case-lambda
    (() (make-mutex #f))
    ((name)
     (let ((mutex (%mutex name #f 'not-abandoned (%make-ring) #f)))
       (%set-mutex-link! mutex (%make-link mutex))
       mutex))))

(define (%check-mutex x)
  (unless (mutex? x) (%wrong-type x "a mutex")))

;; Gives an unlocked mutex to an owner, or to nobody. Returns #t, or `abandoned` if it was.
(define (%take! mutex owner)
  (let ((outcome (or (eq? (mutex-state mutex) 'not-abandoned) 'abandoned)))
    (cond ((not owner) (%set-mutex-state! mutex 'not-owned))
          ((%ended? owner) (%set-mutex-state! mutex 'abandoned))
          (else
           (unless (%thread-mutexes owner) (%set-thread-mutexes! owner (%make-ring)))
           (%ring-add! (%thread-mutexes owner) (%mutex-link mutex))
           (%set-mutex-state! mutex owner)))
    outcome))

(define (%unlocked? mutex)
  (let ((state (mutex-state mutex)))
    (or (eq? state 'not-abandoned) (eq? state 'abandoned))))

;; Handing the mutex straight to a waiter keeps any other thread from overtaking that one.
(define (%release! mutex state)
  (%unlink! (%mutex-link mutex))
  (%set-mutex-state! mutex state)
  (let serve ()
    (let ((process (%ring-first (%mutex-waiters mutex))))
      (when (and process (%unlocked? mutex))
        (%wake! process (%take! mutex (cdr (%thread-awaited (%process-thread process)))))
        (serve)))))

(define (%abandon-mutexes! thread)
  (let ((mutex (and (%thread-mutexes thread) (%ring-first (%thread-mutexes thread)))))
    (when mutex
      (%release! mutex 'abandoned)
      (%abandon-mutexes! thread))))

(define (%lock! mutex deadline owner)
  (%check-mutex mutex)
  (let ((outcome (if (%unlocked? mutex)
                     (%take! mutex owner)
                     (%wait-for (cons mutex owner) (%mutex-waiters mutex) deadline))))
    (if (eq? outcome 'abandoned)
        (%signal 'abandoned-mutex "mutex-lock!: a thread ended while it owned" (%label mutex))
        outcome)))

(define mutex-lock!
  (case-lambda
    ((mutex) (%lock! mutex #f (current-thread)))
    ((mutex timeout) (%lock! mutex (%timeout->deadline timeout) (current-thread)))
    ((mutex timeout owner)
     (when owner (%check-thread owner))
     (%lock! mutex (%timeout->deadline timeout) owner))))

(define mutex-unlock!
  (case-lambda
    ((mutex)
     (%check-mutex mutex)
     (%release! mutex 'not-abandoned)
     #t)
    ((mutex variable) (mutex-unlock! mutex variable #f))
    ((mutex variable timeout)
     (%check-condition-variable variable)
     (let ((deadline (%timeout->deadline timeout)))
       (mutex-unlock! mutex)
       (%wait-for variable (%condition-waiters variable) deadline)))))

;;;; Condition variables

(define-record-type condition-variable
  (%condition-variable %name specific waiters)
  condition-variable?
  (%name condition-variable-name)
  (specific condition-variable-specific condition-variable-specific-set!)
  (waiters %condition-waiters))

(define make-condition-variable
  (case-lambda
    (() (make-condition-variable #f))
    ((name) (%condition-variable name #f (%make-ring)))))

(define (%check-condition-variable x)
  (unless (condition-variable? x) (%wrong-type x "a condition variable")))

(define (condition-variable-signal! variable)
  (let ((process (%ring-first (%condition-waiters variable))))
    (when process (%wake! process #t))))

(define (condition-variable-broadcast! variable)
  (%wake-all! (%condition-waiters variable)))
