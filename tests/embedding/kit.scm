;;; The library that the hosts in this folder call.

(import (scheme base) (scheme file) (scheme process-context) (scheme write) (srfi 18) (leveret ffi))

(when (get-environment-variable "KIT_REFUSES") (error "the top level refuses:" 7))

;;;; Types

(define-export (add (a int64) (b int64)) int64 (+ a b))
(define-export (next-unsigned (n uint64)) uint64 (+ n 1))
(define-export (narrow (n int32)) int8 n)
(define-export (negate (truth bool)) bool (not truth))
(define-export (halve (x double)) float (/ x 2))
(define-export (shout (text string)) string (string-append text "!"))
(define-export (from-code (code uint32)) string (string (integer->char code)))
(define-export (twice (bytes bytevector)) bytevector (bytevector-append bytes bytes))
(define-export (step (place pointer)) pointer
  (and place (begin (pointer-set! place int32 (+ (pointer-ref place int32) 1)) (pointer+ place 4))))

(define-export (mix (a int8) (b float) (c uint8) (d double) (e int16) (f uint16) (g int32) (h uint32)
                    (i int64) (j float) (k int8))
  string
  (written (list a b c d e f g h i j k)))

(define (written x)
  (let ((port (open-output-string)))
    (write x port)
    (get-output-string port)))

;; Names that C, C++ or Rust has a use for.
(define-export (type (class int) (errno int) (result int) (self int) (fn int) (kit int) (* int)) int
  (+ class errno result self fn kit *))

(define (positive-number? n) (> n 0))
(define-export "is_positive" (positive-number? (n int)) bool)

;;;; State and failure

(define count 0)
(define-export (count!) int (set! count (+ count 1)) count)

(define (inner-car x) (list (car x)))
(define-export (break) void
  (dynamic-wind (lambda () #f) (lambda () (inner-car count)) (lambda () (set! count 100))))

(define-export (quit (status int)) void (exit status))
(define-export (say (text string)) void (display text))

(define log-file #f)
(define-export (log-to (path string)) void
  (set! log-file (open-output-file path))
  (write-string "kept" log-file))

(define-export (depth (n int)) int64 (if (= n 0) 0 (+ 1 (depth (- n 1)))))

(define-export (hoard (n int64)) int64
  (do ((i 0 (+ i 1)) (kept '() (cons (make-vector 8 i) kept)))
      ((= i n) (length kept))))

(define-export (hog) void
  (let again ((kept '()))
    (guard (anything (#t (again kept)))
      (let more () (set! kept (cons (make-vector 100) kept)) (more)))))

(define-export (churn (n int)) void
  (do ((i 0 (+ i 1)) (recent '() (if (= 0 (remainder i 1000)) '() (cons (make-vector 20 i) recent))))
      ((= i n) recent)))

(define-export (spin (started (callback () void))) void
  (started)
  (let again () (guard (anything (#t (again))) (let loop () (loop)))))

;;;; Callbacks and continuations

(define-export (sum-with (n int) (term (callback (int) int64))) int64
  (let ((parts (make-vector n 1)))
    (do ((i 0 (+ i 1)) (sum 0 (+ sum (* (vector-ref parts i) (term i)))))
        ((= i n) sum))))

(define-export (relay (visit (callback (string bytevector double bool) string))) string
  (guard (problem ((error-object? problem) (string-append "caught " (error-object-message problem))))
    (visit "λ" (bytevector 1 0 2) 1/2 #t)))

(define stale #f)
(define-export (keep (action (callback () void))) void (set! stale action))
(define-export (use-kept) void (stale))

(define outer #f)
(define-export (with-exit (action (callback () void))) int
  (call/cc (lambda (k) (set! outer k) (action) 1)))
(define-export (take-exit) void (outer 2))

(define resume #f)
(define yield #f)
(define-export (generate) int
  (call/cc
   (lambda (return)
     (set! yield return)
     (when resume (resume #f))
     (do ((n 1 (* n 2))) (#f) (call/cc (lambda (k) (set! resume k) (yield n)))))))

(define-export (adder (n int)) pointer
  (foreign-callback (int) int (lambda (m) (if (< m 0) (error "negative:" m) (+ n m)))))

;;;; Values

(define-export (sample) value (list 1 "two" 'three (vector 4.5 #\λ) (bytevector 6) car))
(define-export (multiplier (factor value)) value (lambda numbers (apply * factor numbers)))
(define-export (transform (items value) (change (callback (value) value))) value (map change items))

;;;; Threads

(define-export (race (threads int)) int
  (let* ((ready 0)
         (run (lambda () (set! ready (+ ready 1)) (let wait () (if (< ready threads) (wait) 1)))))
    (apply + (map thread-join!
                  (map (lambda (thunk) (thread-start! (make-thread thunk))) (make-list threads run))))))

(define worker #f)
;; Otherwise preemption could let the worker finish before the action starts.
(define worker-held? #f)
(define (work) (if worker-held? (begin (thread-yield!) (work)) 42))
(define-export (start-worker) void (set! worker (thread-start! (make-thread work))))
(define-export (join-worker) int (thread-yield!) (thread-sleep! 1/1000) (thread-join! worker))
(define-export (with-worker (action (callback () void))) void
  (set! worker-held? #t)
  (start-worker)
  (action)
  (set! worker-held? #f))
