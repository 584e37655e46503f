;;; The picture as pixels, laid out as PNG wants them: each row is a zero and then three bytes a pixel.
;;; Whole coordinates are the centres of pixels, so that level and upright lines are sharp.

(define-syntax %row-bytes (syntax-rules () ((_) (+ 1 (* 3 (%screen-size))))))

(define (%column point) (+ (car point) (/ (%screen-size) 2)))
(define (%row point) (- (/ (%screen-size) 2) (cdr point)))

;; The first pixel at or after a coordinate, from zero to the size of the screen.
(define (%first-pixel x)
  (exact (ceiling (max 0.0 (min x (inexact (%screen-size)))))))

(define-syntax %for-pixels
  (syntax-rules ()
    ((_ (index from to) body ...)
     (do ((end (%first-pixel to)) (index (%first-pixel from) (+ index 1)))
         ((>= index end))
       body ...))))

;; The coverage is out of 256.
(define (%plot! pixels column row colour coverage)
  (when (and (< -1 column (%screen-size)) (< -1 row (%screen-size)))
    (do ((at (+ (* row (%row-bytes)) 1 (* column 3)) (+ at 1))
         (shift 16 (- shift 8)))
        ((< shift 0))
      (let ((old (bytevector-u8-ref pixels at)) (new (%fxand (%fxshift-right colour shift) 255)))
        (bytevector-u8-set! pixels at (+ old (quotient (* (- new old) coverage) 256)))))))

(define (%rasterise shapes)
  (let ((pixels (make-bytevector (* (%row-bytes) (%screen-size)) 0)))
    (%paint-box! pixels %paper '(-1e9 . 1e9) '(1e9 . -1e9))
    (for-each (lambda (shape)
                (let ((colour (%shape-colour shape)) (points (%shape-points shape)))
                  (case (%shape-kind shape)
                    ((line) (for-each (lambda (from to) (%paint-line! pixels colour from to))
                                      points (cdr points)))
                    ((area) (%paint-area! pixels colour points))
                    (else (%paint-box! pixels colour (car points) (cadr points))))))
              shapes)
    pixels))

(define (%paint-box! pixels colour top-left bottom-right)
  (%for-pixels (row (%row top-left) (%row bottom-right))
    (%for-pixels (column (%column top-left) (%column bottom-right))
      (%plot! pixels column row colour 256))))

;; Wu's method: each step along the longer axis shares the ink between the two nearest pixels.
(define (%paint-line! pixels colour from to)
  (define (trace along-0 across-0 along-1 across-1 plot!)
    (let ((slope (if (= along-0 along-1) 0.0 (/ (- across-1 across-0) (- along-1 along-0)))))
      (%for-pixels (along (- (min along-0 along-1) 0.001) (+ (max along-0 along-1) 0.001))
        (let ((across (+ across-0 (* slope (- along along-0)))))
          (when (< -1.0 across (%screen-size))
            (let ((share (exact (round (* (- across (floor across)) 256))))
                  (nearer (exact (floor across))))
              (plot! along nearer (- 256 share))
              (plot! along (+ nearer 1) share)))))))
  (let ((x0 (%column from)) (y0 (%row from)) (x1 (%column to)) (y1 (%row to)))
    (if (>= (abs (- x1 x0)) (abs (- y1 y0)))
        (trace x0 y0 x1 y1 (lambda (x y coverage) (%plot! pixels x y colour coverage)))
        (trace y0 x0 y1 x1 (lambda (y x coverage) (%plot! pixels x y colour coverage))))))

;; A pixel is inside if an odd number of edges cross its row to the left of it.
(define (%paint-area! pixels colour points)
  (let ((crossings (make-vector (%screen-size) '())))
    (for-each (lambda (from to)
                (let ((x0 (%column from)) (y0 (%row from)) (x1 (%column to)) (y1 (%row to)))
                  (%for-pixels (row (min y0 y1) (max y0 y1))
                    (let ((column (%first-pixel (+ x0 (/ (* (- x1 x0) (- row y0)) (- y1 y0))))))
                      (vector-set! crossings row (%insert column (vector-ref crossings row)))))))
              points
              (append (cdr points) (list (car points))))
    (do ((row 0 (+ row 1)))
        ((= row (%screen-size)))
      (do ((edges (vector-ref crossings row) (cddr edges)))
          ((null? edges))
        (do ((column (car edges) (+ column 1)))
            ((= column (cadr edges)))
          (%plot! pixels column row colour 256))))))

;; Two crossings at one pixel cancel, which keeps the ordered list short.
(define (%insert column columns)
  (cond ((or (null? columns) (< column (car columns))) (cons column columns))
        ((= column (car columns)) (cdr columns))
        (else (cons (car columns) (%insert column (cdr columns))))))
