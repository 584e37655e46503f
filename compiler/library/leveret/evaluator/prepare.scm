;;; From core forms to closures. The local variables are a list of values, innermost first, and
;;; compiler/eval/src/encode.rs has turned each into its distance down that list.

;; One item at a time, so that each is prepared knowing what the earlier ones defined.
(define (%evaluate items)
  (cond ((null? items) (%unspecified))
        ((null? (cdr items)) ((%prepare (car items)) '()))
        (else ((%prepare (car items)) '())
              (%evaluate (cdr items)))))

(define (%prepare form)
  (let ((first (cadr form)) (rest (cddr form)))
    (case (car form)
      ((constant) (%constant first))
      ((library) (%constant (vector-ref %compiled first)))
      ((primitive) (%constant (%record-primitive first)))
      ((local) (%local first))
      ((checked-local) (%checked-local first (car rest)))
      ((global) (%global (%cell first (car rest))))
      ((compiled) (let ((get (vector-ref %compiled first))) (lambda (locals) (get))))
      ((unbound) (lambda (locals) (%unbound first)))
      ((set-local) (%set-local first (%prepare (car rest))))
      ((set-global) (%set-global (%cell first (car rest)) (%prepare (cadr rest))))
      ((set-compiled) (%set-compiled (vector-ref %compiled first) (car rest) (%prepare (cadr rest))))
      ((if) (%if (%prepare (car first)) (%prepare (cadr first)) (%prepare (cadr (cdr first)))))
      ((or) (%or (%prepare (car first)) (%prepare (cadr first))))
      ((sequence) (%sequence (map %prepare first)))
      ((let) (%let (map %prepare first) (%prepare (car rest))))
      ((letrec) (%letrec first (%sequence (map %prepare (append (car rest) (cdr rest))))))
      ((lambda) (%lambda (and first (symbol->string first)) (car rest)))
      ((call) (%call first (map %prepare (car rest))))
      ((record-type) (lambda (locals) (%renew-record-key first))))))

;;;; Variables

(define %compiled (%compiled-variables))

;; What a variable holds until its definition has run.
(define %no-value (list 'no-value))

;; Each is a pair of a top-level variable's value and its name.
(define %cells (vector))

(define (%cell index name)
  (when (>= index (vector-length %cells))
    (set! %cells (%grown-vector %cells (* 2 (+ index 1)))))
  (unless (vector-ref %cells index) (vector-set! %cells index (cons %no-value name)))
  (vector-ref %cells index))

(define (%cell-value cell)
  (let ((value (car cell)))
    (if (eq? value %no-value) (%unbound (cdr cell)) value)))

(define (%skip locals distance)
  (if (eq? distance 0) locals (%skip (cdr locals) (%fx- distance 1))))

(define (%constant value) (lambda (locals) value))
(define (%global cell) (lambda (locals) (%cell-value cell)))

(define (%local distance)
  (case distance
    ((0) (lambda (locals) (car locals)))
    ((1) (lambda (locals) (cadr locals)))
    ((2) (lambda (locals) (car (cddr locals))))
    ((3) (lambda (locals) (cadr (cddr locals))))
    (else (lambda (locals) (car (%skip locals distance))))))

(define (%checked-local distance name)
  (lambda (locals)
    (let ((value (car (%skip locals distance))))
      (if (eq? value %no-value) (%undefined value name) value))))

(define (%set-local distance value)
  (lambda (locals) (set-car! (%skip locals distance) (value locals))))

(define (%set-global cell value)
  (lambda (locals) (set-car! cell (value locals))))

(define (%set-compiled store name value)
  (unless store (error "eval: cannot assign a constant of the compiled program:" name))
  (lambda (locals) (store (value locals))))

;;;; Control

(define (%if test consequent alternative)
  (lambda (locals) (if (test locals) (consequent locals) (alternative locals))))

(define (%or first second)
  (lambda (locals) (or (first locals) (second locals))))

(define (%sequence parts)
  (if (null? (cdr parts))
      (car parts)
      (let ((first (car parts)) (rest (%sequence (cdr parts))))
        (lambda (locals) (first locals) (rest locals)))))

(define (%let initialisers body)
  (if (null? initialisers)
      body
      (let ((value (car initialisers)) (rest (%let (cdr initialisers) body)))
        (lambda (locals) (rest (cons (value locals) locals))))))

(define (%letrec count body)
  (lambda (locals)
    (let extend ((count count) (locals locals))
      (if (eq? count 0)
          (body locals)
          (extend (%fx- count 1) (cons %no-value locals))))))

;;;; Records, whose primitives take constants that only the compiler can supply

(define (%record-primitive name)
  (case name
    ((%make-record) (lambda (key . fields) (%list->record key fields)))
    ((%record-ref)
     (lambda (record key index)
       (if (%record-of? record key) (%record-field record index) (%wrong-record record key))))
    ((%record-set!)
     (lambda (record key index value)
       (if (%record-of? record key)
           (%set-record-field! record index value)
           (%wrong-record record key))))
    (else (error "eval: cannot call the primitive" name))))
