;;; Where the rest of the library meets the scheduler, without making any program carry it.

;; `#f` until a process is made. Then a procedure of an event and its subject:
;;
;;   preempt          the time slice has ended
;;   input PORT       wait until reading the port would not block
;;   pause SECONDS    let the others run for a while
;;   busy?            whether any other process is ready, asleep or waiting for input
;;   finish           the top level has run to its end
;;   prompt           the REPL is abandoning a computation
(define %scheduler #f)
(define (%use-scheduler! scheduler) (set! %scheduler scheduler))

(define (%tell-scheduler event subject)
  (when %scheduler (%scheduler event subject)))

(define (%preempted) (%tell-scheduler 'preempt #f))

;; The continuation of the REPL's loop, where there is a REPL.
(define %to-prompt #f)
(define (%set-prompt! continuation) (set! %to-prompt continuation))

;; Kept among the parameters, so that it ends however the thunk is left.
(define (%without-preemption thunk) (%with-binding %atomic #t thunk))
(define (%preemptible?) (not (%cdr (%current-binding %atomic))))
