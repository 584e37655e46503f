;; What the generated cases are written with. Every case prints what it computes, and ends.

(define-record-type point (make-point x y) point? (x point-x set-point-x!) (y point-y))
(define-record-type cell (make-cell value) cell? (value cell-value set-cell-value!))
(define setting (make-parameter 0))

;; The identity, by a way that no compiler can follow.
(define hiding-place (vector #f #f))
(define hiding-index (if (get-environment-variable "LEVERET_NO_SUCH_VARIABLE") 1 0))
(define (opaque x)
  (vector-set! hiding-place 0 x)
  (vector-ref hiding-place hiding-index))

;; Comes before each call that might lead back to itself.
(define fuel 0)
(define (tick)
  (if (> fuel 0) (set! fuel (- fuel 1)) (raise 'tired)))

;; Stops repeated squaring, and hides nothing of the number's type.
(define size-limit (expt 2 400))
(define (check-size x)
  (when (and (exact? x) (or (> (abs (numerator x)) size-limit) (> (denominator x) size-limit)))
    (raise 'huge)))
(define-syntax sized
  (syntax-rules ()
    ((_ expression) (let ((x expression)) (check-size x) x))))

;; Data may be circular or heavily shared, and a procedure's printed form is no result.
(define (outline x room)
  (cond ((procedure? x) 'procedure)
        ((not (or (pair? x) (vector? x) (point? x) (cell? x) (error-object? x))) x)
        ((<= room 0) 'more)
        ((pair? x) (cons (outline (car x) (- room 4)) (outline (cdr x) (- room 1))))
        ((vector? x) (cons 'vector (outline (vector->list x) room)))
        ((point? x) (cons 'point (outline (list (point-x x) (point-y x)) room)))
        ((cell? x) (list 'cell (outline (cell-value x) (- room 4))))
        (else 'error)))

(define (note x)
  (write (outline x 10))
  (newline))

(define (note-each . items) (for-each note items))

;; Only compiled programs must agree on the lines that start with a semicolon.
(define (note-raised x)
  (note (list 'raised x))
  (when (error-object? x)
    (write-string "; ")
    (note (cons (error-object-message x) (error-object-irritants x)))))

(define (run-case number thunk)
  (set! fuel 60)
  (note (list 'case number))
  (flush-output-port)
  (guard (x (#t (note-raised x)))
    (call-with-values thunk (lambda results (for-each note results)))))
