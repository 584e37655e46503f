#!cs61a
;;; A tree of squares, drawn by the turtle into tree.svg. Each square carries a right triangle, and
;;; each shorter side of that carries a smaller square.

(define-macro (repeat times . body)
  `(begin (define (again count) (if (> count 0) (begin ,@body (again (- count 1)))))
          (again ,times)))

(define lean 37)                        ; the triangle's left angle, in degrees

;; From brown at the trunk to green at the twigs.
(define (shade size)
  (let ((age (sqrt (/ size 150))))
    (rgb (+ 0.2 (* 0.3 age)) (- 0.75 (* 0.45 age)) (- 0.3 (* 0.15 age)))))

(define (square size)
  (color (shade size))
  (pendown)
  (begin_fill)
  (repeat 4 (forward size) (right 90))
  (end_fill)
  (penup))

;; Starts and ends at the square's lower left corner, and gives the number of squares.
(define (tree size)
  (square size)
  (if (< size 14) 1 (+ 1 (branches size))))

(define (branches size)
  (define left-size (* size (cos (radians lean))))
  (forward size)
  (left lean)
  (define on-the-left (tree left-size))
  (right 90)
  (forward left-size)
  (define on-the-right (tree (* size (sin (radians lean)))))
  (backward left-size)
  (left (- 90 lean))
  (backward size)
  (+ on-the-left on-the-right))

(hideturtle)
(bgcolor "ivory")
(penup)
(goto -20 -330)
(print (tree 150) 'squares)
(save-to-file "tree.svg")
