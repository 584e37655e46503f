;;; Objects held only in temporaries, arguments, closures or values in flight survive a collection.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define garbage #f)

;; A new list of N, made after enough allocation that the loops below see many collections.
(define (fresh n)
  (set! garbage (make-vector 300 n))
  (list n))

(define (sum-cars items) (apply + (map car items)))

;; The sum of (F i) for i below 500.
(define (repeat f)
  (do ((i 0 (+ i 1)) (sum 0 (+ sum (f i)))) ((= i 500) sum)))

(define (twelve a b c d e f g h i j k l)
  (fresh 0)
  (sum-cars (list a b c d e f g h i j k l)))

(define (at-least-two a b . rest)
  (fresh 0)
  (sum-cars (cons a (cons b rest))))

;; Arguments already computed, in registers and on the stack, and while a rest list is built.
(for-each (lambda (f)
            (show (repeat (lambda (i)
                            (f (fresh i) (fresh 1) (fresh 2) (fresh 3) (fresh 4) (fresh 5) (fresh 6)
                               (fresh 7) (fresh 8) (fresh 9) (fresh 10) (fresh i))))))
          (list twelve at-least-two (lambda all (apply twelve all))))

(show (repeat (lambda (i)
                (call-with-values
                    (lambda ()
                      (dynamic-wind list
                                    (lambda () (values (fresh i) (fresh 1) (fresh 2)))
                                    (lambda () (fresh 0))))
                  at-least-two))))

;; Closures that are allocated together and point at each other.
(define (make-pair-of-closures a b)
  (letrec ((left (lambda (n) (if (= n 0) a (right (- n 1)))))
           (right (lambda (n) (if (= n 0) b (left (- n 1))))))
    (cons left right)))
(show (repeat (lambda (i)
                (let ((both (make-pair-of-closures (fresh i) (fresh 1))))
                  (fresh 0)
                  (+ (car ((car both) 2)) (car ((cdr both) 2)))))))

;; A vector moves while a loop walks through it.
(show (repeat (lambda (i)
                (let ((v (make-vector 4 #f)))
                  (do ((j 0 (+ j 1))) ((= j 4) (sum-cars (vector->list v)))
                    (vector-set! v j (fresh (+ i j))))))))

;; An object stays live across the slow path of arithmetic.
(show (repeat (lambda (i)
                (let* ((held (fresh i)) (big (* i 1152921504606846975)) (ratio (/ big 7)))
                  (+ (car held) (- (* ratio 7) big))))))

(show (repeat (lambda (i)
                (guard (e (#t (fresh 0) (sum-cars (error-object-irritants e))))
                  (error "carried" (fresh i) (fresh 1))))))

;; A port's buffer grows while the port moves.
(let ((port (open-output-string)))
  (show (repeat (lambda (i) (write (fresh i) port) 1)))
  (let ((text (get-output-string port)))
    (show (list (string-length text) (substring text 0 9)))))
