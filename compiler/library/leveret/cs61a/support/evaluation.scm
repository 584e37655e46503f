;;; `eval`, and macros that expand while the program runs.
;;;
;;; The expander is given only a form's *shape*, in which 0 stands for each number, string or other
;;; object, and 1 for each quoted list. It answers with a procedure of a frame and of the form's
;;; *parts*, a vector of every subform in the order of the text. So constants keep their identity, and
;;; all the forms of one shape, such as a macro's expansions in a loop, are compiled once.

(define (%evaluate form frame)
  (if (or (pair? form) (symbol? form))
      (let-values (((shape hash parts) (%take-apart form)))
        ((%code-for shape hash) frame parts))
      form))

(define (%evaluation) (%framed (lambda (frame) (lambda (form) (%evaluate form frame)))))

(define (%expand-in macro call frame)
  (%evaluate (apply (%transformer macro) (cdr call)) frame))

(define (%quoted-list? form)
  (and (eq? (car form) 'quote) (pair? (cdr form)) (pair? (cadr form)) (null? (cddr form))))

(define (%take-apart form)
  (define parts '())
  (define hash 0)
  (define (note! part code)
    (set! parts (cons part parts))
    (set! hash (%fx+ (%fx* hash 31) code)))
  (define (shape-of form in-template?)
    (note! form (if (symbol? form) (%eqv-hash form #f) 1))
    (cond ((not (pair? form)) (if (or (symbol? form) (null? form) (boolean? form)) form 0))
          ((and (not in-template?) (%quoted-list? form))
           (note! 'quote 2)
           (note! (cadr form) 3)
           '(quote 1))
          ((list? form)
           (let ((in-template? (or in-template? (eq? (car form) 'quasiquote))))
             (map (lambda (part) (shape-of part in-template?)) form)))
          (else (%malformed "malformed list" form))))
  (let ((shape (shape-of form #f)))
    (values shape hash (list->vector (reverse parts)))))

;;;; The code of recent shapes

(define %bucket-count 1024)
(define %most-shapes 4096)

(define %buckets #f)
(define %shape-count 0)

(define (%code-for shape hash)
  (let* ((index (%fxand hash (%fx- %bucket-count 1)))
         (known (and %buckets (assoc shape (vector-ref %buckets index)))))
    (if known
        (cdr known)
        (let ((code (%ask (list 'eval 0 shape))))
          (when (eq? %shape-count 0) (set! %buckets (make-vector %bucket-count '())))
          (set! %shape-count (remainder (+ %shape-count 1) %most-shapes))
          (vector-set! %buckets index (cons (cons shape code) (vector-ref %buckets index)))
          code))))
