;;; Continuations that are entered many times: searches written with nondeterministic choice.

(import (scheme base) (scheme read) (scheme write))

;; Goes back to the latest choice that has an alternative left.
(define fail #f)

(define (choose low high)
  (let ((previous fail))
    (call/cc
     (lambda (return)
       (do ((n low (+ n 1))) ((> n high))
         (call/cc (lambda (try-next)
                    (set! fail (lambda () (try-next #f)))
                    (return n))))
       (set! fail previous)
       (fail)))))

(define (require condition)
  (unless condition (fail)))

(define (count-solutions search)
  (let ((count 0))
    (call/cc (lambda (finish)
               (set! fail (lambda () (finish count)))
               (search)
               (set! count (+ count 1))
               (fail)))))

(define (safe? column placed)
  (let loop ((placed placed) (distance 1))
    (or (null? placed)
        (let ((gap (abs (- column (car placed)))))
          (and (not (= gap 0))
               (not (= gap distance))
               (loop (cdr placed) (+ distance 1)))))))

(define (queens rows size)
  (if (= rows 0)
      '()
      (let* ((placed (queens (- rows 1) size))
             (column (choose 1 size)))
        (require (safe? column placed))
        (cons column placed))))

(define (right-triangle limit)
  (let* ((a (choose 1 limit))
         (b (choose a limit))
         (c (choose b limit)))
    (require (= (+ (square a) (square b)) (square c)))
    (list a b c)))

(let* ((size (read))
       (limit (read)))
  (write (count-solutions (lambda () (queens size size))))
  (newline)
  (write (count-solutions (lambda () (right-triangle limit))))
  (newline))
