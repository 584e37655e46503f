;;; The R7RS syntax that Chez lacks or defines differently, with parameters and features.

(library (shim syntax)
  (export case cond-expand define-record-type features let-syntax letrec-syntax make-parameter
          parameterize syntax-error syntax-rules)
  (import (except (chezscheme) case define-record-type let-syntax letrec-syntax make-parameter
                  parameterize syntax-error syntax-rules)
          (prefix (only (chezscheme) define-record-type let-syntax letrec-syntax make-parameter
                        parameterize syntax-rules)
                  chez:)
          (prefix (only (rnrs) case) rnrs:))

  ;; A sealed native record. compile.ss marks the types of the top level with "once".
  (define-syntax define-record-type
    (lambda (form)
      (define (expand definition generativity)
        (syntax-case definition ()
          ((type (make argument ...) is? (field . procedures) ...)
           (with-syntax (((native-field ...)
                          (map (lambda (spec)
                                 (syntax-case spec ()
                                   ((name get) #'(immutable name get))
                                   ((name get set) #'(mutable name get set))))
                               #'((field . procedures) ...)))
                         ((value ...)
                          (map (lambda (name)
                                 (find (lambda (x) (bound-identifier=? x name)) #'(argument ...)))
                               #'(field ...))))
             #`(begin
                 (chez:define-record-type (type make-native is?)
                   (sealed #t)
                   #,@generativity
                   (fields native-field ...))
                 (define (make argument ...) (make-native value ...)))))))
      (syntax-case form ()
        ((_ "once" . definition) (expand #'definition #'((nongenerative))))
        ((_ . definition) (expand #'definition '())))))

  (define-syntax case
    (lambda (form)
      (syntax-case form ()
        ((_ expression clause ...)
         #`(let ((key expression))
             (rnrs:case key
               #,@(map (lambda (clause)
                         (syntax-case clause (=>)
                           ((data => receiver) #'(data (receiver key)))
                           (_ clause)))
                       #'(clause ...))))))))

  ;; A custom ellipsis is replaced by the usual one, and the usual one is escaped.
  (define-syntax syntax-rules
    (lambda (form)
      (define (replace x ellipsis)
        (syntax-case x ()
          ((first . rest) (cons (replace #'first ellipsis) (replace #'rest ellipsis)))
          (#(item ...) (list->vector (replace #'(item ...) ellipsis)))
          (_ (cond ((not (identifier? x)) x)
                   ((bound-identifier=? x ellipsis) #'(... ...))
                   ((free-identifier=? x #'(... ...)) (list x x))
                   (else x)))))
      (syntax-case form ()
        ((_ ellipsis literals . rules)
         (identifier? #'ellipsis)
         #`(chez:syntax-rules literals . #,(replace #'rules #'ellipsis)))
        ((_ . rest) #'(chez:syntax-rules . rest)))))

  (define-syntax let-syntax
    (syntax-rules ()
      ((_ bindings body ...) (chez:let-syntax bindings (let () body ...)))))

  (define-syntax letrec-syntax
    (syntax-rules ()
      ((_ bindings body ...) (chez:letrec-syntax bindings (let () body ...)))))

  (define-syntax syntax-error
    (lambda (form)
      (syntax-case form ()
        ((_ message . irritants) (syntax-violation #f (datum message) #'irritants)))))

  (define-syntax feature-list
    (identifier-syntax '(r7rs chez exact-closed exact-complex ieee-float full-unicode ratios)))

  (define (features) feature-list)

  (define-syntax cond-expand
    (lambda (form)
      (define (holds? requirement)
        (if (symbol? requirement)
            (or (eq? requirement 'else) (memq requirement feature-list))
            (rnrs:case (car requirement)
              ((and) (for-all holds? (cdr requirement)))
              ((or) (exists holds? (cdr requirement)))
              ((not) (not (holds? (cadr requirement))))
              ((library) (guard (failure (else #f)) (environment (cadr requirement)))))))
      (syntax-case form ()
        ((_) #'(begin))
        ((_ (requirement body ...) clause ...)
         (if (holds? (datum requirement))
             #'(begin body ...)
             #'(cond-expand clause ...))))))

  ;; Chez would convert a parameter's old value again on restoring it, so converters are kept apart.
  (define converters #f)

  (define make-parameter
    (case-lambda
      ((value) (chez:make-parameter value))
      ((value converter)
       (let ((parameter (chez:make-parameter (converter value))))
         (unless converters
           (set! converters (make-weak-eq-hashtable)))
         (eq-hashtable-set! converters parameter converter)
         parameter))))

  (define (convert parameter value)
    (if converters
        ((eq-hashtable-ref converters parameter values) value)
        value))

  (define-syntax parameterize
    (lambda (form)
      (syntax-case form ()
        ((_ ((parameter value) ...) body ...)
         (with-syntax (((p ...) (generate-temporaries #'(parameter ...))))
           #'(let ((p parameter) ...)
               (chez:parameterize ((p (convert p value)) ...) body ...))))))))
