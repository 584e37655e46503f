;;; Escaping and re-entrant continuations, and what they do and do not restore.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(show (+ 1 (call/cc (lambda (k) 10))))
(show (+ 1 (call/cc (lambda (k) (* 100 (k 10))))))
(show (call/cc procedure?))
(show (call/cc (lambda (k) (apply k '(applied)))))
(show (call/cc (lambda (k) (for-each (lambda (x) (when (negative? x) (k x))) '(1 -2 -3)) 'none)))
(show (call/cc (lambda (k) (vector-map k #(inside)))))
(show (((call/cc (lambda (k) k)) (lambda (x) x)) 'twice))
(show ((call/cc call/cc) (lambda (x) 'self)))

;; Calls BODY with a procedure that returns 0, then returns again from it with 1 and 2.
(define (three-times body)
  (let ((again #f) (results '()))
    (let ((result (body (lambda () (call/cc (lambda (k) (set! again k) 0))))))
      (set! results (cons result results))
      (if (< (length results) 3)
          (again (length results))
          (reverse results)))))

;; Assignments persist, while bindings go back to what they were.
(show (three-times (lambda (choose)
                     (let ((count 0))
                       (choose)
                       (set! count (+ count 1))
                       count))))
(show (three-times (lambda (choose)
                     (do ((i 0 (+ i 1))
                          (sum 0.5 (+ sum (if (= i 2) (choose) 10))))
                         ((= i 5) sum)))))

;; An object made before the capture is shared, and one made after it is new each time.
(show (three-times (lambda (choose)
                     (let* ((cell (list 0)) (n (choose)))
                       (set-car! cell (+ (car cell) n 1))
                       (car cell)))))
(show (three-times (lambda (choose) (vector 'a (choose) 'b))))
(show (three-times (lambda (choose) (list 'a (choose) 'b))))
(show (map (lambda (get) (get))
           (three-times (lambda (choose)
                          (let ((n (choose)))
                            (set! n (* n 10))
                            (lambda () n))))))

;; Returning again from map leaves its earlier results alone.
(show (three-times (lambda (choose) (map (lambda (x) (or x (choose))) '(a #f b)))))
(show (three-times (lambda (choose) (map (lambda (x y) (or x (choose))) '(a #f b) '(1 2 3)))))
(show (three-times (lambda (choose)
                     (let build ((n 4))
                       (if (= n 0) (list (choose)) (cons n (build (- n 1))))))))

;; The type of the value may differ on each return.
(show (three-times (lambda (choose)
                     (let ((x (vector-ref '#(1 1.5 100000000000000000000) (choose))))
                       (* x 2)))))

;; A deep stack is put back whole.
(show (three-times (lambda (choose)
                     (let descend ((n 5000))
                       (if (= n 0) (choose) (+ 1 (descend (- n 1))))))))

;; A capture in every frame, on the way down and on the way up.
(define (capture-everywhere n)
  (if (= n 0)
      0
      (let ((below (call/cc (lambda (k) (k (capture-everywhere (- n 1)))))))
        (+ below (call/cc (lambda (k) (if (odd? n) (k n) n)))))))
(show (capture-everywhere 500))

;; The continuation of a top-level form includes the forms after it.
(define resume #f)
(define visits 0)
(show (call/cc (lambda (k) (set! resume k) 'first)))
(set! visits (+ visits 1))
(when (< visits 3) (resume visits))
(show 'end)
