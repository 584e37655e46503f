;;; Exceptions, parameters and dynamic-wind: transactions that are often rolled back.

(import (scheme base) (scheme read) (scheme write))

(define-record-type shortage (make-shortage amount) shortage? (amount shortage-amount))

(define stock 0)
(define locks 0)
(define largest-order (make-parameter 50))

(define (with-lock thunk)
  (dynamic-wind (lambda () (set! locks (+ locks 1)))
                thunk
                (lambda () (set! locks (- locks 1)))))

(define (with-rollback thunk)
  (let ((saved stock))
    (guard (problem ((shortage? problem)
                     (set! stock saved)
                     (- (shortage-amount problem))))
      (thunk))))

;; An order that is too large may be cut down by a handler.
(define (ship! wanted)
  (when (= wanted 0)
    (error "empty order" stock))
  (let ((amount (if (> wanted (largest-order)) (raise-continuable wanted) wanted)))
    (set! stock (- stock amount))
    (when (negative? stock)
      (raise (make-shortage (- stock))))
    amount))

(define (process order)
  (guard (problem ((error-object? problem) (length (error-object-irritants problem))))
    (with-rollback
     (lambda ()
       (parameterize ((largest-order (+ 40 (modulo order 7))))
         (with-exception-handler
          (lambda (problem) (if (number? problem) (largest-order) (raise problem)))
          (lambda () (with-lock (lambda () (ship! (modulo (* order 17) 61)))))))))))

(let ((orders (read)))
  (do ((order 0 (+ order 1)) (total 0 (+ total (process order))))
      ((= order orders) (write (list total stock locks)) (newline))
    (set! stock (+ stock 20))))
