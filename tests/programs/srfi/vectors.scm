;;; SRFI 133.

(import (scheme base) (scheme vector) (parts check))

(define (after change!)
  (let ((v (vector 'a 'b 'c 'd 'e)))
    (change! v)
    v))

(check "making"
  ((vector-unfold (lambda (i a b) (values a b (+ a b))) 6 1 1) #(1 1 2 3 5 8))
  ((vector-unfold-right (lambda (i n) (values (list i n) (* n 2))) 2 5) #((0 10) (1 5)))
  ((after (lambda (v) (vector-unfold! - v 1 3))) #(a -1 -2 d e))
  ((after (lambda (v) (vector-unfold-right! (lambda (i n) (values n (+ n 1))) v 2 5 0))) #(a b 2 1 0))
  ((list (vector-reverse-copy #(1 2 3) 1) (reverse-vector->list #(1 2 3) 0 2) (reverse-list->vector '(1 2)))
   (#(3 2) (2 1) #(2 1)))
  ((after (lambda (v) (vector-reverse-copy! v 1 v 0 3))) #(a c b a e))
  ((after (lambda (v) (vector-swap! v 0 4) (vector-reverse! v 1 3))) #(e c b d a))
  ((vector-append-subvectors #(1 2 3) 1 3 #(4 5) 0 1) #(2 3 4))
  ((vector-append-subvectors #(1) 0) "vector-append-subvectors: expected a vector, a start and an end, got")
  ((vector-length (vector-concatenate (make-list 5000 #(1 2)))) 10000)
  ((vector-cumulate max 2 #(1 3 2 5)) #(2 3 3 5))
  ((vector-partition odd? #(2 1 4 3 6)) (#(1 3 2 4 6) 2)))

(check "visiting"
  ((list (vector-fold list 0 #(a b) #(1 2 3)) (vector-fold-right list 0 #(a b))) (((0 a 1) b 2) ((0 b) a)))
  ((after (lambda (v) (vector-map! cons v #(1 2 3 4 5)))) #((a . 1) (b . 2) (c . 3) (d . 4) (e . 5)))
  ((map (lambda (search) (search even? #(1 2 4 5)))
        (list vector-index vector-index-right vector-skip vector-skip-right vector-count))
   (1 2 0 3 2))
  ((vector-index-right < #(1 2) #(1)) "vector-index-right: the vectors differ in length:")
  ((list (vector-any memv #(1 2) #((3) (2 4))) (vector-every + #(1 2)) (vector-every + #())) ((2 4) 2 #t))
  ((map (lambda (n) (vector-binary-search #(2 3 5 7 11) n -)) '(2 6 11 12)) (0 #f 4 #f))
  ((list (vector= =) (vector= = #(1) #(1.0) #(1)) (vector= = #(1) #(1 2)) (vector-empty? #())) (#t #t #f #t))
  ((vector-count 'odd #()) "vector-count: expected a procedure, got"))
