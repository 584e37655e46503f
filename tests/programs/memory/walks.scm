;; env: LEVERET_MAX_HEAP=8M
;; The library keeps nothing that it has walked past. Each walk passes three times the heap's limit.
(import (scheme base) (scheme lazy) (scheme write) (srfi 1) (srfi 41) (srfi 158))

(define size 400)
(define (item number) (cons number (make-bytevector 60000 0)))
(define (last? item) (= (car item) size))
(define (show . results) (write results) (newline))

(define (items) (stream-map item (stream-range 1 (+ size 1))))
(define (total items) (stream-fold (lambda (sum item) (+ sum (car item))) 0 items))
(define (first-number items) (car (stream-car items)))

(show (total (items))
      (first-number (stream-filter last? (items)))
      (first-number (stream-drop-while (lambda (item) (not (last? item))) (items)))
      (total (stream-append (items) (items)))
      (total (stream-of item (item in (items)) (last? item))))

(stream-for-each (lambda (inner) (show (total inner))) (stream (items) (items)))

(show (force (let next ((previous (item 0)))
               (if (last? previous)
                   (delay (car previous))
                   (delay-force (next (item (+ (car previous) 1))))))))

;; Gives `walk` a test and a list, which grows at its end as the test is used.
(define (growing walk)
  (let* ((end (list (item 3))) (visited 0))
    (walk (lambda (current . others)
            (set! visited (car current))
            (when (< (caar end) size)
              (set-cdr! end (list (item (+ (caar end) 1))))
              (set! end (cdr end)))
            (last? current))
          (cons* (item 1) (item 2) end))
    visited))

(define (twice walk) (lambda (test items) (walk test items items)))

(apply show
       (map growing
            (list for-each find find-tail any list-index count filter-map
                  (twice for-each) (twice any) (twice count) (twice filter-map)
                  (lambda (test items) (fold test #f items))
                  (lambda (test items) (every (lambda (item) (not (test item))) items))
                  (lambda (test items) (member #f items (lambda (key item) (test item))))
                  (lambda (test items) (generator-find test (list->generator items))))))
