;; Labels survive the growth of their tables, and the collections that move what they stand for.
(import (scheme base) (scheme read) (scheme write))
(define (show . items) (write items) (newline))
(define (copied writer datum)
  (let ((port (open-output-string)))
    (writer datum port)
    (read (open-input-string (get-output-string port)))))
(define (all? test items) (not (memq #f (map test items))))

(define items (do ((i 0 (+ i 1)) (items '() (cons (list i) items))) ((= i 300) items)))
(let ((copy (copied write-shared (cons items (list-copy items)))))
  (show (equal? (car copy) items) (all? values (map eq? (car copy) (cdr copy)))))

(for-each (lambda (item) (set-cdr! item item)) items)
(show (all? (lambda (item) (eq? item (cdr item))) (copied write items)))

;; A cycle is found however late it comes, and a label that is defined again means its latest datum.
(let ((ring (list (make-list 3 0))))
  (set-cdr! ring ring)
  (show (append (make-list 9 1) ring)))
(show (read (open-input-string "(#1=a #1=b #2=c #3=d #4=e #5=f #1#)")))
