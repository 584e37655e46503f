;;; Building, indexing, searching and mapping lists.

(import (scheme base) (scheme write) (scheme cxr))

(define (show x) (write x) (newline))
(define-syntax fails?
  (syntax-rules ()
    ((_ expression) (guard (e ((error-object? e) #t)) expression #f))))

(define ring (list 1 2 3))
(set-cdr! (cddr ring) ring)

(show (map list? (list '() '(1) '(1 2) '(1 . 2) '(1 2 . 3) 5 ring)))
(show (map length '(() (a) (a b) (a b c))))
(show (list (append) (append 1) (append '() 2) (append '(1 2 3) 4)))
(show (list (append '(1) '(2) '(3)) (append '(1 2) '() '(3) '(4 5))))
(show (let ((back (list 3))) (eq? back (cddr (append '(1 2) back)))))
(show (list (reverse '(1 (2 3) 4)) (make-list 2 'x) (list-copy '(1 2 . 3))))
(show (list (list-tail '(a b) 2) (list-ref '(a b) 1) (list-ref ring 7)))
(show (let ((items (list 1 2))) (list-set! items 1 'x) items))
(show (list (caddr '(1 2 3)) (cdadr '(1 (2 3))) (cadadr '(1 (2 3))) (cddddr '(1 2 3 4))))

(show (list (memq 'c '(a b)) (memv 1/2 '(1 1/2)) (member "b" '("a" "b"))))
(show (list (member 2 '(1 2 3) <) (assoc 2.0 '((1 . a) (2 . b)) =)))
(show (list (assq 'b '((a 1) (b 2))) (assv 1/2 '((1/2))) (assoc '(k) '(((k) . v)))))

(show (list (map + '(1 2 3 4) ring) (map list '(1 2) '(a b c) '(x y))))
(define seen '())
(define (note . items) (set! seen (cons items seen)))
(map note '(1 2))
(for-each note '(3))
(for-each note '(4 5) '(a))
(for-each note '(6) '(b) '(c d))
(show (reverse seen))

(show (list (fails? (length ring)) (fails? (length '(1 . 2))) (fails? (reverse 'a))))
(show (list (fails? (list-ref '(1) 1)) (fails? (list-tail '(1) -1)) (fails? (make-list -1))))
(show (list (fails? (map - '(1 . 2))) (fails? (assq 'a '(1))) (fails? (append 1 '()))))
