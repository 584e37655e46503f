;;; Reading MacLISP's notation, as compiler/reader/src/scheme78.rs does for source.

(define (blank? character)
  (or (%char-whitespace? character) (memq character '(#\xFEFF #\x200B #\x1A))))

(define (ends-token? character)
  (or (blank? character)
      (memq character '(#\( #\) #\[ #\] #\" #\; #\' #\` #\, #\x2022 #\x2261 #\x16))))

(define (upper-case character) (%string-upcase (string character)))

(define (%malformed problem . irritants) (%raise-blaming 'read problem irritants))

;;;; Tokens

;; Of what R7RS takes for a number, only integers and decimals are.
(define (token->number token)
  (define (numeric? character)
    (or (char<=? #\0 character #\9) (memq character '(#\+ #\- #\. #\E))))
  (let ((last (%fx- (string-length token) 1)))
    (and (not (memq #f (map numeric? (string->list token))))
         (string->number token)
         (string->number (if (eq? (string-ref token last) #\.) (substring token 0 last) token)))))

;; Gives #f for a dot.
(define (%read-token port)
  (let ((name (open-output-string)))
    (let loop ((is-escaped? #f) (is-first? #t))
      (let ((character (peek-char port)))
        (cond ((or (eof-object? character) (ends-token? character))
               (let ((token (get-output-string name)))
                 (cond (is-escaped? (interned token))
                       ((string=? token ".") #f)
                       (else (or (token->number token) (interned token))))))
              (else
               (read-char port)
               (case character
                 ((#\|) (%read-between-bars port name))
                 ((#\/) (let ((next (peek-char port)))
                          (write-char (if (or (eof-object? next) (and is-first? (blank? next)))
                                          #\/
                                          (read-char port))
                                      name)))
                 (else (write-string (upper-case character) name)))
               (loop (or is-escaped? (memq character '(#\| #\/))) #f)))))))

(define (%read-between-bars port name)
  (let ((character (read-char port)))
    (cond ((eof-object? character) (%malformed "the input ends inside a symbol"))
          ((not (eq? character #\|))
           (let ((escapes? (and (eq? character #\/) (memq (peek-char port) '(#\| #\/)))))
             (write-char (if escapes? (read-char port) character) name)
             (%read-between-bars port name))))))

;;;; Data

;; The next character that is neither blank nor in a comment, which stays unread.
(define (%next-mark port)
  (let ((character (peek-char port)))
    (cond ((eof-object? character) character)
          ((blank? character) (read-char port) (%next-mark port))
          ((eq? character #\;) (read-line port) (%next-mark port))
          (else character))))

;; `templates` are the marks of the unquoting quotes around it. Gives #f for a dot.
(define (%read-part port templates)
  (define (prefixed name templates)
    (read-char port)
    (list name (%read-required port templates)))
  (define (hole name)
    (if (null? templates)
        (%malformed "a comma is outside any unquoting quote")
        (list name (%read-required port (cdr templates)))))
  (let ((mark (%next-mark port)))
    (case mark
      ((#\() (read-char port) (%read-items port templates '()))
      ((#\) #\[ #\]) (%malformed "unexpected character:" (letter (read-char port))))
      ((#\') (prefixed 'QUOTE templates))
      ((#\x2022 #\x16) (prefixed 'FLUID templates))
      ((#\x2261) (prefixed 'STATIC templates))
      ((#\" #\`) (prefixed 'QUASIQUOTE (cons mark templates)))
      ((#\,) (read-char port)
             (hole (if (and (eq? (peek-char port) #\@) (read-char port)) 'UNQUOTE-SPLICING 'UNQUOTE)))
      (else (cond ((eof-object? mark) (%malformed "the input ends inside a datum"))
                  ((and (eq? mark #\@) (eq? (CAR templates) #\"))
                   (read-char port)
                   (hole 'UNQUOTE-SPLICING))
                  (else (%read-token port)))))))

(define (%read-required port templates)
  (or (%read-part port templates) (%malformed "misplaced dot")))

(define (%read-items port templates backwards)
  (define (closed?) (and (eq? (%next-mark port) #\)) (read-char port)))
  (if (closed?)
      (NREVERSE backwards)
      (let ((item (%read-part port templates)))
        (if item
            (%read-items port templates (cons item backwards))
            (let ((tail (and (pair? backwards) (%read-required port templates))))
              (if (and tail (closed?)) (NRECONC backwards tail) (%malformed "misplaced dot")))))))

;; `at-end` is the value for the end of the input, or #f to make that an error.
(define (%read-datum port at-end)
  (if (eof-object? (%next-mark port))
      (%end-of-input port at-end)
      (%read-required port '())))

(define (%end-of-input port at-end)
  (read-char port)
  (or at-end (%malformed "end of input")))

(define (%read-character convert at-end)
  (if (eof-object? (peek-char %standard-input))
      (%end-of-input %standard-input at-end)
      (%answering-for (convert (read-char %standard-input)))))

(define-syntax define-input
  (syntax-rules ()
    ((_ (name at-end) action)
     (define name
       (case-lambda
         (() (let ((at-end #f)) action))
         ((at-end) action)
         ((file at-end) (%check-terminal file) action))))))

(define-input (READ at-end) (%read-datum %standard-input at-end))
(define-input (READCH at-end) (%read-character letter at-end))
(define-input (TYI at-end) (%read-character char->integer at-end))
