;;; SRFI 14.

(import (scheme base) (scheme char) (scheme charset) (parts check))

(define (text set) (char-set->string set))
(define (set text) (string->char-set text))
(define (members set sample) (text (char-set-filter (lambda (c) (char-set-contains? set c)) (->char-set sample))))

(check "algebra"
  ((text (char-set-union (set "hare") (set "warren") (char-set #\x1F407))) "aehnrw🐇")
  ((text (char-set-intersection (set "hare") (set "warren") (set "ear"))) "aer")
  ((text (char-set-xor (set "abc") (set "bcd") (set "cde"))) "ace")
  ((call-with-values (lambda () (char-set-diff+intersection (set "abcd") (set "a") (set "dx")))
     (lambda sets (map text sets)))
   ("bc" "ad"))
  ((text (char-set-delete (char-set-adjoin (set "b") #\a #\c) #\b #\z)) "ac")
  ((map char-set-size (list char-set:full (char-set-complement (set "ab")) (char-set-union)))
   (1112064 1112062 0))
  ((map char->integer (char-set->list (ucs-range->char-set #xD7FF #xE001))) (#xD7FF #xE000))
  ((char-set-size (ucs-range->char-set #x10FFFE (expt 10 30) #t (set "a"))) 3)
  ((ucs-range->char-set 2 1) "ucs-range->char-set: the range ends before it starts:")
  ((list (char-set=) (char-set= (set "ab") (set "baa")) (char-set<= (set "a") (set "ab") (set "b")))
   (#t #t #f))
  ((= (char-set-hash (set "abc") 1000) (char-set-hash (ucs-range->char-set 97 100) 1000)) #t)
  ((char-set-union! (set "a") "b") "char-set-union!: expected a record of type char-set, got")
  ((list->char-set '(#\a 1)) "list->char-set: expected a character, got"))

(check "iteration"
  ((let ((letters (set "xba")))
     (do ((cursor (char-set-cursor letters) (char-set-cursor-next letters cursor))
          (seen '() (cons (char-set-ref letters cursor) seen)))
         ((end-of-char-set? cursor) seen)))
   (#\x #\b #\a))
  ((char-set-ref (set "") (char-set-cursor (set ""))) "char-set-ref: expected a cursor at a member of the set, got")
  ((text (char-set-map char-upcase (set "aAé"))) "AÉ")
  ((text (char-set-unfold null? car cdr '(#\q #\p) (set "z"))) "pqz")
  ((list (char-set-any digit-value (set "!57")) (char-set-every digit-value (set "157"))
         (char-set-every digit-value (set "1a")) (char-set-count char-numeric? char-set:hex-digit))
   (5 7 #f 10)))

(check "Unicode"
  ((map (lambda (class) (members class "\t\n !$5Aa\xA0;¿ǅλ٣€中\x378;🐇"))
        (list char-set:letter char-set:lower-case char-set:upper-case char-set:title-case char-set:digit
              char-set:punctuation char-set:symbol char-set:blank char-set:graphic char-set:iso-control))
   ("Aaǅλ中" "aλ" "A" "ǅ" "5٣" "!¿" "$€🐇" "\t \xA0;" "!$5Aa¿ǅλ٣€中🐇" "\t\n"))
  ((map char-set-size (list char-set:whitespace char-set:title-case)) (25 31)))
