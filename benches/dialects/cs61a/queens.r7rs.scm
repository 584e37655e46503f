;;; Backtracking with `map`, `filter` and `append`.

(import (scheme base) (scheme write) (only (srfi 1) filter))

(define (range from to)
  (if (> from to) '() (cons from (range (+ from 1) to))))

(define (flatten lists)
  (if (null? lists) '() (append (car lists) (flatten (cdr lists)))))

(define (safe? column placed)
  (define (check rest distance)
    (or (null? rest)
        (and (not (= (car rest) column))
             (not (= (abs (- (car rest) column)) distance))
             (check (cdr rest) (+ distance 1)))))
  (check placed 1))

(define (queens size)
  (define columns (range 1 size))
  (define (complete placed rows)
    (if (= rows 0)
        (list placed)
        (flatten (map (lambda (column) (complete (cons column placed) (- rows 1)))
                      (filter (lambda (column) (safe? column placed)) columns)))))
  (complete '() size))

(display (map (lambda (size) (length (queens size))) (list 11 12 12 12)))
(newline)
