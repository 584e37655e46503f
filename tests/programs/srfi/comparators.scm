;;; SRFIs 128 and 125.

(import (scheme base) (scheme comparator) (scheme hash-table) (scheme sort) (parts check))

(define-record-type point (point x) point? (x point-x))
(define-record-type token (token) token?)

(define default (make-default-comparator))
(define reals (make-comparator real? = < number-hash))
(define unordered (make-comparator symbol? eq? #f #f))
(define lists (make-list-comparator reals list? null? car cdr))
(define vectors (make-vector-comparator reals vector? vector-length vector-ref))

(comparator-register-default!
 (make-comparator point? (lambda (a b) (= (point-x a) (point-x b))) (lambda (a b) (> (point-x a) (point-x b)))
                  point-x))

(check "comparators"
  ((list-sort (comparator-ordering-predicate default)
              '(#u8(1) #(2) #(1 1) 1+i 1 -0.5 b a "z" #\z #t #f (1 2) (1) ()))
   (() (1) (1 2) #f #t #\z "z" a b -0.5 1 1+i #(2) #(1 1) #u8(1)))
  ((list (=? default '(1 #(2)) '(1.0 #(2.0))) (= (default-hash '(1 #(1/2))) (default-hash '(1.0 #(0.5)))))
   (#t #t))
  ((list (<? default (point 2) (point 1)) (=? default (list (point 1)) (list (point 1))) (=? default (token) (token)))
   (#t #t #f))
  ((list (<? lists '() '(1 5) '(2)) (<? vectors #(2) #(1 5) #(1 6)) (>=? reals 2 2 3)) (#t #t #f))
  ((map (lambda (x) (comparator-test-type (make-pair-comparator reals lists) x)) '((1 2) (1 a) 1)) (#t #f #f))
  ((comparator-ordered? (make-pair-comparator reals unordered)) #f)
  ((map (lambda (n) (comparator-if<=> n 2 'less 'same 'more)) '(1 2.0 3)) (less same more))
  ((<? unordered 'a 'b) "<?: the comparator has no ordering predicate")
  ((comparator-check-type reals 'a) "comparator-check-type: expected an object of the comparator's type, got")
  ((list (= (char-ci-hash #\é) (char-ci-hash #\É)) (= (default-hash "a") (string-hash "a")) (< (hash-salt) (hash-bound)))
   (#t #t #t)))

(define (table . keys-and-values) (apply hash-table default keys-and-values))

(define (after change!)
  (let ((result (table 'a 1 'b 2 'c 3)))
    (change! result)
    (hash-table->alist result)))

(check "tables"
  ((hash-table-ref (table '(1) 'found) '(1.0) list vector) #(found))
  ((map (lambda (combine!) (after (lambda (t) (combine! t (table 'c 30 'd 40)))))
        (list hash-table-union! hash-table-intersection! hash-table-difference! hash-table-xor!))
   (((a . 1) (b . 2) (c . 3) (d . 40)) ((c . 3)) ((a . 1) (b . 2)) ((a . 1) (b . 2) (d . 40))))
  ((after (lambda (t) (hash-table-xor! t t))) ())
  ((after (lambda (t) (hash-table-set! t 'n (hash-table-delete! t 'a 'x 'b) 'c 0))) ((c . 0) (n . 2)))
  ((after (lambda (t) (hash-table-prune! (lambda (key n) (even? n)) t) (hash-table-map! list t)))
   ((a a 1) (c c 3)))
  ((after (lambda (t) (hash-table-intern! t 'a list) (hash-table-intern! t 'd list) (hash-table-pop! t)))
   ((b . 2) (c . 3) (d)))
  ((after (lambda (t) (hash-table-update! t 'a - list (lambda (n) (hash-table-clear! t) (* n 5))))) ((a . -5)))
  ((hash-table-entries (hash-table-map - (hash-table-unfold zero? (lambda (n) (values n n)) (lambda (n) (- n 1)) 2 reals)))
   ((2 1) (-2 -1)))
  ((list (hash-table-find (lambda (key n) (and (> n 1) key)) (table 'a 1 'b 2) list)
         (hash-table-count eq? (table 'a 'a 'b 2))
         (hash-table-fold list 0 (table 'a 1))
         (hash-table=? reals (table 'a 1 'b 2) (table 'b 2.0 'a 1))
         (hash-table=? reals (table 'a 1) (table 'b 1)))
   (b 1 (a 1 0) #t #f))
  ((hash-table-pop! (hash-table-empty-copy (table 1 2))) "hash-table-pop!: the table is empty")
  ((table 'a) "hash-table: the last key has no value:")
  ((make-hash-table unordered) "make-hash-table: expected a comparator with a hash function, got")
  ((hash-table-set! (make-hash-table string=?) 'a 1) "hash-table-set!: expected a string, got"))

(define (apart? comparator a b) (not (eq? (<? comparator a b) (<? comparator b a))))

(check "equivalences"
  ((apart? (make-eq-comparator) (list 1) (list 1)) #t)
  ((apart? (make-eqv-comparator) (string #\a) (string #\a)) #t)
  ((apart? (make-equal-comparator) 1 1.0) #t)
  ((apart? (make-equal-comparator) (list 1) (list 1)) #f)
  ((eq? (comparator-hash-function (make-eq-comparator)) default-hash) #t)
  ((= (default-hash "abc") (string-hash "abc")) #t))
