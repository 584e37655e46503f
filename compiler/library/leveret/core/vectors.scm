;;; Vectors.

(define (vector? x) (%vector? x))
(define (vector-length v) (%vector-length v))
(define (vector-ref v index) (%vector-ref v index))
(define (vector-set! v index x) (%vector-set! v index x))

;; The compiler builds the vector inline at a known call.
(define (vector . items) (list->vector items))

(define make-vector
  (case-lambda
    ((size) (%make-vector size 0))
    ((size fill) (%make-vector size fill))))

;; Short vectors are allocated inline; the bound is the compiler's SMALL_VECTOR.
(define (%make-vector length fill)
  (if (and (%fx>= length 0) (%fx<= length 128))
      (%make-small-vector length fill)
      (%make-large-vector length fill)))

;; A longer copy, with #f in its new slots.
(define (%grown-vector v size)
  (let ((copy (%make-vector size #f)))
    (%vector-copy! copy 0 v 0 (%vector-length v))
    copy))

(%define-ranged (vector-copy v) (%vector-length v) %vector-copy)
(%define-ranged (vector-copy! to at from) (%vector-length from) %vector-copy!)
(%define-ranged (vector-fill! v fill) (%vector-length v) %vector-fill!)

(define (vector-append . vectors)
  (let loop ((rest vectors) (at 0))
    (if (pair? rest)
        (let* ((size (%vector-length (car rest)))
               (result (loop (cdr rest) (%fx+ at size))))
          (%vector-copy! result at (car rest) 0 size)
          result)
        (%make-vector at 0))))

;;; Conversions

(define (list->vector items)
  (let ((result (%make-vector (length items) 0)))
    (do ((rest items (cdr rest))
         (index 0 (%fx+ index 1)))
        ((not (pair? rest)) result)
      (%vector-set! result index (car rest)))))

(%define-ranged (vector->list v) (%vector-length v) %vector-slice->list)

(define (%vector-slice->list v start end)
  (%check-slice start end (%vector-length v))
  (do ((index (%fx- end 1) (%fx- index 1))
       (result '() (cons (%vector-ref v index) result)))
      ((%fx< index start) result)))

(%define-ranged (vector->string v) (%vector-length v) %vector-slice->string)

(define (%vector-slice->string v start end)
  (%check-slice start end (%vector-length v))
  (let ((result (%make-string (%fx- end start) #\space)))
    (do ((index start (%fx+ index 1)))
        ((%fx>= index end) result)
      (%string-set! result (%fx- index start) (%vector-ref v index)))))

(%define-ranged (string->vector text) (%string-length text) %string-slice->vector)

(define (%string-slice->vector text start end)
  (%check-slice start end (%string-length text))
  (let ((result (%make-vector (%fx- end start) 0)))
    (do ((index start (%fx+ index 1)))
        ((%fx>= index end) result)
      (%vector-set! result (%fx- index start) (%string-ref text index)))))

;;; Mapping

(define %unfilled '(%unfilled))

;; The vector of (element index) for each index in turn. A slot that is already filled shows that a
;; continuation has been re-entered: the work goes on in a copy, and the earlier result stands.
(define (%tabulate-vector size element)
  (let loop ((index 0) (result (%make-vector size %unfilled)))
    (if (%fx< index size)
        (let* ((value (element index))
               (result (if (eq? (%vector-ref result index) %unfilled)
                           result
                           (%unfill-copy result index))))
          (%vector-set! result index value)
          (loop (%fx+ index 1) result))
        result)))

(define (%unfill-copy v start)
  (let ((copy (%make-vector (%vector-length v) %unfilled)))
    (%vector-copy! copy 0 v 0 start)
    copy))

(define (%shorter-length size v)
  (if (%fx< (%vector-length v) size) (%vector-length v) size))

(define (%shortest-length first others)
  (do ((rest others (cdr rest))
       (size (%vector-length first) (%shorter-length size (car rest))))
      ((not (pair? rest)) size)))

(define (%apply-at f index first others)
  (apply f (%vector-ref first index) (map (lambda (v) (%vector-ref v index)) others)))

(define vector-map
  (case-lambda
    ((f v)
     (%tabulate-vector (%vector-length v) (lambda (index) (f (%vector-ref v index)))))
    ((f a b)
     (%tabulate-vector (%shorter-length (%vector-length a) b)
                       (lambda (index) (f (%vector-ref a index) (%vector-ref b index)))))
    ((f first . others)
     (%check-procedure f)
     (%tabulate-vector (%shortest-length first others)
                       (lambda (index) (%apply-at f index first others))))))

(define vector-for-each
  (case-lambda
    ((f v)
     (let ((size (%vector-length v)))
       (let loop ((index 0))
         (when (%fx< index size)
           (f (%vector-ref v index))
           (loop (%fx+ index 1))))))
    ((f a b)
     (let ((size (%shorter-length (%vector-length a) b)))
       (let loop ((index 0))
         (when (%fx< index size)
           (f (%vector-ref a index) (%vector-ref b index))
           (loop (%fx+ index 1))))))
    ((f first . others)
     (%check-procedure f)
     (let ((size (%shortest-length first others)))
       (let loop ((index 0))
         (when (%fx< index size)
           (%apply-at f index first others)
           (loop (%fx+ index 1))))))))
