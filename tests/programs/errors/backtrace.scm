;; The report has the message, the value, and a line for each call that is waiting.
(define (second-of row)
  (car (cdr row)))

(define (total rows)
  (if (null? rows)
      0
      (+ (second-of (car rows)) (total (cdr rows)))))

(display "flushed without a newline")
(display (total '((1 2) (3 4) (5 6) (7 8) (9))))
