;;; What a symbol has: a global value, a built-in function, a global fluid value and properties.
;;; Only the global variables that a program can reach through their symbols are kept here.

(define-record-type cell
  (make-cell symbol value function fluid properties)
  cell?
  (symbol cell-symbol)
  (value cell-value %set-cell-value!)
  (function %cell-function set-cell-function!)   ; what the name means, if it is a built-in one
  (fluid cell-fluid set-cell-fluid!)
  (properties cell-properties set-cell-properties!))

;; By the symbols' numbers. A cell keeps its symbol alive, and so keeps that number from another.
(define cells '#())

(define (%cell-index symbol)
  (cond ((symbol? symbol) (%fx+ (%address symbol) 1))
        ((null? symbol) 0)
        (else (%wrong-type symbol "a symbol"))))

(define (%existing-cell symbol)
  (let ((index (%cell-index symbol)))
    (and (%fx< index (vector-length cells)) (vector-ref cells index))))

(define (%cell symbol)
  (or (%existing-cell symbol) (%rarely (%new-cell symbol))))

(define (%new-cell symbol)
  (let ((index (%cell-index symbol))
        (cell (make-cell symbol (first-value symbol) #f #f '())))
    (unless (%fx< index (vector-length cells))
      (set! cells (%grown-vector cells (%fx* 2 (%fx+ index 1)))))
    (vector-set! cells index cell)
    cell))

;;;; Values

;; TYI and TYO are the terminal, and READ is MacLISP's hook for another reader.
(define (first-value symbol)
  (case symbol
    ((T TYI TYO) 'T)
    ((() READ) '())
    (else #f)))

(define (%global cell)
  (or (cell-value cell) (%unbound (cell-symbol cell))))

(define (%value-of symbol)
  (let ((cell (%existing-cell symbol)))
    (if cell (cell-value cell) (first-value symbol))))

;; A built-in function that the program has redefined is an ordinary variable from then on.
(define (%redefine! cell value)
  (set-cell-function! cell value)
  (%set-cell-value! cell value))

(define (%variable-cell symbol)
  (if (memq symbol '(() T))
      (%fail "expected a variable, got the constant" symbol)
      (%cell symbol)))

(define (SET symbol value)
  (let ((cell (%variable-cell symbol)))
    (if (and (%cell-function cell) (eq? (%cell-function cell) (cell-value cell)))
        (%redefine! cell value)
        (%set-cell-value! cell value))
    value))

(define (SYMEVAL symbol) (or (%value-of symbol) (%unbound symbol)))
(define (BOUNDP symbol) (truth (%value-of symbol)))
(define (MAKUNBOUND symbol) (%set-cell-value! (%variable-cell symbol) #f) symbol)

;;;; Functions

(define (%install! symbol builtin)
  (let ((cell (%cell symbol))
        (is-fixed? (eq? (%least-arguments builtin) (%most-arguments builtin))))
    (unless (%cell-function cell)
      (set-cell-function! cell builtin)
      (PUTPROP symbol builtin (if is-fixed? 'SUBR 'LSUBR)))
    cell))

(define (%install-all! symbols builtins)
  (for-each %install! symbols builtins))

(define (%function-named symbol)
  (let ((cell (%existing-cell symbol)))
    (and cell (or (%cell-function cell) (cell-value cell)))))

;; A lambda list can be called only in a program that has ENCLOSE.
(define (%designated x)
  (let ((found (cond ((symbol? x) (%function-named x))
                     ((and (pair? x) (eq? (car x) 'LAMBDA))
                      (let ((enclose (%function-named 'ENCLOSE)))
                        (if enclose
                            (enclose x '())
                            (%fail "a lambda expression needs ENCLOSE to become a procedure:" x))))
                     (else #f))))
    (if (procedure? found) found (%wrong-type x "a function"))))

;;;; Properties. The cdr of a pair serves as a property list too.

(define (PLIST owner)
  (if (pair? owner)
      (cdr owner)
      (let ((cell (%existing-cell owner)))
        (if cell (cell-properties cell) '()))))

(define (SETPLIST owner properties)
  (if (pair? owner)
      (set-cdr! owner properties)
      (set-cell-properties! (%cell owner) properties))
  properties)

;; The tail of the property list that starts with a wanted indicator. A number has no properties.
(define-syntax find-property
  (syntax-rules ()
    ((_ owner indicator wanted?)
     (let loop ((rest (if (or (pair? owner) (symbol? owner) (null? owner)) (PLIST owner) '())))
       (if (or (null? rest) (let ((indicator (car rest))) wanted?))
           rest
           (loop (cddr rest)))))))

(define (%property owner indicator)
  (find-property owner found (eq? found indicator)))

(define (GET owner indicator) (CADR (%property owner indicator)))
(define (GETL owner indicators) (find-property owner found (memq found indicators)))

(define (PUTPROP owner value indicator)
  (let ((tail (%property owner indicator)))
    (if (pair? tail)
        (set-car! (cdr tail) value)
        (SETPLIST owner (cons indicator (cons value (PLIST owner)))))
    value))

;; Gives the part of the list that started with the value, or NIL if there was none.
(define (REMPROP owner indicator)
  (let ((tail (%property owner indicator)))
    (cond ((null? tail) '())
          ((eq? tail (PLIST owner)) (SETPLIST owner (cddr tail)) (cdr tail))
          (else (do ((before (cdr (PLIST owner)) (cddr before)))
                    ((eq? (cdr before) tail) (set-cdr! before (cddr tail)) (cdr tail)))))))

;;;; Fluid variables. Their bindings are one parameter, which continuations and processes keep.

(define (%fluid-bindings) (cdr (%current-binding %fluids)))

;; Dropping what it hides keeps a list as short as its number of names, however deep the recursion.
(define (%rebound name value bindings)
  (define (without bindings)
    (if (eq? (caar bindings) name) (cdr bindings) (cons (car bindings) (without (cdr bindings)))))
  (cons (cons name value) (if (assq name bindings) (without bindings) bindings)))

(define (%fluid-bind names values thunk)
  (do ((names names (cdr names))
       (values values (cdr values))
       (bindings (%fluid-bindings) (%rebound (car names) (car values) bindings)))
      ((null? names) (%with-binding %fluids bindings thunk))))

(define (%fluid name)
  (let ((binding (assq name (%fluid-bindings))))
    (cond (binding (cdr binding))
          ((cell-fluid (%cell name)))
          (else (error "unbound fluid variable:" name)))))

(define (%set-fluid! name value)
  (let ((binding (assq name (%fluid-bindings))))
    (if binding (set-cdr! binding value) (set-cell-fluid! (%cell name) value))
    value))
