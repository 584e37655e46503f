;;; Character classes and case. ASCII is handled inline, the rest by the runtime's Unicode tables.

(define-library (scheme char)
  (import (leveret core))
  (export char-alphabetic? char-ci<=? char-ci<? char-ci=? char-ci>=? char-ci>? char-downcase
          char-foldcase char-lower-case? char-numeric? char-upcase char-upper-case?
          char-whitespace? digit-value string-ci<=? string-ci<? string-ci=? string-ci>=?
          string-ci>? string-downcase string-foldcase string-upcase)
  (begin
    (define (ascii? char) (char<=? char #\delete))
    (define (between? low char high) (and (char<=? low char) (char<=? char high)))
    (define (shift char distance) (%integer->char (%fx+ (char->integer char) distance)))

    (define (char-upper-case? char)
      (if (ascii? char) (between? #\A char #\Z) (%char-upper-case? char)))

    (define (char-lower-case? char)
      (if (ascii? char) (between? #\a char #\z) (%char-lower-case? char)))

    (define (char-alphabetic? char)
      (if (ascii? char)
          (or (between? #\a char #\z) (between? #\A char #\Z))
          (%char-alphabetic? char)))

    (define (char-whitespace? char)
      (if (ascii? char)
          (or (eq? char #\space) (between? #\tab char #\return))
          (%char-whitespace? char)))

    (define (char-numeric? char)
      (if (ascii? char) (between? #\0 char #\9) (%fx>= (%char-digit char) 0)))

    (define (digit-value char)
      (if (ascii? char)
          (and (between? #\0 char #\9) (%fx- (char->integer char) (char->integer #\0)))
          (let ((value (%char-digit char)))
            (and (%fx>= value 0) value))))

    (define (char-upcase char)
      (cond ((between? #\a char #\z) (shift char -32))
            ((ascii? char) char)
            (else (%char-upcase char))))

    (define (char-downcase char)
      (cond ((between? #\A char #\Z) (shift char 32))
            ((ascii? char) char)
            (else (%char-downcase char))))

    (define (char-foldcase char)
      (cond ((between? #\A char #\Z) (shift char 32))
            ((ascii? char) char)
            (else (%char-foldcase char))))

    ;; The range is SRFI 13's.
    (define-syntax define-string-case
      (syntax-rules ()
        ((_ name convert)
         (define name
           (case-lambda
             ((text) (convert text))
             ((text start) (convert (string-copy text start)))
             ((text start end) (convert (substring text start end))))))))

    (define-string-case string-upcase %string-upcase)
    (define-string-case string-downcase %string-downcase)
    (define (string-foldcase text) (%string-foldcase text))

    (%define-comparison (char-ci=? a b) (char=? (char-foldcase a) (char-foldcase b)))
    (%define-comparison (char-ci<? a b) (char<? (char-foldcase a) (char-foldcase b)))
    (%define-comparison (char-ci>? a b) (char>? (char-foldcase a) (char-foldcase b)))
    (%define-comparison (char-ci<=? a b) (char<=? (char-foldcase a) (char-foldcase b)))
    (%define-comparison (char-ci>=? a b) (char>=? (char-foldcase a) (char-foldcase b)))

    (%define-comparison (string-ci=? a b) (%fx= (%string-compare-folded a b) 0))
    (%define-comparison (string-ci<? a b) (%fx< (%string-compare-folded a b) 0))
    (%define-comparison (string-ci>? a b) (%fx> (%string-compare-folded a b) 0))
    (%define-comparison (string-ci<=? a b) (%fx<= (%string-compare-folded a b) 0))
    (%define-comparison (string-ci>=? a b) (%fx>= (%string-compare-folded a b) 0))))
