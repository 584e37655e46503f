;;; Processes, which take turns on the one stack. A process that is not running is a captured
;;; continuation. Only the user's code is preempted, so the procedures here need no locks.

(define-library (leveret scheduler)
  (import (leveret core))
  (export %make-process %process? %current-process %start-process! %stop-process!
          %terminate-process %finish-with-last-process!
          %main-process %new-process %process-thread %set-process-thread! %end-process!
          %yield %wait %wake! %sleep-until %deadline-in %watch!
          %make-ring %make-link %link-item %ring-empty? %ring-first %ring-add! %unlink! %ring->list)
  (include "scheduler/rings.scm"
           "scheduler/processes.scm"
           "scheduler/deadlines.scm"
           "scheduler/events.scm"))
