;;; Makes random data from a seed, and prints each on a line. It complains on standard error of one that
;;; `read` does not give back, or that differs from the literal in the same place of `literals`.

(define state (+ 1 (string->number (cadr (command-line)))))
(define count (string->number (caddr (command-line))))

(define (below limit)
  (set! state (modulo (* state 48271) 2147483647))
  (modulo state limit))

(define-syntax one-of
  (syntax-rules ()
    ((_ choice ...)
     (let ((choices (vector (lambda () choice) ...)))
       ((vector-ref choices (below (vector-length choices))))))))

(define (several make) (list-tabulate (below 5) (lambda (index) (make))))

;;; Numbers, mostly at the edges of their representations

(define (bits size)
  (if (<= size 16) (below (expt 2 size)) (+ (below 65536) (* 65536 (bits (- size 16))))))

(define (signed x) (one-of x (- x)))

(define (any-integer)
  (signed (one-of (below 10)
                  (bits (below 300))
                  (+ (expt 2 (one-of 53 60 63 64 128)) (below 3) -1)
                  (+ (expt 10 (below 25)) (below 3) -1))))

(define (any-flonum)
  (signed (one-of (inexact (* (bits 53) (expt 2 (- (below 2046) 1074))))
                  (inexact (* (+ (expt 2 52) (below 3) -1) (expt 2 (- (below 2046) 1074))))
                  (inexact (/ (below 1000) (expt 10 (below 25))))
                  (inexact (any-integer))
                  (one-of 0. 5e-324 +inf.0 +nan.0))))

(define (any-real)
  (one-of (any-integer) (any-flonum) (/ (any-integer) (+ 1 (abs (any-integer))))))

(define (any-number)
  (one-of (any-real) (any-real) (make-rectangular (any-real) (any-real))))

;;; Other data

(define (any-char)
  (one-of (integer->char (below 128))
          (integer->char (below #x800))
          (integer->char (+ #xE000 (below #x102000)))
          (string-ref "\x85;\xA0;\x200B;\x2028;\xFEFF;\xFFFD;\x1A;\x201C;|\\\"#;" (below 13))))

(define (any-text)
  (define (number-part) (one-of "+" "-" "." "1" "0" "/" "e" "i" "@" "#" "inf.0" "nan.0" "A"))
  (one-of (list->string (several any-char)) (apply string-append (several number-part))))

(define (any-atom)
  (one-of (any-number) (any-char) (any-text) (string->symbol (any-text))
          (apply bytevector (several (lambda () (below 256))))
          (one-of #t #f '() 'quote 'unquote-splicing)))

;; A container exists before its parts, so they may refer to it.
(define (any-datum)
  (define containers '())
  (define (noted container)
    (set! containers (cons container containers))
    container)
  (let part ((depth 5))
    (define (any-pair)
      (let ((pair (noted (cons #f #f))))
        (set-car! pair (part (- depth 1)))
        (set-cdr! pair (one-of '() (part (- depth 1)) (any-pair)))
        pair))
    (define (any-vector)
      (do ((items (noted (make-vector (below 4))))
           (index 0 (+ index 1)))
          ((= index (vector-length items)) items)
        (vector-set! items index (part (- depth 1)))))
    (cond ((= depth 0) (any-atom))
          ((and (pair? containers) (= (below 12) 0))
           (list-ref containers (below (length containers))))
          (else (one-of (any-atom) (any-atom) (any-pair) (any-vector))))))

;;; The laws

(define (text-of x print)
  (let ((port (open-output-string)))
    (print x port)
    (get-output-string port)))

(define (read-back x print) (read (open-input-string (text-of x print))))

(define (expect law holds? x)
  (unless holds?
    (display (list law (text-of x write-shared)) (current-error-port))
    (newline (current-error-port))))

;; The second test sees the sharing, which `equal?` does not.
(define (alike? a b)
  (and (equal? a b) (string=? (text-of a write-shared) (text-of b write-shared))))

(define (check-number z radix)
  (expect radix (eqv? z (string->number (number->string z radix) radix)) z)
  (when (and (real? z) (inexact? z) (finite? z))
    (expect 'exact (= z (exact z) (inexact (exact z))) z))
  (when (and (real? z) (exact? z))
    (let ((text (string-append "#i" (number->string z))))
      (expect 'inexact (eqv? (inexact z) (string->number text)) z))))

(do ((index 0 (+ index 1))) ((= index count))
  (let ((x (any-datum)))
    (expect 'write (equal? x (read-back x write)) x)
    (expect 'write-shared (alike? x (read-back x write-shared)) x)
    (when (< index (vector-length literals))
      (expect 'literal (alike? x (vector-ref literals index)) x))
    (write-shared x)
    (newline))
  (check-number (any-number) 10)
  (check-number (any-real) (one-of 2 8 16 (+ 2 (below 35)))))
