(define (second-of row)
  (car (cdr row)))

(define (total rows)
  (if (null? rows)
      0
      (+ (second-of (car rows))
         (total (cdr rows)))))

(display (total (read)))
