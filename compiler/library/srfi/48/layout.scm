;;; The text of numbers with a fixed count of decimals, and of data laid out over several lines.

(define (%text-by print x)
  (let ((port (open-output-string)))
    (print x port)
    (get-output-string port)))

(define (%padded text width fill)
  (string-append (make-string (max 0 (- width (string-length text))) fill) text))

(define (%index-of char text)
  (%first-index (index 0 (string-length text)) (char=? (string-ref text index) char)))

;;;; Numbers

;; Rounds the digits that `write` would show, so that 2.675 gives 2.68 although its flonum is just below.
(define (%with-decimals written places)
  (let* ((value (string->number (string-append "#e" written)))
         (digits (%padded (number->string (round (* (abs value) (expt 10 places)))) (+ places 1) #\0))
         (point (- (string-length digits) places)))
    (string-append (if (char=? (string-ref written 0) #\-) "-" "")
                   (substring digits 0 point) "." (string-copy digits point))))

;; A number so large that `write` gives it an exponent keeps that.
(define (%fixed-real x places)
  (let* ((written (number->string (inexact x)))
         (mark (%index-of #\e written)))
    (cond ((not (rational? (inexact x))) written)
          ((and mark (> (abs x) 1))
           (string-append (%with-decimals (substring written 0 mark) places)
                          "e"
                          (number->string (string->number (string-copy written (+ mark 1))))))
          (else (%with-decimals written places)))))

(define (%fixed z places)
  (if (real? z)
      (%fixed-real z places)
      (let ((imaginary (%fixed-real (imag-part z) places)))
        (string-append (%fixed-real (real-part z) places)
                       (if (memv (string-ref imaginary 0) '(#\+ #\-)) "" "+")
                       imaginary
                       "i"))))

;;;; Pretty printing

(define %line-width 79)

;; Further in than this, breaking lines no longer helps.
(define %deepest-indent 48)

;; `write` numbers its labels from zero, and uses them only for cycles.
(define (%might-be-circular? written)
  (%first-index (index 3 (+ (string-length written) 1))
                (string=? (substring written (- index 3) index) "#0=")))

;; A list or vector that does not fit has an item a line, or as many as fit if none is compound. A
;; symbol at the head of a list keeps the next item beside it.
(define (%pretty x)
  (define port (open-output-string))
  (define (compound? x) (or (pair? x) (vector? x)))
  (define (new-line column)
    (newline port)
    (write-string (make-string column #\space) port)
    column)
  (define (put text column)
    (write-string text port)
    (+ column (string-length text)))
  ;; Each of these gives the column where it ends.
  (define (print x column)
    (let ((written (%text-by write x)))
      (cond ((or (not (or (vector? x) (list? x)))
                 (<= (+ column (string-length written)) %line-width)
                 (> column %deepest-indent))
             (put written column))
            ((vector? x) (print-items (vector->list x) (put "#(" column)))
            ((and (pair? x) (symbol? (car x)) (pair? (cdr x)))
             (let ((end (print (cadr x) (put " " (print (car x) (put "(" column))))))
               (print-rest (cadr x) (cddr x) (+ column 2) end)))
            (else (print-items x (put "(" column))))))
  (define (print-items items column)
    (if (null? items)
        (put ")" column)
        (print-rest (car items) (cdr items) column (print (car items) column))))
  (define (print-rest previous items indent column)
    (if (null? items)
        (put ")" column)
        (let* ((item (car items))
               (beside? (and (not (or (compound? previous) (compound? item)))
                             (< (+ column 1 (string-length (%text-by write item))) %line-width))))
          (print-rest item (cdr items) indent
                      (print item (if beside? (put " " column) (new-line indent)))))))
  (if (%might-be-circular? (%text-by write x)) (write x port) (print x 0))
  (newline port)
  (get-output-string port))
