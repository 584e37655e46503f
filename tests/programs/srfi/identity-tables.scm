;;; Keys that are known by identity are still found after collections have moved them.

(import (scheme base) (scheme write) (srfi 69))

(define-record-type node (make-node) node?)

(define (new-key n)
  (case (modulo n 5)
    ((0) (make-node))
    ((1) (list n))
    ((2) (make-vector (if (= n 2) 40000 1) 0))
    ((3) (lambda () n))
    (else (string #\k))))

(define by-identity (make-hash-table eq?))
(define by-contents (make-hash-table equal?))
(define constant '(never moves))
(define keys (make-vector 200))
(define codes (make-vector 200))
(define ballast '())

(hash-table-set! by-identity constant 'constant)
(do ((n 0 (+ n 1))) ((= n 200))
  (let ((key (new-key n)))
    (vector-set! keys n key)
    (vector-set! codes n (hash-by-identity key))
    (hash-table-set! by-identity key n)
    (when (node? key) (hash-table-set! by-contents (list key) n))
    ;; Garbage with a number of its own, and enough survivors to cause full collections.
    (hash-by-identity (list n))
    (set! ballast (cons (make-bytevector 300000) ballast))))

(write (let check ((n 0))
         (or (= n 200)
             (let ((key (vector-ref keys n)))
               (and (= (hash-table-ref by-identity key) n)
                    (= (hash-by-identity key) (vector-ref codes n))
                    (or (not (node? key)) (= (hash-table-ref by-contents (list key)) n))
                    (not (hash-table-exists? by-identity (new-key n)))
                    (check (+ n 1)))))))
(write (list (hash-table-ref by-identity constant) (length ballast)))
(newline)
