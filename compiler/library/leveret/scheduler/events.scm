;;; What makes the scheduler act unasked: the clock, input, and there being nothing left to run.

;; A program that can reach `%start-slice!` is compiled to be preemptible.
(define (%start-scheduler!)
  (unless %scheduler
    (%start-slice!)
    (%use-scheduler! %handle-event)))

(define (%handle-event event subject)
  (case event
    ((preempt) (%start-slice!)
               (when (%preemptible?)
                 (%wake-due!)
                 (%yield)))
    ((input) (%await-input subject))
    ((pause) (%sleep-until (%deadline-in subject)))
    ((busy?) (or (not (%ring-empty? %ready)) (%fx> %deadline-count 0) (pair? %readers)))
    ((finish) (when %waits-for-all? (%terminate-process))
              (%watcher 'finish #f))
    ((prompt) (%reclaim-main!))))

;; Told `(stuck #f)` when no process can ever run again, and may then wake one. Also told
;; `(abandon process)` and `(finish #f)`.
(define (%watcher event subject) #f)
(define (%watch! watcher) (set! %watcher watcher))

;; Whether the program outlasts its top level, for as long as any process can run.
(define %waits-for-all? #f)
(define (%finish-with-last-process!) (set! %waits-for-all? #t))

;;;; Input

;; Each port that is waited for, with the queue of its readers.
(define %readers '())

(define (%readable? port)
  (or (not (%port-open? port)) (%ready? port)))

(define (%await-input port)
  (unless (or (%readable? port) (%inside-c?))
    (unless (assq port %readers)
      (set! %readers (cons (cons port (%make-ring)) %readers)))
    (%wait (cdr (assq port %readers)) #f)
    (%await-input port)))

(define (%wake-readers!)
  (let sift ((entries %readers) (kept '()))
    (if (null? entries)
        (set! %readers kept)
        (let ((port (caar entries)) (queue (cdar entries)))
          (when (%readable? port)
            (for-each (lambda (process) (%wake! process #t)) (%ring->list queue)))
          (sift (cdr entries) (if (%ring-empty? queue) kept (cons (car entries) kept)))))))

(define (%wake-due!)
  (%wake-sleepers! (%monotonic-nanoseconds))
  (%wake-readers!))

;;;; Nothing to run

;; A wait is cut into pieces no longer than this, so that a host's request to stop is noticed.
(define %longest-doze 100000000)

(define (%await-ready-process)
  (%wake-due!)
  (or (%ring-first %ready)
      (let ((sleeper (%earliest-sleeper)))
        (if (or sleeper (pair? %readers))
            (%doze (if sleeper
                       (%fx- (%process-deadline sleeper) (%monotonic-nanoseconds))
                       %longest-doze))
            (%run-out))
        (%await-ready-process))))

(define (%doze nanoseconds)
  (%await-streams (list->vector (map (lambda (entry) (%port-handle (car entry))) %readers))
                  (min nanoseconds %longest-doze)))

(define (%run-out)
  (%watcher 'stuck #f)
  (when (%ring-empty? %ready)
    (%flush-all)
    (unless %to-prompt (%exit 0))
    (write-string "warning: no process is left to run; starting a new one\n" %standard-error)
    (set! %main (%linked-process 'stopped (lambda () (%to-prompt #f)) (%make-environment #f '() '())))
    (%make-ready! %main)))

;; The REPL is about to go to its prompt, which only its own process may do.
(define (%reclaim-main!)
  (let ((interrupted %current))
    (%withdraw! %main)
    (%set-process-state! %main 'active)
    (set! %current %main)
    (when (and (not (eq? interrupted %main)) (eq? (%process-state interrupted) 'active))
      (%watcher 'abandon interrupted)
      (%retire! interrupted))))
