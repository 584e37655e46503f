;;; What the user is told about deadlocks, and about errors that ended a thread unnoticed.

(define (%handle-event event process)
  (case event
    ((stuck) (%break-deadlock!))
    ((finish) (%report-failures!))
    ((abandon) (%record-end! (%thread-of process) 'terminated #f))))

;; An object's name, or else the object.
(define (%label x)
  (or (cond ((thread? x) (thread-name x))
            ((mutex? x) (mutex-name x))
            (else (condition-variable-name x)))
      x))

;;;; Deadlock

(define %most-threads-named 20)

;; The error is raised in the primordial thread, out of the wait that it is in.
(define (%break-deadlock!)
  (let ((port (open-output-string)))
    (%report-failures!)
    (write-string "deadlock: every thread is waiting" port)
    (let describe ((threads (%ring->list %started)) (count 0))
      (cond ((null? threads))
            ((= count %most-threads-named)
             (write-string (string-append "\n  and " (number->string (length threads)) " more") port))
            (else (%describe-wait (car threads) port)
                  (describe (cdr threads) (+ count 1)))))
    (%wake! (%main-process) (get-output-string port))))

(define (%describe-wait thread port)
  (define (say text object)
    (write-string text port)
    (%write-abridged (%label object) port))
  (let ((awaited (%thread-awaited thread)))
    (say "\n  thread " thread)
    (cond ((thread? awaited) (say " waits to join " awaited))
          ((pair? awaited)
           (say " waits to lock " (car awaited))
           (when (thread? (mutex-state (car awaited)))
             (say ", owned by " (mutex-state (car awaited)))))
          (else (say " waits for the condition variable " awaited)))))

;;;; Failures

;; The first few threads that an exception ended, and that nothing has joined.
(define %failed '())

(define (%note-failure! thread)
  (when (< (length %failed) %most-threads-named)
    (set! %failed (append %failed (list thread))))
  (when (and %to-prompt (not (%thread-joiners thread))) (%report-failures!)))

(define (%forget-failure! thread)
  (set! %failed (%without-first thread %failed)))

(define (%report-failures!)
  (for-each (lambda (thread)
              (%flush-all)
              (write-string "warning: thread " %standard-error)
              (%write-abridged (%label thread) %standard-error)
              (%write-report " ended with an error: "
                             (car (%thread-result thread))
                             (cdr (%thread-result thread))))
            %failed)
  (set! %failed '()))
