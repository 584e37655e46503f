;;; Extends one of Chez's procedures without slowing the calls that it already handles.

(library (shim extend)
  (export define-extended define-ranged)
  (import (chezscheme))

  ;; NAME is NATIVE in a call with COUNT arguments, where Chez can open-code it as usual. With any
  ;; other number it takes the `case-lambda` CLAUSEs.
  (define-syntax define-extended
    (lambda (form)
      (syntax-case form ()
        ((_ name (native count) clause ...)
         (with-syntax (((x ...) (generate-temporaries (iota (datum count)))))
           #'(begin
               (define general (case-lambda ((x ...) (native x ...)) clause ...))
               (define-syntax name
                 (lambda (use)
                   (syntax-case use ()
                     ((_ x ...) #'(native x ...))
                     ((_ . arguments) #'(general . arguments))
                     (_ #'general))))))))))

  ;; NAME takes an optional START and END after its other arguments. END defaults to SIZE.
  (define-syntax define-ranged
    (lambda (form)
      (syntax-case form ()
        ((_ (name x ... (start end size)) #f body ...)
         #'(define name
             (case-lambda
               ((x ...) (name x ... 0 size))
               ((x ... start) (name x ... start size))
               ((x ... start end) body ...))))
        ((_ (name x ... (start end size)) native body ...)
         #`(begin
             (define (ranged x ... start end) body ...)
             (define-extended name (native #,(length #'(x ...)))
               ((x ... start) (ranged x ... start size))
               ((x ... start end) (ranged x ... start end)))))))))
