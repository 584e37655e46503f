;;; Making processes, and switching between them. Nothing here refers to a stopped process, so one that
;;; the program has dropped is collected.

(define-record-type process
  (%process %state frames environment reply link deadline rank thread)
  %process?
  (%state %process-state %set-process-state!)     ; stopped, active, waiting or ended
  (frames %process-frames %set-process-frames!)   ; a thunk until it first runs
  (environment %process-environment %set-process-environment!)
  (reply %process-reply %set-process-reply!)      ; what its wait is to return
  (link %process-link %set-process-link!)         ; its place among the ready, or in a queue
  (deadline %process-deadline %set-process-deadline!)
  (rank %process-rank %set-process-rank!)         ; its place among the deadlines, or #f
  (thread %process-thread %set-process-thread!))  ; for SRFI 18

(define (%linked-process state thunk environment)
  (let ((process (%process state thunk environment #f #f 0 #f #f)))
    (%set-process-link! process (%make-link process))
    process))

(define %main (%linked-process 'active #f #f))
(define %current %main)
(define %ready (%make-ring))

(define (%main-process) %main)
(define (%current-process) %current)

;; It has its maker's parameters, these exception handlers and no winds.
(define (%new-process thunk handlers)
  (%check-procedure thunk)
  (%start-scheduler!)
  (let* ((parameters (%environment-parameters %dynamic))
         (parameters (if (%inside-c?) (%rebind %c-depth 0 parameters) parameters)))
    (%linked-process
     'stopped
     thunk
     (%make-environment #f handlers (if (%preemptible?) parameters (%rebind %atomic #f parameters))))))

;; An uncaught error in such a process ends the program, or in the REPL just the process.
(define (%make-process thunk)
  (%new-process thunk (if %to-prompt (list %report-and-terminate) '())))

(define (%report-and-terminate payload)
  (%flush-all)
  (%write-report "error: " payload (%backtrace (%frame)))
  (%terminate-process))

;;;; Switching

;; A later `%enter` makes this return.
(define (%suspend-current)
  (let ((frames (or (%capture-quickly (%frame)) (%rarely (%capture-frames (%frame))))))
    (%set-process-frames! %current frames)
    (%set-process-environment! %current %dynamic)
    (%run-next)))

(define (%run-next)
  (%enter (or (%ring-first %ready) (%rarely (%await-ready-process)))))

(define (%enter process)
  (let ((frames (%process-frames process)))
    (%unlink! (%process-link process))
    (set! %current process)
    (%set-dynamic! (%process-environment process))
    (%set-process-frames! process #f)
    (cond ((%procedure? frames) (%rarely (%begin-process frames)))
          (else (%set-frames! frames)
                (%resume (%unspecified))))))

;; Capturing the frames beneath and then forgetting them leaves an empty stack.
(define (%begin-process thunk)
  (%capture-frames (%frame))
  (%set-frames! #f)
  (thunk)
  (%terminate-process)
  (%unreachable))

(define (%make-ready! process)
  (%set-process-state! process 'active)
  (%ring-add! %ready (%process-link process)))

;; Frames of C cannot be put aside, so a process that is inside a call from C keeps its turn.
(define (%check-switchable)
  (when (%inside-c?) (%fail "no other thread can run inside a call from C")))

(define (%yield)
  (unless (or (%ring-empty? %ready) (%inside-c?))
    (%ring-add! %ready (%process-link %current))
    (%suspend-current)))

;;;; Waiting

;; Returns what `%wake!` is given, or #f if the deadline comes first. Either argument may be #f.
(define (%wait queue deadline)
  (if (and (%inside-c?) deadline)
      (%wait-alone deadline)
      (%wait-in-turn queue deadline)))

(define (%wait-alone deadline)
  (let ((left (%fx- deadline (%monotonic-nanoseconds))))
    (and (%fx> left 0)
         (begin (%await-streams (vector) (min left %longest-doze))
                (%wait-alone deadline)))))

(define (%wait-in-turn queue deadline)
  (let ((process %current))
    (%check-switchable)
    (when deadline (%add-deadline! process deadline))
    (when queue (%ring-add! queue (%process-link process)))
    (%set-process-state! process 'waiting)
    (%suspend-current)
    (%process-reply process)))

(define (%withdraw! process)
  (%unlink! (%process-link process))
  (when (%process-rank process) (%remove-deadline! process)))

(define (%wake! process reply)
  (%withdraw! process)
  (%set-process-reply! process reply)
  (%make-ready! process))

;; Being stopped and started again ends a wait early.
(define (%sleep-until deadline)
  (%wait #f deadline)
  (when (%fx< (%monotonic-nanoseconds) deadline) (%sleep-until deadline)))

;;;; Starting, stopping and ending

(define (%check-process x)
  (unless (%process? x) (%wrong-type x "a process")))

(define (%start-process! process)
  (%check-process process)
  (case (%process-state process)
    ((stopped) (%wake! process #f))
    ((ended) (%fail "the process has terminated:" process))))

(define (%stop-process! process)
  (%check-process process)
  (when (eq? process %current) (%check-switchable))
  (unless (eq? (%process-state process) 'ended)
    (%withdraw! process)
    (%set-process-state! process 'stopped)
    (when (eq? process %current) (%suspend-current))))

(define (%retire! process)
  (%withdraw! process)
  (%set-process-state! process 'ended)
  (%set-process-frames! process #f)
  (%set-process-environment! process #f))

;; No `dynamic-wind` is left on the way.
(define (%end-process! process)
  (when (eq? process %current) (%check-switchable))
  (%retire! process)
  (when (eq? process %current) (%run-next)))

(define (%terminate-process) (%end-process! %current))
