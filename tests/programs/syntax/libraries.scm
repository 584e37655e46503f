;;; Libraries: renamed exports, import sets, shared state, exported macros and included files.

(import (scheme base)
        (scheme write)
        (prefix (only (parts tally) tally bump! counted) t:)
        (rename (except (parts stack) stack-items) (make-stack new-stack))
        (only (parts stack) push!))

(define (show x) (write x) (newline))

;; A library runs once, however many import it, and before those that do.
(show (t:tally))

(define s (new-stack))
(push! s 'a)
(push! s 'b)
(show (pop! s))
(show (list (stack? s) (t:tally)))

;; Names that a library keeps to itself, or that the import left out, are free for other uses.
(define total 'mine)
(define (add! n) 'mine)
(define stack-items 'mine)

;; An exported macro reaches its own library's private names.
(show (t:counted (list total (add! 1) stack-items)))
(show (t:tally))

;; A name exported again by a second library is the same binding.
(show (eq? bump! t:bump!))
