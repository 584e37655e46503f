;;; Printing in MacLISP's notation.

;;;; Atoms

;; Whether the reader would take a symbol with this character in it for something else.
(define (needs-bars? character)
  (or (ends-token? character)
      (memq character '(#\| #\@))
      (char<? character #\space)
      (not (string=? (upper-case character) (string character)))))

(define (symbol-notation name)
  (define (escaping specials)
    (define (escaped character)
      (if (memq character specials) (string #\/ character) (string character)))
    (%string-concatenate (map escaped (string->list name))))
  (if (or (member name '("" "."))
          (token->number name)
          (memq #t (map (lambda (character) (and (needs-bars? character) #t)) (string->list name))))
      (string-append "|" (escaping '(#\/ #\|)) "|")
      (escaping '(#\/))))

;; Always with a point, which tells it from an integer.
(define (float-notation x)
  (let* ((text (number->string x))
         (characters (string->list text))
         (exponent (memq #\e characters)))
    (if exponent
        (string-append (substring text 0 (- (string-length text) (length exponent)))
                       (if (memq #\. characters) "E" ".0E")
                       (list->string (DELQ #\+ (cdr exponent))))
        text)))

(define (atom-notation x readable?)
  (cond ((or (symbol? x) (null? x))
         (if readable? (symbol-notation (print-name x)) (print-name x)))
        ((%flonum? x) (float-notation x))
        ((number? x) (number->string x))
        ((procedure? x) (%describe-opaque "#<PROCEDURE" (%procedure-name x)))
        ((array? x) (%describe-opaque "#<ARRAY" (printed (%sizes-of x) #f)))
        ((%process? x) "#<PROCESS>")
        ((string? x) x)
        (else "#<OBJECT>")))

;;;; Any object

;; Gives the text to `put` in pieces. `budget` is the most objects to show, or #f.
(define (put-object x readable? budget put)
  (define (spent?) (and budget (%fx<= budget 0)))
  (define (put-part x)
    (when budget (set! budget (%fx- budget 1)))
    (cond ((pair? x) (put-items x "(" " " ")"))
          ((hunk? x) (put-items (%hunk->list x) "(" " . " " .)"))
          (else (put (atom-notation x readable?)))))
  (define (put-items items before gap closing)
    (put before)
    (cond ((spent?) (put "...)"))
          (else (put-part (car items))
                (cond ((pair? (cdr items)) (put-items (cdr items) gap gap closing))
                      ((null? (cdr items)) (put closing))
                      (else (put " . ") (put-part (cdr items)) (put closing))))))
  (put-part x))

;; What contains itself is cut short.
(define (budget-for x) (and (%cyclic? x) 100))

(define (printed-within x readable? budget)
  (let ((port (open-output-string)))
    (put-object x readable? budget (lambda (text) (write-string text port)))
    (get-output-string port)))

(define (printed x readable?) (printed-within x readable? (budget-for x)))

;; A definition, so that the instance which runs macros has it too.
(define %reports-are-in-dialect
  (%use-irritant-writer! (lambda (x port) (write-string (printed-within x #t 60) port))))

;;;; The terminal

(define mid-line? #f)

(define (emit text)
  (unless (%fx= (string-length text) 0)
    (set! mid-line? (not (eq? (string-ref text (%fx- (string-length text) 1)) #\newline)))
    (write-string text %standard-output)))

(define (emit-object x readable?) (put-object x readable? (budget-for x) emit))

(define (%check-terminal file)
  (unless (memq file '(T ()))
    (%wrong-type file "T or NIL, for the terminal")))

(define-syntax define-output
  (syntax-rules ()
    ((_ (name argument ...) action ... result)
     (define name
       (case-lambda
         ((argument ...) action ... result)
         ((argument ... file) (%check-terminal file) (name argument ...)))))))

(define-output (PRINT x) (emit "\n") (emit-object x #t) (emit " ") 'T)
(define-output (PRIN1 x) (emit-object x #t) 'T)
(define-output (PRINC x) (emit-object x #f) 'T)
(define-output (TERPRI) (emit "\n") '())
(define-output (TYO code) (emit (string (integer->char code))) 'T)

;; Shows a value at the REPL.
(define (%echo x)
  (when mid-line? (emit "\n"))
  (emit-object x #t)
  (emit "\n")
  (%unspecified))

;;;; Pretty printing

(define line-width 79)

;; Every object takes a column, so a larger one need not be printed to know that it is too wide.
(define (fits? x column)
  (<= (+ column (string-length (printed-within x #t line-width))) line-width))

(define (emit-indented x column)
  (define (emit-each items column)
    (emit-indented (car items) column)
    (for-each (lambda (item)
                (emit (string-append "\n" (make-string column #\space)))
                (emit-indented item column))
              (cdr items))
    (emit ")"))
  (if (or (not (pair? x)) (not (list? x)) (fits? x column))
      (emit-object x #t)
      (let* ((head (and (symbol? (car x)) (pair? (cdr x)) (printed (car x) #t)))
             (hanging (and head (+ column (string-length head) 2))))
        (cond ((and head (<= hanging (quotient line-width 2)))
               (emit (string-append "(" head " "))
               (emit-each (cdr x) hanging))
              (else (emit "(")
                    (emit-each x (+ column 1)))))))

(define (SPRINTER x)
  (emit "\n")
  (if (budget-for x) (emit-object x #t) (emit-indented x 0))
  (emit "\n")
  'T)
