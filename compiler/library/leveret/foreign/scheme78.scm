;;; The 1978 dialect has no strings and no booleans: it has symbols, T and NIL.

(define (%nil->false x) (and (not (%null? x)) x))
(define (%false->nil x) (or x '()))

(define (%truth->boolean x) (not (%null? x)))
(define (%boolean->truth x) (if x 'T '()))

(define (%symbol->text x) (if (%null? x) "NIL" (%symbol->string x)))
(define (%text->symbol text) (if (and text (not (%string=? text "NIL"))) (%string->symbol text) '()))
