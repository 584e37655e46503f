;;; The turtle, and the shapes that it has drawn. It starts in the middle, facing up.

(define-syntax %screen-size (syntax-rules () ((_) 1000)))

;; A point is a pair of floats, with y upwards. A colour is an integer, #xRRGGBB.
(define-record-type %shape
  (%make-shape kind colour points)
  %shape?
  (kind %shape-kind)                            ; line, area, or box (two opposite corners)
  (colour %shape-colour)
  (points %shape-points %set-shape-points!))    ; latest first

(define %shapes '())                            ; latest first
(define %position '(0.0 . 0.0))
(define %heading 0.0)                           ; degrees, clockwise from up
(define %pen-down? #t)
(define %visible? #t)
(define %ink 0)
(define %paper #xffffff)
(define %outline #f)                            ; the points since `begin_fill`
(define %pixel-size 1)

(define (%add-shape! kind colour points)
  (set! %shapes (cons (%make-shape kind colour points) %shapes)))

;; Bounded, so that no arithmetic on the picture can overflow.
(define (%amount index x)
  (unless (number? x) (%bad-operand index x))
  (unless (< -1e100 x 1e100) (%complain (%culprit) ": " (%shown x) " is out of the turtle's range"))
  (inexact x))

(define (%ahead point heading distance)
  (let ((angle (* heading (/ 3.141592653589793 180))))
    (cons (+ (car point) (* distance (%flsin angle)))
          (+ (cdr point) (* distance (%flcos angle))))))

;;;; Moving

(define (%move! target)
  (when %pen-down?
    (let ((last (and (pair? %shapes) (car %shapes))))
      (if (and last
               (eq? (%shape-kind last) 'line)
               (eq? (%shape-colour last) %ink)
               (eq? (car (%shape-points last)) %position))
          (%set-shape-points! last (cons target (%shape-points last)))
          (%add-shape! 'line %ink (list target %position)))))
  (when %outline (set! %outline (cons target %outline)))
  (set! %position target))

(define (%face! heading)
  (set! %heading (- heading (* 360 (floor (/ heading 360))))))

(define (forward distance) (%move! (%ahead %position %heading (%amount 0 distance))))
(define (backward distance) (%move! (%ahead %position %heading (- (%amount 0 distance)))))
(define (setposition x y) (%move! (cons (%amount 0 x) (%amount 1 y))))
(define (right degrees) (%face! (+ %heading (%amount 0 degrees))))
(define (left degrees) (%face! (- %heading (%amount 0 degrees))))
(define (setheading degrees) (%face! (%amount 0 degrees)))

(define circle
  (case-lambda
    ((radius) (%arc! (%amount 0 radius) 360.0))
    ((radius extent) (%arc! (%amount 0 radius) (%amount 1 extent)))))

;; The centre is to the left, or for a negative radius to the right. Further laps draw nothing new.
(define (%arc! radius extent)
  (let* ((laps (truncate (/ extent 360)))
         (extent (if (> (abs laps) 1) (* 360 (+ (- (/ extent 360) laps) (/ laps (abs laps)))) extent))
         (turn (if (< radius 0) extent (- extent)))
         (centre (%ahead %position (- %heading 90) radius))
         (steps (exact (ceiling (/ (abs extent) 3)))))
    (do ((step 1 (+ step 1)))
        ((> step steps))
      (%move! (%ahead centre (+ %heading 90 (/ (* turn step) steps)) radius)))
    (%face! (+ %heading turn))))

;;;; The pen and the paper

(define (penup) (set! %pen-down? #f))
(define (pendown) (set! %pen-down? #t))
(define (showturtle) (set! %visible? #t))
(define (hideturtle) (set! %visible? #f))
(define (clear) (set! %shapes '()))
(define (color name) (set! %ink (%colour 0 name)))
(define (bgcolor name) (set! %paper (%colour 0 name)))
(define (begin_fill) (set! %outline (list %position)))

(define (end_fill)
  (when %outline (%add-shape! 'area %ink %outline))
  (set! %outline #f))

;; Nothing is animated, so only the argument matters.
(define (speed rate)
  (unless (integer? rate) (%bad-argument 0 rate)))

(define (pixel x y name)
  (let ((left (* (%amount 0 x) %pixel-size)) (bottom (* (%amount 1 y) %pixel-size)))
    (%add-shape! 'box (%colour 2 name)
                 (list (cons (- left 0.5) (+ bottom %pixel-size -0.5))
                       (cons (+ left %pixel-size -0.5) (- bottom 0.5))))))

(define (pixelsize size)
  (unless (and (integer? size) (> (%amount 0 size) 0))
    (%complain "pixelsize: expected a positive integer, got " (%shown size)))
  (set! %pixel-size (exact size)))

(define (screen_width) (quotient (%screen-size) %pixel-size))
(define (screen_height) (quotient (%screen-size) %pixel-size))

;;;; Saving

;; In the order of drawing, with the turtle as an arrowhead.
(define (%picture)
  (define (corner turn distance) (%ahead %position (+ %heading turn) distance))
  (reverse (if %visible?
               (cons (%make-shape 'area %ink
                                  (list %position (corner 150 11) (corner 180 7) (corner 210 11)))
                     %shapes)
               %shapes)))

(define (%has-extension? path extension)
  (let ((size (string-length path)))
    (and (> size 4) (string=? (%string-downcase (substring path (- size 4) size)) extension))))

(define (%save path)
  (define (writing path empty-buffer write-picture)
    (let ((port (%open-file-port path 'output empty-buffer)))
      (write-picture (%picture) port)
      (close-port port)))
  (cond ((%has-extension? path ".svg") (writing path "" %write-svg))
        ((%has-extension? path ".png") (writing path #u8() %write-png))
        (else (%save (string-append (if (string=? path "") "turtle" path) ".png")))))

(define (save-to-file path)
  (if (string? path) (%save path) (%bad-argument 0 path)))

(define (exitonclick)
  (%save (or (%environment-variable "LEVERET_TURTLE_FILE") "")))
