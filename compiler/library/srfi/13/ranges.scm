;;; Optional ranges: for this library's own procedures, and for those of its users.

;; Defines a procedure whose last optional parameters are a range of `text`, which is checked.
(define-syntax %define-on-text
  (syntax-rules ()
    ((_ (name parameter ...) (optional ... (text start end)) body ...)
     (%define-optional (name parameter ...) (optional ... (start 0) (end (string-length text)))
       (%check-slice start end (string-length text))
       body ...))))

;; The same, with a range for each of two strings.
(define-syntax %define-on-texts
  (syntax-rules ()
    ((_ (name a b parameter ...) (a-start a-end b-start b-end) body ...)
     (%define-on-text (name a b parameter ...)
         ((a-start 0) (a-end (string-length a)) (b b-start b-end))
       (%check-slice a-start a-end (string-length a))
       body ...))))

(define (substring-spec-ok? text start end)
  (and (string? text) (%fixnum? start) (%fixnum? end) (<= 0 start end (string-length text))))

(define (check-substring-spec client text start end)
  (unless (substring-spec-ok? text start end)
    (%fail "no such range of a string:" client text start end)))

(define (string-parse-start+end client text arguments)
  (%check-list arguments)
  (let* ((start (if (pair? arguments) (car arguments) 0))
         (rest (if (pair? arguments) (cdr arguments) '()))
         (end (if (pair? rest) (car rest) (string-length text))))
    (check-substring-spec client text start end)
    (values (if (pair? rest) (cdr rest) '()) start end)))

(define (string-parse-final-start+end client text arguments)
  (let-values (((rest start end) (string-parse-start+end client text arguments)))
    (unless (null? rest) (%fail "too many arguments:" client rest))
    (values start end)))

(define-syntax let-string-start+end
  (syntax-rules ()
    ((_ (start end) client text arguments body ...)
     (let-values (((start end) (string-parse-final-start+end client text arguments))) body ...))
    ((_ (start end rest) client text arguments body ...)
     (let-values (((rest start end) (string-parse-start+end client text arguments))) body ...))))
