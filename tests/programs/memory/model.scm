;; env: LEVERET_MAX_HEAP=12M
;;; Changes a random graph of every kind of object, and holds it against a model made of fixnums, which
;;; no collection can disturb. The small heap and the large objects bring on full collections.

(import (scheme base) (scheme complex) (scheme lazy) (scheme process-context) (scheme write)
        (srfi 69))

(define (setting name default)
  (cond ((get-environment-variable name) => string->number)
        (else default)))

(define steps (* 20000 (setting "LEVERET_TEST_SCALE" 1)))
(define state (+ 1 (setting "LEVERET_TEST_SEED" 0)))

(define (below limit)
  (set! state (modulo (* state 48271) 2147483647))
  (modulo state limit))

;;; Payloads: objects with no links, each a function of its node's number

(define (payload number)
  (let ((size (if (= (modulo number 601) 0) 300000 (modulo number 40))))
    (case (modulo number 7)
      ((0) (make-string (quotient size 4) (integer->char (+ 32 (modulo number 1000)))))
      ((1) (make-bytevector size (modulo number 256)))
      ((2) (- number (expt 2 (+ 64 (* 8 size)))))
      ((3) (* (+ number 1) 1e-300))
      ((4) (/ (expt 2 70) (+ (* 2 number) 3)))
      ((5) (make-rectangular (* number 1e300) 1.5))
      (else (string->symbol (string-append "node-" (number->string number)))))))

;;; Nodes. Each has three slots: two links and a payload.

(define-record-type triple
  (make-triple left right payload)
  triple?
  (left triple-left set-triple-left!)
  (right triple-right set-triple-right!)
  (payload triple-payload))

(define-record-type kind
  (make-kind make ref change)
  kind?
  (make kind-make)
  (ref kind-ref)
  (change kind-set!))                   ; #f if the links are fixed

(define (select slot left right payload)
  (case slot ((0) left) ((1) right) (else payload)))

;; The slots are far apart, at the end.
(define (vector-kind spacing)
  (define (place slot) (- (* (+ slot 1) spacing) 1))
  (make-kind (lambda slots
               (do ((node (make-vector (* 3 spacing) #f))
                    (slot 0 (+ slot 1)))
                   ((= slot 3) node)
                 (vector-set! node (place slot) (list-ref slots slot))))
             (lambda (node slot) (vector-ref node (place slot)))
             (lambda (node slot x)
               (case (below 3)
                 ((0) (vector-set! node (place slot) x))
                 ((1) (vector-fill! node x (place slot) (+ (place slot) 1)))
                 (else (vector-copy! node (place slot) (vector x)))))))

;; Only a captured frame holds the slots, beneath `depth` others. Entering it sends them back.
(define (continuation-kind depth)
  (define (descend depth return)
    (if (= depth 0) (call/cc return) (car (list (descend (- depth 1) return)))))
  (make-kind (lambda (left right payload)
               (call/cc (lambda (return) ((descend depth return) left right payload))))
             (lambda (node slot) (call-with-values (lambda () (call/cc node))
                                   (lambda slots (list-ref slots slot))))
             #f))

(define common-kinds
  (list (make-kind list list-ref list-set!)
        (vector-kind 1)
        (vector-kind 50)
        (make-kind make-triple
                   (lambda (node slot) ((select slot triple-left triple-right triple-payload) node))
                   (lambda (node slot x) ((select slot set-triple-left! set-triple-right! #f) node x)))
        (make-kind (lambda (left right payload)
                     (lambda (slot . new)
                       (cond ((null? new) (select slot left right payload))
                             ((= slot 0) (set! left (car new)))
                             (else (set! right (car new))))))
                   (lambda (node slot) (node slot))
                   (lambda (node slot x) (node slot x)))
        (make-kind (lambda slots (delay (apply vector slots)))
                   (lambda (node slot) (vector-ref (force node) slot))
                   (lambda (node slot x) (vector-set! (force node) slot x)))
        (continuation-kind 0)
        (continuation-kind 20)))

(define large-kinds (list (vector-kind 12000) (continuation-kind 10000)))

(define (kind-of number)
  (let ((kinds (if (= (modulo number 149) 0) large-kinds common-kinds)))
    (list-ref kinds (modulo number (length kinds)))))

;;; The graph and its model. Node 0 stands for no node.

(define root-count 24)
(define roots (make-vector root-count #f))
(define model-roots (make-vector root-count 0))
(define model-links (make-vector (* 2 4096) 0))
(define identities (make-vector 4096 #f))

;; Numbers are used again once they are unreachable, so the model has a fixed size.
(define free '())

(define (model-link number slot) (vector-ref model-links (+ (* 2 number) slot)))
(define (set-model-link! number slot to) (vector-set! model-links (+ (* 2 number) slot) to))

(define (check holds? what number)
  (unless holds? (error "the heap differs from the model:" what number)))

;; Compares all that is reachable, and frees the other numbers.
(define (verify!)
  (define met (make-vector (vector-length identities) #f))
  (define (visit node number)
    (cond ((= number 0) (check (not node) 'link number))
          ((vector-ref met number) (check (eq? node (vector-ref met number)) 'sharing number))
          (else
           (let ((ref (kind-ref (kind-of number))) (identity (vector-ref identities number)))
             (vector-set! met number node)
             (check (equal? (ref node 2) (payload number)) 'payload number)
             (check (or (not identity) (= identity (hash-by-identity node))) 'identity number)
             (visit (ref node 0) (model-link number 0))
             (visit (ref node 1) (model-link number 1))))))
  (vector-for-each visit roots model-roots)
  (set! free '())
  (do ((number 1 (+ number 1))) ((= number (vector-length met)))
    (when (and (not (vector-ref met number)) (= (below 8) 0))
      (set! free (cons number free)))))

;; Calls (receive node number) with the end of a random walk from a root.
(define (with-some-node receive)
  (let ((root (below root-count)))
    (let walk ((node (vector-ref roots root)) (number (vector-ref model-roots root)))
      (let ((slot (below 2)))
        (if (or (= number 0) (= (model-link number slot) 0) (= (below 4) 0))
            (receive node number)
            (walk ((kind-ref (kind-of number)) node slot) (model-link number slot)))))))

;; In a node's link if it can be changed, and otherwise in a root.
(define (store! new new-number)
  (with-some-node
   (lambda (node number)
     (let ((change! (and (> number 0) (> (below 8) 0) (kind-set! (kind-of number))))
           (slot (below 2))
           (root (below root-count)))
       (cond (change! (change! node slot new)
                      (set-model-link! number slot new-number))
             (else (vector-set! roots root new)
                   (vector-set! model-roots root new-number)))))))

(define (add-node!)
  (let*-values (((left left-number) (with-some-node values))
                ((right right-number) (with-some-node values))
                ((number) (car free))
                ((node) ((kind-make (kind-of number)) left right (payload number))))
    (set! free (cdr free))
    (set-model-link! number 0 left-number)
    (set-model-link! number 1 right-number)
    (vector-set! identities number (and (= (below 3) 0) (hash-by-identity node)))
    (store! node number)))

(define ballast #f)

(do ((step 0 (+ step 1))) ((= step steps))
  (when (null? free) (verify!))
  (when (= (below 200) 0) (set! ballast (make-bytevector 2000000)))
  (case (below 8)
    ((0) (store! #f 0))
    ((1 2) (with-some-node store!))
    (else (add-node!))))
(verify!)
(check (bytevector? ballast) 'ballast 0)
(display "the heap agrees with the model\n")
