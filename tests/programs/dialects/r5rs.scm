#!/usr/bin/env -S leveret run
#!r5rs
;;; Symbols fold and digits may be unknown: in the source, in what it includes, and at run time.

(DEFINE (Show . Items) (Write items) (NEWLINE))
(define (parse text) (read (open-input-string text)))

(include "parts/shouted.inc")

(show 'MixedCase (eq? 'abc 'ABC) (symbol->string 'Tail) "Kept" #\A (LOUD-HALF 5#))
(show 7# 1.5## 12#.# .5# 1#/4 1/4# #e25# #x1# 3#e1 1#+2#i)
(show (map string->number '("4#" "#" "#4" "4#5" "4#.5" ".#" "4.#5" "4/#")))
(show (parse "(Hello |World| 6#.# #\\Q #\\SPACE)") (parse "#!no-fold-case Hello"))
(show (string->symbol "Upper") (string->symbol "8#") (eq? 'Straẞe (parse "Straẞe")))
