;;; The type of streams, and the syntax that makes and matches them.
;;;
;;; A stream holds a promise of its *cell*: the empty list, or a pair of a promise of the first item
;;; and the rest of the stream.

(define-record-type <stream>
  (%make-stream %promise)
  stream?
  (%promise %stream-promise))

(define (%check-stream x)
  (unless (stream? x) (%wrong-type x "a stream")))

(define (%promised-cell x)
  (%check-stream x)
  (%stream-promise x))

(define (%cell x) (force (%promised-cell x)))

;; The stream that the expression will give. A chain of these is forced in constant space.
(define-syntax %lazily
  (syntax-rules ()
    ((_ expression) (%make-stream (delay-force (%promised-cell expression))))))

;; Of a promise of an item, and a stream.
(define (%prepend item rest) (%make-stream (make-promise (cons item rest))))

(define stream-null (%make-stream (make-promise '())))

(define-syntax stream-cons
  (syntax-rules ()
    ((_ item rest) (%prepend (delay item) (%lazily rest)))))

(define (stream-null? x) (and (stream? x) (null? (%cell x))))
(define (stream-pair? x) (and (stream? x) (pair? (%cell x))))

(define (%full-cell x)
  (if (stream-pair? x) (%cell x) (%wrong-type x "a stream that is not empty")))

(define (stream-car x) (force (car (%full-cell x))))
(define (stream-cdr x) (cdr (%full-cell x)))

(define-syntax stream-lambda
  (syntax-rules ()
    ((_ parameters first rest ...) (lambda parameters (%lazily (let () first rest ...))))))

(define-syntax define-stream
  (syntax-rules ()
    ((_ (name . parameters) first rest ...)
     (define name (stream-lambda parameters first rest ...)))))

(define-syntax stream-let
  (syntax-rules ()
    ((_ tag ((name value) ...) first rest ...)
     (let tag ((name value) ...) (%lazily (let () first rest ...))))))

(define-syntax stream
  (syntax-rules ()
    ((_ item ...) (%stream-of-promises (list (delay item) ...)))))

(define (%stream-of-promises promises)
  (do ((rest (reverse promises) (cdr rest))
       (result stream-null (%prepend (car rest) result)))
      ((null? rest) result)))

;;;; Comprehensions

(define-syntax stream-of
  (syntax-rules ()
    ((_ item clause ...) (%lazily (%comprehend item stream-null clause ...)))))

;; The items that the clauses give, followed by the stream `after`.
(define-syntax %comprehend
  (syntax-rules (in is)
    ((_ item after) (stream-cons item after))
    ((_ item after (name in source) clause ...)
     (stream-let next ((rest source))
       (let ((cell (%cell rest)))
         (if (null? cell)
             after
             (let ((name (force (car cell))) (later (cdr cell)))
               (%comprehend item (next later) clause ...))))))
    ((_ item after (name is value) clause ...)
     (let ((name value)) (%comprehend item after clause ...)))
    ((_ item after test clause ...) (if test (%comprehend item after clause ...) after))))

;;;; Matching

(define-syntax stream-match
  (syntax-rules ()
    ((_ expression clause ...)
     (let ((subject expression))
       (unless (stream? subject) (error "stream-match: expected a stream, got" subject))
       (%try-clauses subject clause ...)))))

(define-syntax %try-clauses
  (syntax-rules ()
    ((_ subject) (error "stream-match: no pattern matches" subject))
    ((_ subject (pattern result) clause ...) (%try-clauses subject (pattern #t result) clause ...))
    ((_ subject (pattern fender result) clause ...)
     (let ((otherwise (lambda () (%try-clauses subject clause ...))))
       (%match subject pattern () (if fender result (otherwise)) (otherwise))))))

;; No item is forced until the whole shape is known to fit.
(define-syntax %match
  (syntax-rules (_)
    ((%match subject () bindings success failure)
     (if (stream-null? subject) (let bindings success) failure))
    ((%match subject (_ . patterns) bindings success failure)
     (if (stream-pair? subject)
         (let ((rest (stream-cdr subject))) (%match rest patterns bindings success failure))
         failure))
    ((%match subject (name . patterns) (binding ...) success failure)
     (%match subject (_ . patterns) (binding ... (name (stream-car subject))) success failure))
    ((%match subject _ bindings success failure) (let bindings success))
    ((%match subject name (binding ...) success failure)
     (let (binding ... (name subject)) success))))
