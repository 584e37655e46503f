;; env: LEVERET_MAX_HEAP=8M
;;; SRFI 41: the values, how little is forced, and that a long search keeps nothing.

(import (scheme base) (scheme stream) (parts check))

(define (items source) (stream->list 6 source))
(define (never) (error "forced"))

(define-stream (doubling n) (stream-cons n (doubling (* n 2))))

(check "values"
  ((items (stream-zip (doubling 1) (stream 'a 'b))) ((1 a) (2 b)))
  ((map items (list (stream-range 3 0) (stream-range 0 1 1/3) (stream-from 1 -2) (stream-constant 'x 'y)))
   ((3 2 1) (0 1/3 2/3) (1 -1 -3 -5 -7 -9) (x y x y x y)))
  ((items (stream-concat (stream (stream 1) stream-null (stream-from 5)))) (1 5 6 7 8 9))
  ((items (stream-append (stream-reverse (list->stream '(1 2))) (port->stream (open-input-string "é"))))
   (2 1 #\é))
  ((items (stream-scan * 1 (stream-range 1 4))) (1 1 2 6))
  ((items (stream-take-while (lambda (n) (< n 40)) (stream-drop-while odd? (doubling 1)))) (2 4 8 16 32))
  ((items (stream-unfold - positive? (lambda (n) (quotient n 3)) 20)) (-20 -6 -2))
  ((call-with-values
       (lambda () (stream-unfolds (lambda (n) (values (+ n 1) (and (odd? n) (list n)) (if (< n 2) (list n) '()))) 0))
     (lambda streams (map items streams)))
   ((1 3 5 7 9 11) (0 1)))
  ((items (stream-of (list a b) (a in (stream-from 1)) (c is (* a a)) (b in (stream-range 0 c)) (odd? b)))
   ((2 1) (2 3) (3 1) (3 3) (3 5) (3 7)))
  ((map (lambda (source)
          (stream-match source (() 'none) ((a) a) ((a b . _) (= a b) 'twins) ((_ . rest) (items rest))))
        (list (stream) (stream 1) (stream 2 2 3) (stream 2 3 4)))
   (none 1 twins (3 4)))
  ((stream-fold - 0 (stream 1 2)) -3))

(check "laziness"
  ((stream-length (stream-reverse (stream-map - (stream (never) (never))))) 2)
  ((stream->list (stream-take 1 (stream-cons 1 (never)))) (1))
  ((stream-ref (stream-drop 1 (stream (never) (never) 'c)) 1) c)
  ((let* ((count 0) (source (stream (begin (set! count (+ count 1)) count))))
     (list (stream-car source) (stream-car source)))
   (1 1))
  ((stream-car (stream-filter (lambda (n) (> n 150000)) (stream-from 0))) 150001))

(check "errors"
  ((stream-car stream-null) "stream-car: expected a stream that is not empty, got")
  ((stream-map car '(1)) "stream-map: expected a stream, got")
  ((stream-ref (stream 1) 1) "stream-ref: the stream ends before index")
  ((stream-match (stream 1) (() 0)) "stream-match: no pattern matches"))
