;;; The kinds of value that the dialect does not share with the others.

;;;; Promises

;; The content is a thunk until it has given a pair or nil, and then that.
(define-record-type %stream-promise
  (%promise %content)
  %promise?
  (%content %content %set-content!))

(define (%forced? promise) (not (procedure? (%content promise))))

(define (%force promise)
  (if (%forced? promise) (%content promise) (%fulfil promise)))

(define (%fulfil promise)
  (let ((result ((%content promise))))
    (unless (or (pair? result) (null? result))
      (%complain "result of forcing a promise should be a pair or nil, but was " (%shown result)))
    ;; The thunk may have forced this very promise, and the first result stands.
    (unless (%forced? promise) (%set-content! promise result))
    (%content promise)))

;;;; Procedures that an ordinary call cannot run

;; A mu, a macro, or a built-in such as `eval`. Given the frame of a call, the binder gives an
;; ordinary procedure. Only calls that such a value may reach look for one.
(define-record-type %special
  (%make-special %binder macro?)
  %special?
  (%binder %binder)
  (macro? %expands?))

(define (%framed binder) (%make-special binder #f))
(define (%macro transformer) (%make-special (lambda (frame) transformer) #t))
(define (%macro? x) (and (%special? x) (%expands? x)))
(define (%transformer macro) ((%binder macro) #f))

(define (%callable operator frame)
  (if (procedure? operator) operator (%rarely (%bind operator frame))))

;; What is no procedure at all is left for the call to reject.
(define (%bind operator frame)
  (if (%special? operator) ((%binder operator) frame) operator))

;; Hides an operator from the warnings about calls, in code that a macro may take as data.
(define (%opaque operator) (car (list operator)))

;;;; Procedures made while the program runs

;; Compiled procedures have their source in the program's tables. Evaluated ones share their code,
;; so each is wrapped in one that gives up its defining form when it is passed this.
(define %source-request (list #f))

(define (%described procedure form required takes-more?)
  (define-syntax counted
    (syntax-rules ()
      ((_ count call)
       (if (if takes-more? (%fx>= count required) (%fx= count required))
           call
           (%wrong-count required takes-more? count)))))
  (define |evaluated procedure|
    (case-lambda
      (() (counted 0 (procedure)))
      ((a) (if (eq? a %source-request) form (counted 1 (procedure a))))
      ((a b) (counted 2 (procedure a b)))
      ((a b c) (counted 3 (procedure a b c)))
      (all (counted (length all) (apply procedure all)))))
  |evaluated procedure|)

(define (%source-of procedure)
  (let ((form (procedure %source-request)))
    (if (memq (car form) '(define define-macro))
        (cons 'lambda (cons (cdr (cadr form)) (cddr form)))
        form)))

;;;; Quasiquotation

(define (%splice items rest)
  (unless (list? items) (%complain "unquote-splicing used on non-list: " (%shown items)))
  (append items rest))
