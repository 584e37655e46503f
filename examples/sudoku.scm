;;; Solves a sudoku. The input is 81 cells, each a digit or a dot; other characters are ignored.
;;; With no input, it solves a puzzle of its own.
;;;
;;;     leveret run examples/sudoku.scm < tests/examples/sudoku.in

(import (scheme base) (scheme char) (scheme write))

(define (range n)
  (do ((i (- n 1) (- i 1)) (items '() (cons i items)))
      ((< i 0) items)))

(define (keep wanted? items)
  (cond ((null? items) '())
        ((wanted? (car items)) (cons (car items) (keep wanted? (cdr items))))
        (else (keep wanted? (cdr items)))))

;; A grid is a vector of cells, row by row, with 0 for an empty one.
(define cells (range 81))
(define (row cell) (quotient cell 9))
(define (column cell) (remainder cell 9))
(define (block cell) (+ (* 3 (quotient (row cell) 3)) (quotient (column cell) 3)))

;; For each cell, the twenty others that cannot hold the same digit.
(define peers
  (vector-map (lambda (a)
                (keep (lambda (b)
                        (and (not (= a b))
                             (or (= (row a) (row b))
                                 (= (column a) (column b))
                                 (= (block a) (block b)))))
                      cells))
              (list->vector cells)))

(define (candidates grid cell)
  (let ((taken (map (lambda (peer) (vector-ref grid peer)) (vector-ref peers cell))))
    (keep (lambda (digit) (not (memv digit taken))) '(1 2 3 4 5 6 7 8 9))))

;; The empty cell with the fewest candidates, followed by those candidates; #f if the grid is full.
(define (tightest grid)
  (let loop ((cell 0) (best #f))
    (cond ((= cell 81) best)
          ((positive? (vector-ref grid cell)) (loop (+ cell 1) best))
          (else (let ((choice (cons cell (candidates grid cell))))
                  (loop (+ cell 1)
                        (if (and best (<= (length best) (length choice))) best choice)))))))

;; Fills the grid and returns true, or leaves it as it was and returns #f.
(define (solve! grid)
  (let ((choice (tightest grid)))
    (or (not choice)
        (let try ((digits (cdr choice)))
          (vector-set! grid (car choice) (if (null? digits) 0 (car digits)))
          (and (pair? digits)
               (or (solve! grid) (try (cdr digits))))))))

(define (clues-agree? grid)
  (null? (keep (lambda (cell)
                 (let ((digit (vector-ref grid cell)))
                   (and (positive? digit) (not (memv digit (candidates grid cell))))))
               cells)))

(define (read-cells port)
  (let loop ((digits '()))
    (let ((c (read-char port)))
      (cond ((eof-object? c) (reverse digits))
            ((char=? c #\.) (loop (cons 0 digits)))
            ((digit-value c) => (lambda (digit) (loop (cons digit digits))))
            (else (loop digits))))))

(define sample
  "365..7.4. ..4..2.96 ......87. .7.....82 .46...73. 2.36...15 ..72..... .3..1.... ..83.4...")

(define (read-grid)
  (unless (char-ready?)
    (display "Type 81 cells and then Ctrl-D, or only Ctrl-D for a sample.\n" (current-error-port)))
  (let ((digits (read-cells (if (eof-object? (peek-char))
                                (open-input-string sample)
                                (current-input-port)))))
    (unless (= (length digits) 81)
      (error "expected 81 cells, got" (length digits)))
    (list->vector digits)))

(define (print-grid grid)
  (for-each (lambda (cell)
              (when (memv cell '(27 54))
                (display "------+-------+------\n"))
              (display (vector-ref grid cell))
              (display (case (column cell) ((2 5) " | ") ((8) "\n") (else " "))))
            cells))

(let ((grid (read-grid)))
  (if (and (clues-agree? grid) (solve! grid))
      (print-grid grid)
      (display "There is no solution.\n")))
