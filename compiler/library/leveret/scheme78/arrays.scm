;;; Arrays. One of a single dimension is a vector. A symbol stands for its ARRAY property.

(define-record-type array
  (make-grid %sizes elements)
  grid?
  (%sizes grid-sizes)
  (elements grid-elements))

(define (array? x) (or (vector? x) (grid? x)))

(define (%array-named x)
  (let ((array (if (symbol? x) (GET x 'ARRAY) x)))
    (if (array? array) array (%wrong-type x "an array"))))

(define (%elements-of x)
  (let ((array (%array-named x)))
    (if (vector? array) array (grid-elements array))))

(define (%sizes-of x)
  (let ((array (%array-named x)))
    (if (vector? array) (list (vector-length array)) (grid-sizes array))))

;; The type decides only what the elements are at first.
(define (%first-element type)
  (case type
    ((T ()) '())
    ((FIXNUM) 0)
    ((FLONUM) 0.0)
    (else (%wrong-type type "T, NIL, FIXNUM or FLONUM as the type"))))

(define (%named! name array)
  (if (null? name) array (begin (PUTPROP name array 'ARRAY) name)))

(define *ARRAY
  (case-lambda
    ((name type size) (%named! name (make-vector size (%first-element type))))
    ((name type size . more)
     (for-each (lambda (size) (%check-count size)) (cons size more))
     (%named! name (make-grid (cons size more)
                              (make-vector (apply * size more) (%first-element type)))))))

;; Rows are kept one after another.
(define (%position array indices)
  (let loop ((sizes (%sizes-of array)) (rest indices) (position 0))
    (cond ((and (null? sizes) (null? rest)) position)
          ((or (null? sizes) (null? rest))
           (%fail "expected one index for each dimension, got" indices))
          ((and (%fx<= 0 (car rest)) (%fx< (car rest) (car sizes)))
           (loop (cdr sizes) (cdr rest) (%fx+ (%fx* position (car sizes)) (car rest))))
          (else (%bad-index (car rest) (car sizes))))))

(define (%vector-named x)
  (let ((array (%array-named x)))
    (if (vector? array) array (%wrong-type x "an array of one dimension"))))

(define-syntax as-vector
  (syntax-rules ()
    ((_ x) (if (%vector? x) x (%rarely (%vector-named x))))))

(define AARRAYCALL
  (case-lambda
    ((array index) (%vector-ref (as-vector array) index))
    ((array . indices) (%vector-ref (%elements-of array) (%position array indices)))))

(define STORE
  (case-lambda
    ((array index value) (%vector-set! (as-vector array) index value) value)
    ((array . rest)
     (let ((backwards (reverse rest)))
       (%vector-set! (%elements-of array) (%position array (reverse (cdr backwards))) (car backwards))
       (car backwards)))))

(define (%array-reader name)
  (define ARRAY
    (let ((array (%array-named name)))
      (case-lambda
        ((index) (AARRAYCALL array index))
        ((first . others) (apply AARRAYCALL array first others)))))
  ARRAY)

(define (ARRAYDIMS array) (cons 'T (list-copy (%sizes-of array))))
(define (LISTARRAY array) (vector->list (%elements-of array)))

;; If the list is too short, its last item fills the rest.
(define (FILLARRAY array items)
  (let ((elements (%elements-of array)))
    (do ((index 0 (%fx+ index 1))
         (rest items (if (pair? (CDR rest)) (cdr rest) rest)))
        ((%fx= index (vector-length elements)) array)
      (vector-set! elements index (CAR rest)))))
