;;; Consuming generators, and accumulators.

(define generator-fold
  (case-lambda
    ((f seed source)
     (%check-procedures f source)
     (let loop ((seed seed))
       (let ((item (source)))
         (if (eof-object? item) seed (loop (f item seed))))))
    ((f seed source . others)
     (let ((sources (cons source others)))
       (%check-generators (cons f sources))
       (let loop ((seed seed))
         (let ((arguments (%next-of-each sources (list seed))))
           (if (eof-object? arguments) seed (loop (apply f arguments)))))))))

(%define-optional (generator->reverse-list source) ((count #f))
  (generator-fold cons '() (if count (gtake source count) source)))

(%define-optional (generator->list source) ((count #f))
  (reverse (generator->reverse-list source count)))

(%define-optional (generator->vector source) ((count #f))
  (list->vector (generator->list source count)))

(%define-optional (generator->string source) ((count #f))
  (list->string (generator->list source count)))

(define (generator->vector! v at source)
  (%check-slice at (vector-length v) (vector-length v))
  (generator-fold (lambda (item count) (vector-set! v (%fx+ at count) item) (%fx+ count 1))
                  0
                  (gtake source (%fx- (vector-length v) at))))

;; Folds (step result seed) over the results of `f`, which may be the end of file like anything else.
(define (%fold-results step seed f source others)
  (%check-generators (cons f (cons source others)))
  (if (null? others)
      (generator-fold (lambda (item seed) (step (f item) seed)) seed source)
      (generator-fold (lambda (items seed) (step (apply f items) seed))
                      seed
                      (apply gmap list source others))))

(define (generator-for-each visit source . others)
  (%fold-results (lambda (result seed) seed) (%unspecified) visit source others))

(define (generator-map->list f source . others)
  (reverse (%fold-results cons '() f source others)))

(define (generator-find wanted? source)
  (let ((item ((gfilter wanted? source))))
    (and (not (eof-object? item)) item)))

(define (generator-count wanted? source)
  (generator-fold (lambda (item count) (%fx+ count 1)) 0 (gfilter wanted? source)))

(define (generator-any test source)
  (%check-procedures test source)
  (let loop ()
    (let ((item (source)))
      (and (not (eof-object? item)) (or (test item) (loop))))))

(define (generator-every test source)
  (%check-procedures test source)
  (let loop ((answer #t))
    (let ((item (and answer (source))))
      (if (or (not answer) (eof-object? item)) answer (loop (test item))))))

(define (generator-unfold source unfold . arguments)
  (%check-procedures source unfold)
  (apply unfold eof-object? values (lambda (item) (source)) (source) arguments))

;;;; Accumulators

(define-syntax %accumulating
  (syntax-rules ()
    ((_ (item state initial) next result)
     (let ((state initial))
       (lambda (item)
         (if (eof-object? item) result (set! state next)))))))

(define (make-accumulator f seed finish)
  (%check-procedures f finish)
  (%accumulating (item state seed) (f item state) (finish state)))

(define (count-accumulator) (%accumulating (item count 0) (%fx+ count 1) count))
(define (sum-accumulator) (%accumulating (item sum 0) (+ sum item) sum))
(define (product-accumulator) (%accumulating (item product 1) (* product item) product))
(define (list-accumulator) (%accumulating (item items '()) (cons item items) (reverse items)))
(define (reverse-list-accumulator) (%accumulating (item items '()) (cons item items) items))

(define (vector-accumulator)
  (%accumulating (item items '()) (cons item items) (list->vector (reverse items))))

(define (reverse-vector-accumulator)
  (%accumulating (item items '()) (cons item items) (list->vector items)))

(define (string-accumulator)
  (%accumulating (char port (open-output-string))
                 (begin (write-char char port) port)
                 (get-output-string port)))

(define (bytevector-accumulator)
  (%accumulating (byte port (open-output-bytevector))
                 (begin (write-u8 byte port) port)
                 (get-output-bytevector port)))

(define (vector-accumulator! v at)
  (%check-slice at (vector-length v) (vector-length v))
  (%accumulating (item index at) (begin (vector-set! v index item) (%fx+ index 1)) v))

(define (bytevector-accumulator! bytes at)
  (%check-slice at (bytevector-length bytes) (bytevector-length bytes))
  (%accumulating (byte index at) (begin (bytevector-u8-set! bytes index byte) (%fx+ index 1)) bytes))
