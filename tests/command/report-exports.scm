;;; The names that R7RS-small gives each of its libraries, after the library's name.

((scheme base)
 ;; Syntax
 ... => _ else quote quasiquote unquote unquote-splicing lambda if set! include include-ci
 cond case and or when unless cond-expand let let* letrec letrec* let-values let*-values begin do
 parameterize guard let-syntax letrec-syntax syntax-rules syntax-error
 define define-values define-syntax define-record-type
 ;; Equivalence, booleans and symbols
 eq? eqv? equal? not boolean? boolean=? symbol? symbol=? symbol->string string->symbol
 ;; Numbers
 number? complex? real? rational? integer? exact? inexact? exact-integer? = < > <= >=
 zero? positive? negative? odd? even? max min + * - / abs floor/ floor-quotient floor-remainder
 truncate/ truncate-quotient truncate-remainder quotient remainder modulo gcd lcm
 numerator denominator floor ceiling truncate round rationalize square exact-integer-sqrt expt
 exact inexact number->string string->number
 ;; Lists
 pair? cons car cdr set-car! set-cdr! caar cadr cdar cddr null? list? make-list list length append
 reverse list-tail list-ref list-set! memq memv member assq assv assoc list-copy
 ;; Characters and strings
 char? char=? char<? char>? char<=? char>=? char->integer integer->char
 string? make-string string string-length string-ref string-set! string=? string<? string>?
 string<=? string>=? substring string-append string->list list->string string-copy string-copy!
 string-fill!
 ;; Vectors and bytevectors
 vector? make-vector vector vector-length vector-ref vector-set! vector->list list->vector
 vector->string string->vector vector-copy vector-copy! vector-append vector-fill!
 bytevector? make-bytevector bytevector bytevector-length bytevector-u8-ref bytevector-u8-set!
 bytevector-copy bytevector-copy! bytevector-append utf8->string string->utf8
 ;; Control and exceptions
 procedure? apply map string-map vector-map for-each string-for-each vector-for-each
 call-with-current-continuation call/cc values call-with-values dynamic-wind make-parameter
 with-exception-handler raise raise-continuable error error-object? error-object-message
 error-object-irritants read-error? file-error?
 ;; Ports and the system
 call-with-port input-port? output-port? textual-port? binary-port? port? input-port-open?
 output-port-open? current-input-port current-output-port current-error-port close-port
 close-input-port close-output-port open-input-string open-output-string get-output-string
 open-input-bytevector open-output-bytevector get-output-bytevector
 read-char peek-char read-line eof-object? eof-object char-ready? read-string read-u8 peek-u8
 u8-ready? read-bytevector read-bytevector! newline write-char write-string write-u8
 write-bytevector flush-output-port features)

((scheme case-lambda) case-lambda)

((scheme char)
 char-alphabetic? char-numeric? char-whitespace? char-upper-case? char-lower-case? digit-value
 char-upcase char-downcase char-foldcase string-upcase string-downcase string-foldcase
 char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=?
 string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?)

((scheme complex) make-rectangular make-polar real-part imag-part magnitude angle)

((scheme cxr)
 caaar caadr cadar caddr cdaar cdadr cddar cdddr
 caaaar caaadr caadar caaddr cadaar cadadr caddar cadddr
 cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr)

((scheme eval) environment eval)

((scheme file)
 call-with-input-file call-with-output-file with-input-from-file with-output-to-file
 open-input-file open-binary-input-file open-output-file open-binary-output-file
 file-exists? delete-file)

((scheme inexact) finite? infinite? nan? exp log sin cos tan asin acos atan sqrt)

((scheme lazy) delay delay-force force promise? make-promise)

((scheme load) load)

((scheme process-context)
 command-line exit emergency-exit get-environment-variable get-environment-variables)

((scheme read) read)

((scheme repl) interaction-environment)

((scheme time) current-second current-jiffy jiffies-per-second)

((scheme write) write write-shared write-simple display)

((scheme r5rs)
 ;; R5RS's macros cannot be written without these, though the report's list leaves them out.
 syntax-rules ... => _ else unquote unquote-splicing
 ;; Syntax
 quote quasiquote lambda if set! cond case and or let let* letrec begin do delay
 let-syntax letrec-syntax define define-syntax
 ;; Equivalence, booleans and symbols
 eq? eqv? equal? not boolean? symbol? symbol->string string->symbol
 ;; Numbers
 number? complex? real? rational? integer? exact? inexact? = < > <= >= zero? positive? negative?
 odd? even? max min + * - / abs quotient remainder modulo gcd lcm numerator denominator
 floor ceiling truncate round rationalize exp log sin cos tan asin acos atan sqrt expt
 make-rectangular make-polar real-part imag-part magnitude angle exact->inexact inexact->exact
 number->string string->number
 ;; Lists
 pair? cons car cdr set-car! set-cdr! caar cadr cdar cddr
 caaar caadr cadar caddr cdaar cdadr cddar cdddr
 caaaar caaadr caadar caaddr cadaar cadadr caddar cadddr
 cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr
 null? list? list length append reverse list-tail list-ref memq memv member assq assv assoc
 ;; Characters, strings and vectors
 char? char=? char<? char>? char<=? char>=? char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=?
 char-alphabetic? char-numeric? char-whitespace? char-upper-case? char-lower-case?
 char->integer integer->char char-upcase char-downcase
 string? make-string string string-length string-ref string-set!
 string=? string<? string>? string<=? string>=?
 string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?
 substring string-append string->list list->string string-copy string-fill!
 vector? make-vector vector vector-length vector-ref vector-set! vector->list list->vector
 vector-fill!
 ;; Control and evaluation
 procedure? apply map for-each force call-with-current-continuation values call-with-values
 dynamic-wind eval scheme-report-environment null-environment interaction-environment load
 ;; Ports
 call-with-input-file call-with-output-file input-port? output-port? current-input-port
 current-output-port with-input-from-file with-output-to-file open-input-file open-output-file
 close-input-port close-output-port read read-char peek-char eof-object? char-ready?
 write display newline write-char)
