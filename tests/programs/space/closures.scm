;; env: LEVERET_MAX_HEAP=3M
;; A closure keeps only what its own code can still use.
(import (scheme base) (scheme lazy) (parts streams))

(define procedures (vector (lambda (x) x)))
(define (opaque x) ((vector-ref procedures 0) x))

;; Both local procedures need too much to be passed it, and only one needs the vector.
(define (make-counter table a b c d e)
  (define (large n) (if (= n 0) (+ a b c d e (vector-length table)) (+ (large (- n 1)) (large 0))))
  (define (small n) (if (= n 0) (+ a b c d e) (+ (small (- n 1)) (small 0))))
  (let ((size (+ (large 1) (large 2))))
    (lambda () (+ size (small 1) (small 0)))))

(report 'siblings
        (do ((n 0 (+ n 1))
             (counters '() (cons ((opaque make-counter) (make-vector 20000 0) n n n n n) counters)))
            ((= n 200) (apply + (map (lambda (counter) (counter)) counters)))))

(define (run make) (((opaque make) (naturals) (list 1))))

(report 'after-call
        (run (lambda (stream extra)
               (lambda () (let ((last ((opaque walk) stream))) (+ last (car extra)))))))

(report 'in-loop
        (run (lambda (stream extra)
               (lambda ()
                 (let loop ((s stream))
                   (if (= (car s) 200000) (+ (car s) (car extra)) (loop (force (cdr s)))))))))

;; This loop makes no call.
(report 'in-plain-loop
        (let ((last (list 0)))
          ((opaque (lambda ()
                     (let ((first last) (extra (opaque (list 1))))
                       (set! last #f)
                       ((opaque (lambda ()
                                  (do ((n 0 (+ n 1))
                                       (end first (let ((next (list n))) (set-cdr! end next) next)))
                                      ((= n 700000) (+ (car end) (car extra)))))))))))))

(report 'other-branch
        (run (lambda (stream extra)
               (let ((other stream))
                 (lambda ()
                   (if (null? extra) other (let ((last (walk stream))) (+ last (car extra)))))))))

;; With this many variables, the compiler keeps them in other ways.
(define-syntax with-many
  (syntax-rules ()
    ((_ () (x ...) (k arg ...)) (let ((x (opaque (list 1))) ...) (k arg ... (+ (car x) ...))))
    ((_ (_ . more) (x ...) k) (with-many more (a b c d e f g h i j x ...) k))))

(define-syntax walk-then
  (syntax-rules () ((_ stream sum) (let ((last (walk stream))) (+ last sum)))))
(define-syntax in-closures
  (syntax-rules ()
    ((_ stream sum)
     ((opaque (lambda ()
                ((opaque (lambda ()
                           (let ((last (walk stream)))
                             ((opaque (lambda () (+ last sum))))))))))))))

(define (crowded stream) (with-many (1 2 3 4 5 6 7 8 9 10) () (walk-then stream)))
(define (nested stream) (with-many (1 2 3 4 5 6 7 8 9 10) () (in-closures stream)))
(report 'crowded ((opaque crowded) (naturals)))
(report 'nested ((opaque nested) (naturals)))
