;;; Interpreting a template. The whole text is made first, so a bad call writes nothing.

(define %help
  '("(format [port] template argument ...)  ; the port may be #t for the current one, or #f\n"
    "Each directive, in either case, stands for some text. Ports encode it as UTF-8.\n"
    "~a      the next argument, as display shows it\n"
    "~s      the next argument, as write shows it\n"
    "~w      the next argument, as write-shared shows it\n"
    "~y      the next argument, laid out over lines\n"
    "~c      the next argument, a character\n"
    "~d      the next argument, a number, in base 10\n"
    "~x      the same in base 16\n"
    "~o      the same in base 8\n"
    "~b      the same in base 2\n"
    "~w,df   a number or a string, padded to w columns, with d decimals; w and d are optional\n"
    "~?      the next two arguments, as a template and a list of its arguments\n"
    "~k      the same as ~?\n"
    "~%      a newline\n"
    "~&      a newline, unless this call has just given one\n"
    "~t      a tab\n"
    "~_      a space\n"
    "~~      a tilde\n"
    "~h      this text\n"))

(define (format first . rest)
  (define (text-of template arguments)
    (%string-concatenate (reverse (%add-formatted template arguments '()))))
  (cond ((string? first) (text-of first rest))
        ((not (or (boolean? first) (and (output-port? first) (textual-port? first))))
         (%wrong-type first "a string, a boolean or a textual output port"))
        ((null? rest) (%fail "there is no template after" first))
        ((not first) (text-of (car rest) (cdr rest)))
        (else (write-string (text-of (car rest) (cdr rest))
                            (if (eq? first #t) (current-output-port) first)))))

;; The text so far is a list of pieces, last first, none of them empty.
(define (%add-piece text pieces)
  (if (%fx= (string-length text) 0) pieces (cons text pieces)))

(define (%ends-line? pieces)
  (and (pair? pieces)
       (char=? (string-ref (car pieces) (%fx- (string-length (car pieces)) 1)) #\newline)))

(define (%field x width places)
  (%padded (cond ((string? x) x)
                 ((not (number? x)) (%wrong-type x "a number or a string"))
                 (places (%fixed x places))
                 (else (number->string x)))
           width
           #\space))

(define (%add-formatted template arguments pieces)
  (define size (string-length template))
  (define (char-at index)
    (if (%fx< index size)
        (char-downcase (string-ref template index))
        (%fail "the template ends inside a directive:" template)))
  (define (digits-end start)
    (if (char<=? #\0 (char-at start) #\9) (digits-end (%fx+ start 1)) start))
  (define (number-between start end) (string->number (substring template start end)))
  (define (next arguments)
    (if (pair? arguments) (car arguments) (%fail "too few arguments for" template)))
  (define (unknown start end)
    (%fail "no such directive:" (substring template (%fx- start 1) (%fx+ end 1))))

  (define (plain start arguments pieces)
    (let* ((tilde (%first-index (index start size) (char=? (string-ref template index) #\~)))
           (pieces (%add-piece (substring template start (or tilde size)) pieces)))
      (cond (tilde (directive (%fx+ tilde 1) arguments pieces))
            ((null? arguments) pieces)
            (else (%fail "too many arguments for" template)))))

  (define (directive index arguments pieces)
    (define (giving text) (plain (%fx+ index 1) arguments (%add-piece text pieces)))
    (define (using text) (plain (%fx+ index 1) (cdr arguments) (%add-piece text pieces)))
    (case (char-at index)
      ((#\a) (using (%text-by display (next arguments))))
      ((#\s) (using (%text-by write (next arguments))))
      ((#\w) (using (%text-by write-shared (next arguments))))
      ((#\y) (using (%pretty (next arguments))))
      ((#\c) (using (string (next arguments))))
      ((#\d) (using (number->string (next arguments) 10)))
      ((#\x) (using (number->string (next arguments) 16)))
      ((#\o) (using (number->string (next arguments) 8)))
      ((#\b) (using (number->string (next arguments) 2)))
      ((#\? #\k)
       (let* ((inner (next arguments)) (its-arguments (next (cdr arguments))))
         (%check-list its-arguments)
         (plain (%fx+ index 1) (cddr arguments) (%add-formatted inner its-arguments pieces))))
      ((#\%) (giving "\n"))
      ((#\&) (giving (if (%ends-line? pieces) "" "\n")))
      ((#\t) (giving "\t"))
      ((#\_) (giving " "))
      ((#\~) (giving "~"))
      ((#\h) (giving (%string-concatenate %help)))
      (else (fixed index arguments pieces))))

  (define (fixed start arguments pieces)
    (let* ((comma (digits-end start))
           (end (if (char=? (char-at comma) #\,) (digits-end (%fx+ comma 1)) comma))
           (places (and (%fx> end comma) (or (number-between (%fx+ comma 1) end) (unknown start end)))))
      (unless (char=? (char-at end) #\f) (unknown start end))
      (let ((text (%field (next arguments) (or (number-between start comma) 0) places)))
        (plain (%fx+ end 1) (cdr arguments) (%add-piece text pieces)))))

  (plain 0 arguments pieces))
