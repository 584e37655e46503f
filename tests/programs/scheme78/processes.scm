#!scheme78
;;; Processes are preempted, have their own fluid bindings, and outlast the top level.

(DEFINE (SAY X) (PRIN1 X) (TERPRI))
(DEFINE (AWAIT READY) (DO () ((READY))))
(DEFINE (SPAWN PROCEDURE) (START!PROCESS (CREATE!PROCESS PROCEDURE)))

;; Neither loop ever gives way.
(ASET' TICKS 0)
(ASET' SPINNER (SPAWN (LAMBDA () (PROG () AGAIN (ASET' TICKS (+ TICKS 1)) (GO AGAIN)))))
(AWAIT (LAMBDA () (> TICKS 0)))
(STOP!PROCESS SPINNER)
(ASET' TICKS 0)

(ASET' SEEN NIL)
(FLUIDBIND ((WHO 'PARENT))
  (LET ((CHILD (SPAWN (LAMBDA ()
                        (LET ((INHERITED •WHO))
                          (FLUIDSET' WHO 'CHILD)
                          (ASET' SEEN (LIST **PROCESS** INHERITED •WHO))
                          (TERMINATE)
                          (SAY 'NEVER))))))
    (AWAIT (LAMBDA () SEEN))
    (SAY (LIST (EQ (CAR SEEN) CHILD) (EQ **PROCESS** CHILD) (CDR SEEN) •WHO TICKS))))

;; NCONC is atomic, so no item is lost.
(ASET' LOG (LIST 'LOG))
(DEFINE (LOGGER) (DO ((I 0 (+ I 1))) ((= I 200)) (NCONC LOG (LIST I))))
(AMAPC SPAWN (LIST LOGGER LOGGER LOGGER))
(AWAIT (LAMBDA () (= (LENGTH LOG) 601)))

(ASET' STAGE 'NEW)
(ASET' SLEEPER (SPAWN (LAMBDA () (STOP!PROCESS **PROCESS**) (ASET' STAGE 'WOKEN))))
(AWAIT (LAMBDA () (ERRSET (START!PROCESS SLEEPER) NIL) (EQ STAGE 'WOKEN)))
(SAY STAGE)

(CREATE!PROCESS (LAMBDA () (SAY 'NEVER)))
(SPAWN (LAMBDA () (AWAIT (LAMBDA () (EQ STAGE 'OVER))) (SAY 'LAST)))
(ASET' STAGE 'OVER)

;; not in repl: the session ends with its input, whatever is running
;; not in library: processes run only during the host's calls
