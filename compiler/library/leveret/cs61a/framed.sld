;;; The built-ins that use the frame of their call. Each export takes that frame and gives the
;;; procedure. Those that are in `builtins.sld` too only pass it on, to a mu or to `eval`.

(define-library (leveret cs61a framed)
  (import (leveret core) (only (leveret host) %ask) (leveret cs61a support)
          (prefix (leveret cs61a builtins) plain:))
  (export (rename %apply-in apply) (rename %eval-in eval) (rename %filter-in filter)
          (rename %load-all-in load-all) (rename %load-in load) (rename %map-in map)
          (rename %reduce-in reduce))
  (begin
    (define-syntax define-framed
      (syntax-rules ()
        ((_ (binder frame) name clause ...)
         (define (binder frame)
           (define name (case-lambda clause ...))
           name))))

    (define-syntax define-passing
      (syntax-rules ()
        ((_ binder name plain)
         (define-framed (binder frame) name
           ((procedure items) (plain (%callable procedure frame) items))))))

    (define-passing %apply-in apply plain:apply)
    (define-passing %filter-in filter plain:filter)
    (define-passing %map-in map plain:map)
    (define-passing %reduce-in reduce plain:reduce)

    (define-framed (%eval-in frame) eval
      ((form) (%evaluate form frame)))

    (define-framed (%load-in frame) load
      ((name) (%load (%path-of name) frame #t))
      ((name quiet?) (%load (%path-of name) frame quiet?)))

    (define-framed (%load-all-in frame) load-all
      ((folder)
       (unless (string? folder) (%complain "load-all: expected a string, got " (%shown folder)))
       (let ((names (%folder-entries folder)))
         (unless names (%complain "load-all: cannot list the folder " (%shown folder)))
         (for-each (lambda (name)
                     (when (%source-name? name) (%load (string-append folder "/" name) frame #t)))
                   names))))

    (define (%source-name? name)
      (let ((size (string-length name)))
        (and (> size 4) (string=? (substring name (- size 4) size) ".scm"))))

    ;; The extension is tried first, since `leveret build` gives an executable the name without it.
    (define (%path-of name)
      (let ((path (cond ((symbol? name) (symbol->string name))
                        ((string? name) name)
                        (else (%complain "load: expected a symbol or a string, got " (%shown name))))))
        (if (%file-exists? (string-append path ".scm")) (string-append path ".scm") path)))

    (define (%load path frame quiet?)
      (let ((range (%ask (list 'open path))))
        (do ((form (car range) (+ form 1)))
            ((= form (cadr range)))
          (unless quiet? (%put-values (list "scm>" (%ask (list 'text form))) "\n"))
          (%reporting-errors
           (lambda ()
             (let ((value ((%ask (list 'form-in-frame form (not frame))) frame)))
               (unless quiet? (%show-value value))))))
        (%put-values '() "\n")))))
