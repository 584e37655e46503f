;;; SRFI 1, with several lists, dotted and circular ones, and the order of an equality's arguments.

(import (scheme base) (scheme write) (srfi 1) (srfi 8))

(define (show . items) (write items) (newline))
(define-syntax both (syntax-rules () ((_ expression) (receive all expression all))))
(define (failure thunk) (guard (e (#t (error-object-message e))) (thunk)))
(define (one-to n) (iota n 1))
(define ring (circular-list 10 20))

(show (xcons 1 2) (cons* 1) (cons* 1 2 3 '(4)) (list-tabulate 3 -) (iota 3) (iota 3 1/2 -1))
(show (map (lambda (x) (list (proper-list? x) (dotted-list? x) (circular-list? x)))
           (list '() 7 '(1 2 . 3) (cons 0 ring))))
(show (length+ ring) (length+ '(1)) (not-pair? 1) (list= =) (list= = '(1) '(1.0) '(1)) (list= = '(1) '()))
(show (third (one-to 10)) (tenth (one-to 10)) (both (car+cdr '(1 . 2))) (last '(1 2 . 3)))
(show (take ring 3) (drop '(1 2 . 3) 2) (take-right '(1 2 . 3) 1) (drop-right '(1 2 . 3) 1))
(show (take! (one-to 3) 2) (drop-right! (one-to 3) 3) (both (split-at! (one-to 3) 1)))
(show (append! '() (one-to 2) '() (one-to 1) 9) (concatenate '((1) () (2 . 3))) (reverse! (one-to 3))
      (append-reverse '(2 1) 3))
(show (zip '(1 2 3) ring) (both (unzip3 '((1 2 3) (4 5 6)))) (count odd? '(1 2 3)) (count < '(5 25) ring))

(show (fold cons* '() '(1 2) ring) (fold cons* '() '(1 2) ring '(a b)) (fold-right cons* '() '(1 2) ring))
(show (pair-fold cons '() '(1 2)) (pair-fold-right cons* '() '(1 2) '(3 4 5)))
(show (reduce - 0 '(1 2 10)) (reduce-right - 0 '(1 2 10)) (reduce - 'none '()))
(show (unfold zero? square (lambda (n) (- n 1)) 3 list) (unfold-right null? car cdr '(1 2) '(end)))
(show (map! + (one-to 3) ring) (append-map list '(1 2) ring) (append-map one-to '(1 2))
      (filter-map (lambda (a b) (and (odd? a) b)) '(1 2 3) ring))

(show (filter odd? (one-to 5)) (remove! odd? (one-to 5)) (both (partition even? (one-to 5))))
(show (find even? ring) (find-tail even? '(1 2 3)) (list-index > '(1 25) ring) (list-index odd? '()))
(show (any odd? '()) (every odd? '()) (any memv '(1 2) '((2) (2 3))) (every + '(1 2) ring) (any even? ring))
(show (take-while odd? '(1 3 4 5)) (drop-while odd? '(1 3)) (both (break even? '(1 2 3))))
(show (delete 2 (one-to 4) <) (delete! "a" (list "a" "b")) (delete-duplicates '(3 1 4 1 3))
      (delete-duplicates '(2 1 3) <))
(show (alist-delete 1 '((1 . a) (2 . b)) <) (alist-cons 1 2 '())
      (let ((entries (list (cons 1 2)))) (set-cdr! (car (alist-copy entries)) 0) entries))

(show (lset<= = '(1) '(2 1) '(1 2)) (lset= = '(1 2) '(2 1 1)) (lset= = '(1) '(1 2)) (lset= < '(1) '(2)))
(show (lset-adjoin = '(1) 2 1 2) (lset-union = '(1 1) '(2 1 3)) (lset-union =))
(show (lset-intersection = '(3 2 1) '(1 3) '(3 1 0)) (lset-difference = '(3 2 1) '(1) '(3))
      (lset-xor = '(1 2) '(2 3) '(3 4)) (both (lset-diff+intersection = '(1 2 3) '(2))))

(show (failure (lambda () (take '(1) 2))) (failure (lambda () (fold + 0 '(1 . 2)))))

;; An error names the procedure that was called, even through a variable.
(for-each (lambda (call) (show (failure (lambda () (apply (car call) (cdr call))))))
          (list (list concatenate '(1 (2))) (list lset-xor! eq? '(1) 2) (list partition! 1 '(2))
                (list unzip2 '((1))) (list append-map! values '(1 2)) (list fold-right 1 2 '(3) '(4))))
