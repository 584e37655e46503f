;;; Counts the ways to place queens: list walking, and predicates.

(define (safe? row distance placed)
  (or (null? placed)
      (and (not (= (car placed) (+ row distance)))
           (not (= (car placed) (- row distance)))
           (safe? row (+ distance 1) (cdr placed)))))

(define (ways untried passed placed)
  (cond ((null? untried) (if (null? passed) 1 0))
        (else (+ (if (safe? (car untried) 1 placed)
                     (ways (append (cdr untried) passed) '() (cons (car untried) placed))
                     0)
                 (ways (cdr untried) (cons (car untried) passed) placed)))))

(define (rows n)
  (do ((i n (- i 1)) (all '() (cons i all))) ((= i 0) all)))

(write (ways (rows 13) '() '()))
