;;; The processes that wait for a time, in a binary heap with the earliest first. A deadline is in
;;; nanoseconds on the monotonic clock.

(define %deadlines (vector))
(define %deadline-count 0)

;; About three decades, so that a deadline stays a fixnum.
(define %longest-wait 1000000000)

(define (%deadline-in seconds)
  (let ((seconds (cond ((> seconds %longest-wait) %longest-wait)
                       ((> seconds 0) seconds)
                       (else 0))))
    (%fx+ (%monotonic-nanoseconds) (exact (ceiling (* seconds 1000000000))))))

(define (%earliest-sleeper)
  (and (%fx> %deadline-count 0) (vector-ref %deadlines 0)))

(define (%earlier? one other)
  (%fx< (%process-deadline one) (%process-deadline other)))

(define (%place! process rank)
  (vector-set! %deadlines rank process)
  (%set-process-rank! process rank))

;; Fills the hole at `rank` with the process, moving it up or down to where it belongs.
(define (%settle! process rank)
  (let* ((parent (%fxshift-right (%fx- rank 1) 1))
         (left (%fx+ (%fx* rank 2) 1))
         (right (%fx+ left 1))
         (child (if (and (%fx< right %deadline-count)
                         (%earlier? (vector-ref %deadlines right) (vector-ref %deadlines left)))
                    right
                    left)))
    (define (swap-with other)
      (%place! (vector-ref %deadlines other) rank)
      (%settle! process other))
    (cond ((and (%fx> rank 0) (%earlier? process (vector-ref %deadlines parent)))
           (swap-with parent))
          ((and (%fx< child %deadline-count) (%earlier? (vector-ref %deadlines child) process))
           (swap-with child))
          (else (%place! process rank)))))

(define (%add-deadline! process deadline)
  (let ((rank %deadline-count))
    (when (%fx= rank (vector-length %deadlines))
      (set! %deadlines (%grown-vector %deadlines (%fx+ (%fx* rank 2) 8))))
    (set! %deadline-count (%fx+ rank 1))
    (%set-process-deadline! process deadline)
    (%settle! process rank)))

(define (%remove-deadline! process)
  (let* ((count (%fx- %deadline-count 1))
         (last (vector-ref %deadlines count)))
    (set! %deadline-count count)
    (vector-set! %deadlines count #f)
    (unless (eq? last process) (%settle! last (%process-rank process)))
    (%set-process-rank! process #f)))

(define (%wake-sleepers! now)
  (let ((process (%earliest-sleeper)))
    (when (and process (%fx<= (%process-deadline process) now))
      (%wake! process #f)
      (%wake-sleepers! now))))
