;;; Generators of the items of other things.

(define (generator . items) (list->generator items))

(define (list->generator items)
  (unless (or (pair? items) (null? items)) (%not-a-list items))
  (lambda ()
    (cond ((pair? items)
           (let ((item (car items)))
             (set! items (cdr items))
             item))
          ((null? items) (eof-object))
          (else (%not-a-list items)))))

(define (circular-generator first . others)
  (let* ((all (cons first others)) (rest all))
    (lambda ()
      (let ((item (car rest)))
        (set! rest (if (null? (cdr rest)) all (cdr rest)))
        item))))

;; Generates `item` for each index from zero, for as long as `more?` holds.
(define-syntax %counting
  (syntax-rules ()
    ((_ (index) more? item)
     (let ((next 0))
       (lambda ()
         (let ((index next))
           (cond (more? (set! next (%fx+ index 1)) item)
                 (else (eof-object)))))))))

;; Each number comes from its index, so that rounding errors do not add up.
(define (%progression start step)
  (let ((start (if (and (exact? start) (inexact? step)) (inexact start) start)))
    (%check-number step)
    (lambda (index) (if (%fx= index 0) start (+ start (* index step))))))

(%define-optional (make-iota-generator count) ((start 0) (step 1))
  (unless (and (integer? count) (>= count 0))
    (%wrong-type count "an integer of zero or more"))
  (let ((term (%progression start step)))
    (%counting (index) (< index count) (term index))))

(define make-range-generator
  (case-lambda
    ((start) (let ((term (%progression start 1))) (%counting (index) #t (term index))))
    ((start end) (make-range-generator start end 1))
    ((start end step)
     (%check-real start)
     (%check-real end)
     (%check-real step)
     (let ((term (%progression start step)))
       (%counting (index) (< (term index) end) (term index))))))

(define-syntax %define-array-generator
  (syntax-rules ()
    ((_ name size ref)
     (%define-optional (name array) ((start 0) (end (size array)))
       (%check-slice start end (size array))
       (%counting (index) (%fx< (%fx+ start index) end) (ref array (%fx+ start index)))))))

(%define-array-generator vector->generator vector-length vector-ref)
(%define-array-generator string->generator string-length string-ref)
(%define-array-generator bytevector->generator bytevector-length bytevector-u8-ref)

(%define-optional (reverse-vector->generator v) ((start 0) (end (vector-length v)))
  (%check-slice start end (vector-length v))
  (%counting (index) (%fx< (%fx+ start index) end) (vector-ref v (%fx- (%fx- end 1) index))))

(define (make-unfold-generator done? element next seed)
  (%check-procedures done? element next)
  (let ((ended? #f))
    (lambda ()
      (cond ((or ended? (done? seed))
             (set! ended? #t)
             (eof-object))
            (else
             (let ((item (element seed)))
               (set! seed (next seed))
               item))))))

;; `resume` goes on with the coroutine, and `return` with whoever called the generator last.
(define (make-coroutine-generator coroutine)
  (define return #f)
  (define (yield item)
    (call/cc (lambda (rest)
               (set! resume rest)
               (return item))))
  (define (resume ignored)
    (let ((start coroutine))
      (set! coroutine #f)               ; it may hold the head of what it is about to walk
      (start yield))
    (set! resume #f)
    (return (eof-object)))
  (%check-procedure coroutine)
  (lambda ()
    (if resume
        (call/cc (lambda (caller)
                   (set! return caller)
                   (resume (%unspecified))))
        (eof-object))))

(define (make-for-each-generator walk collection)
  (%check-procedure walk)
  (make-coroutine-generator (lambda (yield) (walk yield collection))))
