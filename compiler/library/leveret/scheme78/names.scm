;;; Symbols as sequences of characters. A character is a symbol of one letter, or its code.

;; The runtime interns every symbol. One that must differ from all others has this character and a
;; serial number after the name that it prints.
(define hidden-mark #\xE000)
(define serial 0)
(define serial-step 1)

;; So that no symbol made while compiling can be made again when the program runs.
(define (%run-early!) (set! serial-step -1))

(define (uninterned name)
  (set! serial (+ serial serial-step))
  (string->symbol (string-append name (string hidden-mark) (number->string serial))))

(define (interned name)
  (if (string=? name "NIL") '() (string->symbol name)))

(define (print-name symbol)
  (if (null? symbol)
      "NIL"
      (let ((name (symbol->string symbol)))
        (let loop ((index (%fx- (string-length name) 1)))
          (cond ((%fx< index 0) name)
                ((eq? (string-ref name index) hidden-mark) (substring name 0 index))
                (else (loop (%fx- index 1))))))))

(define gensym-letter "G")
(define gensym-count 0)

(define GENSYM
  (case-lambda
    (()
     (set! gensym-count (+ gensym-count 1))
     (let ((digits (number->string gensym-count)))
       (uninterned (string-append gensym-letter
                                  (make-string (max 0 (- 4 (string-length digits))) #\0)
                                  digits))))
    ((start)
     (if (exact-integer? start)
         (set! gensym-count (- start 1))
         (set! gensym-letter (string (%character start))))
     (GENSYM))))

;;;; Characters

(define (%character x)
  (let ((name (and (symbol? x) (print-name x))))
    (cond ((%fixnum? x) (integer->char x))
          ((and name (%fx> (string-length name) 0)) (string-ref name 0))
          (else (%wrong-type x "a character or its code")))))

(define (letter character) (string->symbol (string character)))

(define (%characters->string characters)
  (let ((text (make-string (length characters))))
    (do ((rest characters (cdr rest))
         (index 0 (%fx+ index 1)))
        ((null? rest) text)
      (string-set! text index (%character (car rest))))))

(define (INTERN symbol) (interned (print-name symbol)))
(define (IMPLODE characters) (interned (%characters->string characters)))
(define (MAKNAM characters) (uninterned (%characters->string characters)))
(define (READLIST characters) (%read-datum (open-input-string (%characters->string characters)) #f))

(define (EXPLODE x) (map letter (string->list (printed x #t))))
(define (EXPLODEC x) (map letter (string->list (printed x #f))))
(define (EXPLODEN x) (map char->integer (string->list (printed x #f))))
(define (FLATSIZE x) (string-length (printed x #t)))
(define (FLATC x) (string-length (printed x #f)))

(define (ASCII code) (letter (integer->char code)))

;; Counts from 1, and gives NIL outside the name.
(define (GETCHAR symbol position)
  (let ((name (print-name symbol)))
    (if (<= 1 position (string-length name)) (letter (string-ref name (- position 1))) '())))

(define (ALPHALESSP a b) (truth (string<? (print-name a) (print-name b))))
(define (SAMEPNAMEP a b) (truth (string=? (print-name a) (print-name b))))
