;;; What SRFI 133 adds to R7RS.

;;;; Unfolding

;; Fills the indices from `first`, by `step`, until `stop`.
(define (%unfold! f v first stop step seeds)
  (%check-procedure f)
  (let loop ((index first) (seeds seeds))
    (cond ((%fx= index stop) v)
          ((null? seeds)
           (vector-set! v index (f index))
           (loop (%fx+ index step) seeds))
          (else
           (let ((results (call-with-values (lambda () (apply f index seeds)) list)))
             (unless (%fx= (length results) (%fx+ (length seeds) 1))
               (%wrong-type results "an item and each seed from the procedure"))
             (vector-set! v index (car results))
             (loop (%fx+ index step) (cdr results)))))))

(define (vector-unfold f size . seeds)
  (%unfold! f (make-vector size) 0 size 1 seeds))

(define (vector-unfold-right f size . seeds)
  (%unfold! f (make-vector size) (%fx- size 1) -1 -1 seeds))

(define (vector-unfold! f v start end . seeds)
  (%check-slice start end (vector-length v))
  (%unfold! f v start end 1 seeds)
  (%unspecified))

(define (vector-unfold-right! f v start end . seeds)
  (%check-slice start end (vector-length v))
  (%unfold! f v (%fx- end 1) (%fx- start 1) -1 seeds)
  (%unspecified))

;;;; Reversing and joining

(define (vector-swap! v i j)
  (let ((a (vector-ref v i)) (b (vector-ref v j)))
    (vector-set! v i b)
    (vector-set! v j a)))

(%define-optional (vector-reverse! v) ((start 0) (end (vector-length v)))
  (%check-slice start end (vector-length v))
  (do ((low start (%fx+ low 1))
       (high (%fx- end 1) (%fx- high 1)))
      ((%fx>= low high))
    (vector-swap! v low high)))

(%define-optional (vector-reverse-copy v) ((start 0) (end (vector-length v)))
  (let ((copy (vector-copy v start end)))
    (vector-reverse! copy)
    copy))

(%define-optional (vector-reverse-copy! to at from) ((start 0) (end (vector-length from)))
  (vector-copy! to at from start end)
  (vector-reverse! to at (%fx+ at (%fx- end start))))

(%define-optional (reverse-vector->list v) ((start 0) (end (vector-length v)))
  (vector->list (vector-reverse-copy v start end)))

(define (reverse-list->vector items)
  (let ((result (list->vector items)))
    (vector-reverse! result)
    result))

(define (vector-concatenate vectors)
  (%check-list vectors)
  (let join ((rest vectors) (size 0))
    (if (pair? rest)
        (let ((result (join (cdr rest) (%fx+ size (vector-length (car rest))))))
          (vector-copy! result size (car rest))
          result)
        (make-vector size))))

(define (vector-append-subvectors . ranges)
  (let loop ((rest ranges) (parts '()))
    (cond ((null? rest) (vector-concatenate (reverse parts)))
          ((and (pair? (cdr rest)) (pair? (cddr rest)))
           (loop (list-tail rest 3)
                 (cons (vector-copy (car rest) (cadr rest) (list-ref rest 2)) parts)))
          (else (%wrong-type rest "a vector, a start and an end")))))

;;;; Comparing

(define (vector-empty? v) (%fx= (vector-length v) 0))

(define (vector= same? . vectors)
  (%check-procedure same?)
  (do ((rest vectors (cdr rest))) ((null? rest)) (%check-vector (car rest)))
  (let loop ((rest vectors))
    (or (null? rest)
        (null? (cdr rest))
        (and (%fx= (vector-length (car rest)) (vector-length (cadr rest)))
             (not (vector-skip same? (car rest) (cadr rest)))
             (loop (cdr rest))))))

;;;; Going through vectors side by side

;; Defines a procedure of `f`, some other parameters, and one vector or more. In the body, `size` is the
;; least length, and (call index argument ...) applies `f` to the arguments and the items at the index.
(define-syntax %define-across
  (syntax-rules ()
    ((_ (name f parameter ...) (first others size call) body ...)
     (define name
       (case-lambda
         ((f parameter ... first)
          (%check-procedure f)
          (let ((others '()) (size (vector-length first)))
            (define-syntax call
              (syntax-rules ::: ()
                ((_ index argument :::) (f argument ::: (vector-ref first index)))))
            body ...))
         ((f parameter ... first . others)
          (%check-procedure f)
          (let ((size (%shortest-length first others)))
            (define-syntax call
              (syntax-rules ::: ()
                ((_ index argument :::)
                 (apply f argument ::: (%items-at index (cons first others))))))
            body ...)))))))

(define (%items-at index vectors) (map (lambda (v) (vector-ref v index)) vectors))

(define (%check-all-of-length size vectors)
  (unless (null? vectors)
    (unless (%fx= (vector-length (car vectors)) size)
      (%fail "the vectors differ in length:" size (vector-length (car vectors))))
    (%check-all-of-length size (cdr vectors))))

(%define-across (vector-fold f seed) (v others size call)
  (do ((index 0 (%fx+ index 1))
       (seed seed (call index seed)))
      ((%fx>= index size) seed)))

(%define-across (vector-fold-right f seed) (v others size call)
  (do ((index (%fx- size 1) (%fx- index 1))
       (seed seed (call index seed)))
      ((%fx< index 0) seed)))

(%define-across (vector-map! f) (v others size call)
  (do ((index 0 (%fx+ index 1)))
      ((%fx>= index size))
    (vector-set! v index (call index))))

(%define-across (vector-count wanted?) (v others size call)
  (do ((index 0 (%fx+ index 1))
       (count 0 (if (call index) (%fx+ count 1) count)))
      ((%fx>= index size) count)))

(%define-across (vector-index wanted?) (v others size call)
  (%first-index (index 0 size) (call index)))

(%define-across (vector-skip skipped?) (v others size call)
  (%first-index (index 0 size) (not (call index))))

(%define-across (vector-index-right wanted?) (v others size call)
  (%check-all-of-length size (cons v others))
  (%last-index (index 0 size) (call index)))

(%define-across (vector-skip-right skipped?) (v others size call)
  (%check-all-of-length size (cons v others))
  (%last-index (index 0 size) (not (call index))))

(%define-across (vector-any test) (v others size call)
  (%join-over or (index 0 size) (call index)))

(%define-across (vector-every test) (v others size call)
  (%join-over and (index 0 size) (call index)))

;;;; One vector

(define (vector-cumulate f seed v)
  (%check-procedure f)
  (let ((result (make-vector (vector-length v))))
    (let loop ((index 0) (seed seed))
      (if (%fx< index (vector-length v))
          (let ((next (f seed (vector-ref v index))))
            (vector-set! result index next)
            (loop (%fx+ index 1) next))
          result))))

(define (vector-binary-search v value compare)
  (%check-procedure compare)
  (let search ((low 0) (high (vector-length v)))
    (and (%fx< low high)
         (let* ((middle (%fxshift-right (%fx+ low high) 1))
                (order (compare (vector-ref v middle) value)))
           (cond ((< order 0) (search (%fx+ middle 1) high))
                 ((> order 0) (search low middle))
                 (else middle))))))

;; The others are gathered from the end backwards, and then turned round.
(define (vector-partition keep? v)
  (%check-procedure keep?)
  (let* ((size (vector-length v))
         (result (make-vector size)))
    (let loop ((index 0) (kept 0))
      (if (%fx< index size)
          (let ((item (vector-ref v index)))
            (cond ((keep? item)
                   (vector-set! result kept item)
                   (loop (%fx+ index 1) (%fx+ kept 1)))
                  (else
                   (vector-set! result (%fx- (%fx- size 1) (%fx- index kept)) item)
                   (loop (%fx+ index 1) kept))))
          (begin (vector-reverse! result kept)
                 (values result kept))))))
