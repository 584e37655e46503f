;;; Hash tables. The input is a kind of key, an operation, how many keys, and how many rounds.

(import (scheme base) (scheme read) (scheme write) (scheme hash-table))

(define-record-type node (make-node label) node? (label node-label))

(define kind (read))
(define operation (read))
(define size (read))
(define rounds (read))

(define (new-table)
  (make-hash-table (case kind
                     ((eq-pair symbol) eq?)
                     ((eqv-record fixnum) eqv?)
                     ((string) string=?)
                     ((equal-list) equal?))))

(define (new-key n)
  (case kind
    ((eq-pair) (cons n n))
    ((eqv-record) (make-node n))
    ((fixnum) (modulo (* n 7919) 10000019))
    ((symbol) (string->symbol (string-append "key-" (number->string n))))
    ((string) (string-append "key-" (number->string n)))
    ((equal-list) (list (quotient n 300) 'at (remainder n 300)))))

(define (new-keys first)
  (do ((keys (make-vector size)) (i 0 (+ i 1)))
      ((= i size) keys)
    (vector-set! keys i (new-key (+ first i)))))

;; So that keys are not sought in the order that they were made or added.
(define (shuffled keys)
  (do ((result (vector-copy keys)) (i 1 (+ i 1)) (x 1 (modulo (* x 48271) 2147483647)))
      ((= i size) result)
    (let ((j (modulo x (+ i 1))) (key (vector-ref result i)))
      (vector-set! result i (vector-ref result j))
      (vector-set! result j key))))

(define-syntax for-keys
  (syntax-rules ()
    ((_ (key keys) (total start) next)
     (do ((i 0 (+ i 1))
          (total start (let ((key (vector-ref keys i))) next)))
         ((= i size) total)))))

(define (filled table keys)
  (for-keys (key keys) (table table) (begin (hash-table-set! table key 1) table)))

(define (sum-of table keys)
  (for-keys (key keys) (sum 0) (+ sum (hash-table-ref/default table key 0))))

(define (sum-of-rounds round)
  (do ((i 0 (+ i 1)) (sum 0 (+ sum (round))))
      ((= i rounds) sum)))

(define keys (new-keys 0))
(define sought (shuffled keys))
(define table (filled (new-table) keys))
(define garbage #f)

(write
 (case operation
   ((insert) (sum-of-rounds (lambda () (hash-table-size (filled (new-table) keys)))))
   ;; Half of the searches fail.
   ((look-up)
    (let ((absent (shuffled (new-keys size))))
      (sum-of-rounds (lambda () (+ (sum-of table sought) (sum-of table absent))))))
   ((update)
    (sum-of-rounds
     (lambda ()
       (for-keys (key sought) (count 0)
                 (begin (hash-table-update!/default table key (lambda (n) (+ n 1)) 0) count))))
    (sum-of table keys))
   ;; Each round puts back what it deleted.
   ((delete)
    (sum-of-rounds
     (lambda ()
       (for-keys (key sought) (count 0) (begin (hash-table-delete! table key) count))
       (let ((left (hash-table-size table)))
         (+ left (hash-table-size (filled table keys)))))))
   ;; New keys take the place of old ones amid garbage, so that many collections move them.
   ((collect)
    (sum-of-rounds
     (lambda ()
       (do ((i 0 (+ i 1)) (sum 0 (+ sum (hash-table-ref/default table (vector-ref sought (- size i 1)) 0))))
           ((= i size) sum)
         (let ((key (new-key i)))
           (set! garbage (make-vector 20 key))
           (hash-table-delete! table (vector-ref sought i))
           (hash-table-set! table key 1)
           (vector-set! sought i key))))))))
(newline)
