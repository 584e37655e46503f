;;; `eval`, `load`, and their environments, which are the expander's and known here by number.

(define-record-type <environment>
  (%numbered-environment number)
  %numbered-environment?
  (number %numbered-environment-number))

(define (%environment-number x)
  (if (%numbered-environment? x)
      (%numbered-environment-number x)
      (%wrong-type x "an environment")))

(define (%importing sets definable?)
  (%numbered-environment (%ask (list 'environment definable? sets))))

(define %interaction (%numbered-environment 0))
(define (interaction-environment) %interaction)

(define (environment . sets) (%importing sets #f))

(define (%check-report-version version)
  (unless (eqv? version 5) (%wrong-type version "the version 5")))

(define (scheme-report-environment version)
  (%check-report-version version)
  (%importing '((scheme r5rs)) #t))

(define (null-environment version)
  (%check-report-version version)
  (%importing '((only (scheme base)
                      and begin case cond define define-syntax do else => if lambda let let*
                      let-syntax letrec letrec-syntax or quasiquote quote set! syntax-rules
                      unquote unquote-splicing ... _)
                (only (scheme lazy) delay))
              #t))

;; Both call the thunk themselves, so that an error in the code is not blamed on them.
(define eval
  (case-lambda
    ((form) (eval form (interaction-environment)))
    ((form environment) ((%answer (list 'eval (%environment-number environment) form))))))

(define load
  (case-lambda
    ((path) (load path (interaction-environment)))
    ((path environment)
     (%check-string path)
     (let* ((number (%environment-number environment))
            (range (%ask (list 'open path))))
       (do ((form (car range) (+ form 1)))
           ((= form (cadr range)))
         ((%answer (list 'form number form))))))))
