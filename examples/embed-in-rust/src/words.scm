;;; A library for Rust: build.rs compiles it, and main.rs calls it.

(import (scheme base) (scheme char) (leveret ffi))

(define (words text)
  (let split ((end (string-length text)) (start (string-length text)) (found '()))
    (cond ((and (> start 0) (char-alphabetic? (string-ref text (- start 1))))
           (split end (- start 1) found))
          ((< start end) (split start start (cons (substring text start end) found)))
          ((> start 0) (split (- start 1) (- start 1) found))
          (else found))))

(define-export (longest (text string)) string
  (let ((all (words text)))
    (when (null? all) (error "there are no words in" text))
    (let pick ((best (car all)) (rest (cdr all)))
      (cond ((null? rest) best)
            ((> (string-length (car rest)) (string-length best)) (pick (car rest) (cdr rest)))
            (else (pick best (cdr rest)))))))

(define-export (count-words (text string) (wanted? (callback (string) bool))) size_t
  (apply + (map (lambda (word) (if (wanted? word) 1 0)) (words text))))

;; Gives Rust a closure to call.
(define-export (make-greeter (greeting string)) value
  (lambda (name) (string-append greeting ", " name "!")))

(define-export (ponder) void
  (let forever () (forever)))
