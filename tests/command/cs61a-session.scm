#!cs61a
;;; What the REPL shows, errors above all.

(define Greeting "tab\t\/ \u03bb \ud83d\ude00 \q") ; expect greeting
greeting                                  ; expect "tab\t/ λ 😀 \\q"
(define slow (delay (begin (print "working") 5))) ; expect slow
(force slow)
; expect working ; Error: result of forcing a promise should be a pair or nil, but was 5
slow                                      ; expect #[promise (unforced)]
(force slow)                              ; expect working ; Error
(cons-stream 'head (car nil))             ; expect (head . #[promise (not forced)])
(cdr-stream '(1 2))                       ; expect Error: argument 0 of cdr-stream has wrong type (Pair)

missing                                   ; expect Error: unknown identifier: missing
(set! missing 1)                          ; expect Error: unknown identifier: missing
(1 2)                                     ; expect Error: int is not callable: 1
((lambda (a) a))
; expect Error: Incorrect number of arguments to function call: expected 1 argument, got 0
(eval '((lambda (a . b) a)))
; expect Error: Incorrect number of arguments to function call: expected at least 1 argument, got 0
(< 1 2 3)       ; expect Error: incorrect number of arguments: #[<]: expected 2 arguments, got 3
(car nil)                                 ; expect Error: argument 0 of car has wrong type (nil)
(map car 'a)                              ; expect Error: argument 1 of map has wrong type (symbol)
(length (cons-stream 1 nil))              ; expect Error: argument 0 of length has wrong type (Pair)
(reduce + nil)                            ; expect Error: argument 1 of reduce has wrong type (nil)
(+ 1 'a)                                  ; expect Error: operand 1 (a) is not a number
(* 1 2 "c")                               ; expect Error: operand 2 ("c") is not a number
(> 'a 1)                                  ; expect Error: operand 0 (a) is not a number
(/ 1 0.0)                                 ; expect Error: division by zero
(modulo 1 0)                              ; expect Error: division by zero
(sqrt -1)                                 ; expect Error: math domain error
(log 0)                                   ; expect Error: math domain error
(floor +inf)                              ; expect Error: cannot convert inf to an integer
(cons 1 2)        ; expect Error: cdr can only be a pair, nil, or a promise but was 2
(append '(1) 4)   ; expect Error: cdr can only be a pair, nil, or a promise but was 4
(set-cdr! (list 1) (mu () 1))             ; expect Error
(error "stop")                            ; expect Error: "stop"
(rgb 2 0 0)                               ; expect Error: Illegal color intensity in (2 0 0)
(color "nonesuch")                        ; expect Error: unknown color: "nonesuch"
(forward +nan)                            ; expect Error: forward: nan is out of the turtle's range

(if)                                      ; expect Error: too few operands in form: (if)
(eval '(quote 1 2.5))                     ; expect Error: too many operands in form: (quote 1 2.5)
(let ((a 1) (a 2)) a)                     ; expect Error: duplicate symbol: a
(define nil 1)                            ; expect Error: non-symbol: ()
(lambda ((variadic a) b) a)  ; expect Error: a variadic parameter must be last: (variadic a)
(cond (#f 1) (else 2) (#t 3))             ; expect Error: else must be last: (else 2)
`(1 ,@2)                                  ; expect Error: unquote-splicing used on non-list: 2
`,@nil                                    ; expect Error
(eval (cons-stream 'list nil))            ; expect Error

(define ring (list 1))                    ; expect ring
(begin (set-cdr! ring ring) ring)         ; expect Error: cannot print a list that contains itself
(string-append "a" 1.5 '(b "c"))          ; expect "a1.5(b \"c\")"
(list (eqv? 2 2.0) (eqv? 'a 'a))          ; expect (#f #t)

;; Whatever is defined later reaches the code that came before.
(define (first items) (car items))        ; expect first
(define-macro (car form) (list 'quote form)) ; expect car
(first 1)                                 ; expect items
