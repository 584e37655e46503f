;;; Turtle graphics with no display: the turtle records shapes, and saving draws them into a file.
;;; Only a program that names these procedures carries them.

(define-library (leveret cs61a turtle)
  (import (leveret core) (leveret cs61a support))
  (export backward begin_fill bgcolor circle clear color end_fill exitonclick forward hideturtle left
          pendown penup pixel pixelsize rgb right save-to-file screen_height screen_width setheading
          setposition showturtle speed
          (rename backward back) (rename backward bk) (rename forward fd) (rename hideturtle ht)
          (rename left lt) (rename pendown pd) (rename penup pu) (rename right rt)
          (rename setheading seth) (rename setposition goto) (rename setposition setpos)
          (rename showturtle st))
  (include "turtle/moves.scm" "turtle/colours.scm" "turtle/svg.scm" "turtle/raster.scm"
           "turtle/png.scm"))
