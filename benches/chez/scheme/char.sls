;;; The R7RS library (scheme char), for Chez Scheme.

(library (scheme char)
  (export char-alphabetic? char-ci<=? char-ci<? char-ci=? char-ci>=? char-ci>? char-downcase
          char-foldcase char-lower-case? char-numeric? char-upcase char-upper-case? char-whitespace?
          digit-value string-ci<=? string-ci<? string-ci=? string-ci>=? string-ci>? string-downcase
          string-foldcase string-upcase)
  (import (chezscheme))

  (define (digit? c) (eq? (char-general-category c) 'Nd))

  ;; Unicode's digits come in runs of ten, each starting with its zero.
  (define (digit-value c)
    (cond ((char<=? #\0 c #\9) (char- c #\0))
          ((and (char>? c #\delete) (digit? c))
           (do ((code (- (char->integer c) 1) (- code 1)) (count 0 (+ count 1)))
               ((not (digit? (integer->char code))) (mod count 10))))
          (else #f))))
