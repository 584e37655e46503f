;;; Draws the Mandelbrot set in the terminal, with Scheme's own complex numbers.
;;;
;;;     leveret run examples/mandelbrot.scm

(import (scheme base) (scheme complex))

(define columns 78)
(define rows 29)
(define limit 100)

;; From the points that escape at once to those that take longest.
(define shades "  ..,,::;;==++**%%")

;; How many steps of z -> z^2 + c take z out of the circle of radius 2, or #f if LIMIT do not.
(define (escape-time c)
  (let loop ((z c) (steps 0))
    (cond ((> (+ (square (real-part z)) (square (imag-part z))) 4) steps)
          ((= steps limit) #f)
          (else (loop (+ (* z z) c) (+ steps 1))))))

(define (shade steps)
  (if steps
      (string-ref shades (min steps (- (string-length shades) 1)))
      #\@))

;; A character is about twice as tall as it is wide.
(define (point column row)
  (make-rectangular (- (* column 0.04) 2.21)
                    (* (- row (quotient rows 2)) 0.085)))

(do ((row 0 (+ row 1))) ((= row rows))
  (do ((column 0 (+ column 1))) ((= column columns))
    (write-char (shade (escape-time (point column row)))))
  (newline))
