;;; Compiles an R7RS program with Chez Scheme:
;;;
;;;     scheme --script compile.ss LIBRARIES PROGRAM OUTPUT
;;;
;;; LIBRARIES is a writable copy of this folder. The program and its own .sld libraries are
;;; respelled as R6RS, then compiled whole, so the wrappers in shim/ are inlined or dropped.

(define-values (libraries program output) (apply values (command-line-arguments)))

(define (beside file name)
  (format "~a/~a" (path-parent file) name))

;;; Reading

(define spellings
  '(("#u8(" . "#vu8(") ("#\\null" . "#\\nul") ("#\\escape" . "#\\esc")))

;; Replaces the few tokens that Chez spells differently, except within strings and comments.
(define (respell text)
  (define end (string-length text))
  (define (at? i prefix)
    (let ((j (+ i (string-length prefix))))
      (and (<= j end) (string=? (substring text i j) prefix))))
  (define (after i closer escapes?)
    (cond ((>= i end) end)
          ((at? i closer) (+ i (string-length closer)))
          (else (after (+ i (if (and escapes? (at? i "\\")) 2 1)) closer escapes?))))
  (with-output-to-string
    (lambda ()
      (let scan ((i 0))
        (define (copy-to j)
          (display (substring text i (min j end)))
          (scan j))
        (cond ((>= i end))
              ((find (lambda (entry) (at? i (car entry))) spellings)
               => (lambda (entry)
                    (display (cdr entry))
                    (scan (+ i (string-length (car entry))))))
              ((at? i "#\\") (copy-to (+ i 3)))
              ((at? i "#|") (copy-to (after (+ i 2) "|#" #f)))
              ((at? i "|") (copy-to (after (+ i 1) "|" #f)))
              ((at? i "\"") (copy-to (after (+ i 1) "\"" #t)))
              ((at? i ";") (copy-to (after i "\n" #f)))
              (else (copy-to (+ i 1))))))))

(define (read-forms file)
  (let ((port (open-input-string (respell (call-with-input-file file get-string-all)))))
    (let loop ((forms '()))
      (let ((form (read port)))
        (if (eof-object? form)
            (reverse forms)
            (loop (cons form forms)))))))

(define (write-forms file forms)
  (with-output-to-file file
    (lambda ()
      (display "#!chezscheme\n")
      (parameterize ((print-graph #t))
        (for-each (lambda (form) (write form) (newline)) forms)))
    'replace))

;;; Bodies

(define (form? keyword x)
  (and (pair? x) (eq? (car x) keyword)))

(define (operands keyword forms)
  (apply append (map cdr (filter (lambda (x) (form? keyword x)) forms))))

(define (symbols-in x)
  (cond ((symbol? x) (list x))
        ((pair? x) (append (symbols-in (car x)) (symbols-in (cdr x))))
        (else '())))

(define (defined-names form)
  (case (and (pair? form) (car form))
    ((define define-syntax) (list (car (symbols-in (cadr form)))))
    ((define-values) (symbols-in (cadr form)))
    ((define-record-type)
     (append (list (cadr form) (car (symbols-in (caddr form))) (cadddr form))
             (symbols-in (map cdr (cddddr form)))))
    (else '())))

;; The definitions and expressions among FORMS, with `begin` and `include` spliced in.
(define (body-of forms file)
  (apply append
         (map (lambda (form)
                (case (and (pair? form) (car form))
                  ((import export) '())
                  ((begin) (body-of (cdr form) file))
                  ((include)
                   (body-of (map (lambda (name) (cons 'begin (read-forms (beside file name))))
                                 (cdr form))
                            file))
                  (else (list form))))
              forms)))

;; R6RS vectors do not evaluate to themselves, so those in expressions are quoted. The operands of
;; the body's own macros are left alone, since they may be matched as patterns.
(define (quote-vectors body)
  (define opaque
    (cons* 'quote 'syntax-rules
           (map cadr (filter (lambda (x) (form? 'define-syntax x)) body))))
  (define (each f x)
    (if (pair? x) (cons (f (car x)) (each f (cdr x))) x))
  (define (template x)
    (cond ((or (form? 'unquote x) (form? 'unquote-splicing x)) (each expression x))
          ((pair? x) (cons (template (car x)) (template (cdr x))))
          (else x)))
  (define (expression x)
    (cond ((vector? x) `',x)
          ((or (not (pair? x)) (memq (car x) opaque)) x)
          ((form? 'quasiquote x) (template x))
          (else (each expression x))))
  (map expression body))

;; R6RS forbids defining a name twice, so a second definition becomes an assignment. A record type
;; at the top level is made only once, which lets Chez treat it as a constant.
(define (translate-body body)
  (let loop ((body (quote-vectors body)) (seen '()))
    (if (null? body)
        '()
        (let* ((form (car body)) (names (defined-names form)))
          (cons (cond ((form? 'define-record-type form)
                       `(define-record-type "once" ,@(cdr form)))
                      ((not (and (form? 'define form) (memq (car names) seen))) form)
                      ((pair? (cadr form))
                       `(set! ,(car names) (lambda ,(cdadr form) ,@(cddr form))))
                      (else `(set! ,@(cdr form))))
                (loop (cdr body) (append names seen)))))))

;;; Imports and libraries

(define (library-name import-set)
  (if (and (pair? (cdr import-set)) (pair? (cadr import-set)))
      (library-name (cadr import-set))
      import-set))

;; R6RS also forbids defining an imported name, so those that BODY defines are left out.
(define (translate-imports forms body)
  (let ((defined (apply append (map defined-names body))))
    `(import ,@(map (lambda (import-set)
                      (translate-library! (library-name import-set))
                      (let ((imported (environment-symbols (environment import-set))))
                        `(except ,import-set ,@(filter (lambda (x) (memq x defined)) imported))))
                    (operands 'import forms)))))

(define (translate-library! name)
  (let ((source (beside program (format "~{~a~^/~}.sld" name)))
        (target (format "~a/~{~a~^/~}.sls" libraries name)))
    (when (and (file-exists? source) (not (member name (library-list))))
      (let* ((declarations (cddar (read-forms source)))
             (body (body-of declarations source)))
        (make-folders (path-parent target))
        (write-forms target
                     `((library ,name
                         (export ,@(map (lambda (x) (if (pair? x) `(rename ,(cdr x)) x))
                                        (operands 'export declarations)))
                         ,(translate-imports declarations body)
                         ,@(map as-definition (translate-body body)))))))))

;; An R6RS library has no expression before a definition.
(define (as-definition form)
  (if (or (form? 'define-record-type form) (pair? (defined-names form)))
      form
      `(define ,(gensym) (begin ,form #f))))

(define (make-folders path)
  (unless (file-exists? path)
    (make-folders (path-parent path))
    (mkdir path)))

;;; Compiling

(optimize-level 2)
(generate-inspector-information #f)
(generate-wpo-files #t)
(compile-imported-libraries #t)
(compile-file-message #f)
(library-directories libraries)
(source-directories (list "." (path-parent program)))

(let* ((forms (read-forms program))
       (body (body-of forms program))
       (translated (string-append output ".sps")))
  (write-forms translated (cons (translate-imports forms body) (translate-body body)))
  (compile-program translated)
  (compile-whole-program (string-append output ".wpo") output))
