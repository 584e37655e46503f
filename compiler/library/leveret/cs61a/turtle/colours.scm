;;; Colours, by the names of CSS or in hexadecimal.

(define (rgb red green blue)
  (define (byte index intensity)
    (unless (<= 0 (%amount index intensity) 1)
      (%complain "Illegal color intensity in " (%shown (list red green blue))))
    (exact (truncate (* intensity 255))))
  (%colour-text (+ (* (byte 0 red) #x10000) (* (byte 1 green) #x100) (byte 2 blue))))

(define (%colour-text colour)
  (string-append "#" (substring (number->string (+ colour #x1000000) 16) 1 7)))

(define (%colour index name)
  (unless (string? name) (%bad-argument index name))
  (let ((letters (string->list (%string-downcase name))))
    (or (if (and (pair? letters) (eq? (car letters) #\#))
            (%hexadecimal-colour (cdr letters))
            (%named-colour (string->symbol (list->string (%without-spaces letters)))))
        (%complain "unknown color: " (%shown name)))))

(define (%without-spaces letters)
  (cond ((null? letters) '())
        ((eq? (car letters) #\space) (%without-spaces (cdr letters)))
        (else (cons (car letters) (%without-spaces (cdr letters))))))

;; Of six digits, or of three that each stand for two.
(define (%hexadecimal-colour digits)
  (let ((count (length digits)))
    (and (or (= count 3) (= count 6))
         (let next ((digits digits) (colour 0))
           (if (null? digits)
               colour
               (let ((value (string->number (string (car digits)) 16)))
                 (and value
                      (next (cdr digits)
                            (if (= count 3)
                                (+ (* colour 256) (* value 17))
                                (+ (* colour 16) value))))))))))

(define (%named-colour name)
  (let ((entry (memq name (%colour-names))))
    (and entry (cadr entry))))

(define (%colour-names)
  '(aliceblue #xf0f8ff antiquewhite #xfaebd7 aqua #x00ffff aquamarine #x7fffd4 azure #xf0ffff
    beige #xf5f5dc bisque #xffe4c4 black #x000000 blanchedalmond #xffebcd blue #x0000ff
    blueviolet #x8a2be2 brown #xa52a2a burlywood #xdeb887 cadetblue #x5f9ea0 chartreuse #x7fff00
    chocolate #xd2691e coral #xff7f50 cornflowerblue #x6495ed cornsilk #xfff8dc crimson #xdc143c
    cyan #x00ffff darkblue #x00008b darkcyan #x008b8b darkgoldenrod #xb8860b darkgray #xa9a9a9
    darkgreen #x006400 darkgrey #xa9a9a9 darkkhaki #xbdb76b darkmagenta #x8b008b
    darkolivegreen #x556b2f darkorange #xff8c00 darkorchid #x9932cc darkred #x8b0000
    darksalmon #xe9967a darkseagreen #x8fbc8f darkslateblue #x483d8b darkslategray #x2f4f4f
    darkslategrey #x2f4f4f darkturquoise #x00ced1 darkviolet #x9400d3 deeppink #xff1493
    deepskyblue #x00bfff dimgray #x696969 dimgrey #x696969 dodgerblue #x1e90ff firebrick #xb22222
    floralwhite #xfffaf0 forestgreen #x228b22 fuchsia #xff00ff gainsboro #xdcdcdc
    ghostwhite #xf8f8ff gold #xffd700 goldenrod #xdaa520 gray #x808080 green #x008000
    greenyellow #xadff2f grey #x808080 honeydew #xf0fff0 hotpink #xff69b4 indianred #xcd5c5c
    indigo #x4b0082 ivory #xfffff0 khaki #xf0e68c lavender #xe6e6fa lavenderblush #xfff0f5
    lawngreen #x7cfc00 lemonchiffon #xfffacd lightblue #xadd8e6 lightcoral #xf08080
    lightcyan #xe0ffff lightgoldenrodyellow #xfafad2 lightgray #xd3d3d3 lightgreen #x90ee90
    lightgrey #xd3d3d3 lightpink #xffb6c1 lightsalmon #xffa07a lightseagreen #x20b2aa
    lightskyblue #x87cefa lightslategray #x778899 lightslategrey #x778899 lightsteelblue #xb0c4de
    lightyellow #xffffe0 lime #x00ff00 limegreen #x32cd32 linen #xfaf0e6 magenta #xff00ff
    maroon #x800000 mediumaquamarine #x66cdaa mediumblue #x0000cd mediumorchid #xba55d3
    mediumpurple #x9370db mediumseagreen #x3cb371 mediumslateblue #x7b68ee
    mediumspringgreen #x00fa9a mediumturquoise #x48d1cc mediumvioletred #xc71585
    midnightblue #x191970 mintcream #xf5fffa mistyrose #xffe4e1 moccasin #xffe4b5
    navajowhite #xffdead navy #x000080 oldlace #xfdf5e6 olive #x808000 olivedrab #x6b8e23
    orange #xffa500 orangered #xff4500 orchid #xda70d6 palegoldenrod #xeee8aa palegreen #x98fb98
    paleturquoise #xafeeee palevioletred #xdb7093 papayawhip #xffefd5 peachpuff #xffdab9
    peru #xcd853f pink #xffc0cb plum #xdda0dd powderblue #xb0e0e6 purple #x800080
    rebeccapurple #x663399 red #xff0000 rosybrown #xbc8f8f royalblue #x4169e1 saddlebrown #x8b4513
    salmon #xfa8072 sandybrown #xf4a460 seagreen #x2e8b57 seashell #xfff5ee sienna #xa0522d
    silver #xc0c0c0 skyblue #x87ceeb slateblue #x6a5acd slategray #x708090 slategrey #x708090
    snow #xfffafa springgreen #x00ff7f steelblue #x4682b4 tan #xd2b48c teal #x008080
    thistle #xd8bfd8 tomato #xff6347 turquoise #x40e0d0 violet #xee82ee wheat #xf5deb3
    white #xffffff whitesmoke #xf5f5f5 yellow #xffff00 yellowgreen #x9acd32))
