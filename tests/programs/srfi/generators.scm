;;; SRFI 158.

(import (scheme base) (scheme generator) (only (srfi 1) unfold) (parts check))

(define (items source) (generator->list source 7))
(define (digits) (make-iota-generator 10))

(define (feed accumulator . items)
  (for-each accumulator items)
  (accumulator (eof-object)))

(check "sources"
  ((map items (list (make-iota-generator 2 1 0.5) (make-range-generator 1 2 1/3) (circular-generator 1 2 3)))
   ((1.0 1.5) (1 4/3 5/3) (1 2 3 1 2 3 1)))
  ((map items (list (vector->generator #(a b c) 1) (reverse-vector->generator #(a b c d) 1 3)
                    (string->generator "abc" 0 1) (bytevector->generator #u8(7 8))))
   ((b c) (c b) (#\a) (7 8)))
  ((let ((source (make-coroutine-generator (lambda (yield) (yield 1) (yield 2)))))
     (list (items source) (items source)))
   ((1 2) ()))
  ((items (make-for-each-generator vector-for-each #(x y))) (x y))
  ((items (make-unfold-generator null? length cdr '(a b))) (2 1))
  ((vector->generator #(1) 2) "vector->generator: start 2 and end 1 are out of range for length"))

(check "operations"
  ((items (gappend (gcons* 'a (generator 'b)) (generator) (gflatten (generator '(c) '() '(d e))))) (a b c d e))
  ((list (items (ggroup (gtake (digits) 3) 2)) (items (ggroup (generator 1) 2 #f))) (((0 1) (2)) ((1 #f))))
  ((items (gmerge < (generator 1 4) (generator 1.0 2) (generator) (generator 0 9))) (0 1 1.0 2 4 9))
  ((items (gcombine (lambda (a b sum) (values (+ sum a b) (+ sum a))) 0 (digits) (generator 10 20 30))) (10 21 33))
  ((items (gstate-filter (lambda (n most) (values (> n most) (max n most))) 0 (generator 2 1 3 3 5))) (2 3 5))
  ((items (gmap list (gremove even? (digits)) (gdrop (digits) 8))) ((1 8) (3 9)))
  ((items (gtake (gdrop-while odd? (generator 1 2 3)) 3 'pad)) (2 3 pad))
  ((let ((source (gtake-while odd? (generator 1 2 3)))) (list (items source) (items source))) ((1) ()))
  ((items (gdelete-neighbor-dups (gdelete "x" (generator "a" "x" "a" "b")))) ("a" "b"))
  ((list (items (gindex (digits) (generator 1 4 20))) (items (gselect (digits) (generator #f 1 1)))) ((1 4) (1 2)))
  ((items (gindex (digits) (generator 1 1))) "gindex: the indices do not rise:")
  ((gfilter odd? '(1)) "gfilter: expected a procedure, got"))

(check "sinks"
  ((list (generator->reverse-list (digits) 2) (generator->vector (digits) 0) (generator->string (generator #\a)))
   ((1 0) #() "a"))
  ((let* ((v (make-vector 3 '-)) (count (generator->vector! v 1 (digits)))) (list v count)) (#(- 0 1) 2))
  ((generator-fold list 'end (digits) (generator 'a 'b)) (1 b (0 a end)))
  ((length (generator-map->list (lambda (n) (eof-object)) (digits))) 10)
  ((map (lambda (consume) (consume positive? (digits)))
        (list generator-find generator-count generator-any generator-every))
   (1 9 #t #f))
  ((generator-unfold (generator 1 2) unfold) (1 2))
  ((map (lambda (make) (feed (make) 2 3))
        (list count-accumulator sum-accumulator product-accumulator list-accumulator reverse-list-accumulator
              vector-accumulator reverse-vector-accumulator bytevector-accumulator))
   (2 5 6 (2 3) (3 2) #(2 3) #(3 2) #u8(2 3)))
  ((list (feed (string-accumulator) #\o #\k) (feed (vector-accumulator! (vector 0 0) 1) 'x)
         (feed (bytevector-accumulator! (bytevector 0 0) 0) 9) (feed (make-accumulator max 0 -) 4 2))
   ("ok" #(0 x) #u8(9 0) -4)))
