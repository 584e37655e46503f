;;; Hash tables written in Scheme, with keys that are integers, strings and pairs.

(import (scheme base) (scheme read) (scheme write))

(define-record-type table
  (new-table hash same? count buckets)
  table?
  (hash table-hash)
  (same? table-same?)
  (count table-count set-table-count!)
  (buckets table-buckets set-table-buckets!))

(define (make-table hash same?)
  (new-table hash same? 0 (make-vector 7 '())))

(define (bucket-index table key)
  (modulo ((table-hash table) key) (vector-length (table-buckets table))))

(define (link! table entry)
  (let ((buckets (table-buckets table)) (index (bucket-index table (car entry))))
    (vector-set! buckets index (cons entry (vector-ref buckets index)))))

(define (for-each-entry f buckets)
  (vector-for-each (lambda (bucket) (for-each f bucket)) buckets))

(define (grow! table)
  (let ((old (table-buckets table)))
    (set-table-buckets! table (make-vector (+ (* 2 (vector-length old)) 1) '()))
    (for-each-entry (lambda (entry) (link! table entry)) old)))

(define (table-update! table key change default)
  (let search ((bucket (vector-ref (table-buckets table) (bucket-index table key))))
    (cond ((null? bucket)
           (link! table (cons key (change default)))
           (set-table-count! table (+ (table-count table) 1))
           (when (> (table-count table) (vector-length (table-buckets table)))
             (grow! table)))
          (((table-same? table) (caar bucket) key) (set-cdr! (car bucket) (change (cdar bucket))))
          (else (search (cdr bucket))))))

(define (hash-string s)
  (do ((i 0 (+ i 1))
       (hash 17 (modulo (+ (* hash 131) (char->integer (string-ref s i))) 16777213)))
      ((= i (string-length s)) hash)))

(define (hash-point point)
  (+ (* (car point) 7919) (cdr point)))

;; Counts DRAWS random keys, and gives the number of distinct ones and the highest count.
(define (tally table make-key draws range)
  (do ((i 0 (+ i 1)) (x 1 (modulo (* x 48271) 2147483647))) ((= i draws))
    (table-update! table (make-key (modulo x range)) (lambda (count) (+ count 1)) 0))
  (let ((highest 0))
    (for-each-entry (lambda (entry) (set! highest (max highest (cdr entry)))) (table-buckets table))
    (list (table-count table) highest)))

(let* ((draws (read))
       (range (read))
       (names (make-vector range)))
  (do ((i 0 (+ i 1))) ((= i range))
    (vector-set! names i (string-append "key-" (number->string i))))
  (write (list (tally (make-table abs =) square draws range)
               (tally (make-table hash-string string=?)
                      (lambda (n) (vector-ref names n))
                      draws
                      range)
               (tally (make-table hash-point equal?)
                      (lambda (n) (cons (quotient n 300) (remainder n 300)))
                      draws
                      range)))
  (newline))
