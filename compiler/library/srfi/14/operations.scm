;;; The operations of SRFI 14. Those that may change a set make a new one, like the others.

(define (%check-set x)
  (unless (char-set? x) (%wrong-type x "a char-set")))

(define (char-set-contains? set char)
  (%check-char char)
  (if (%set-test set)
      (and ((%set-test set) char) #t)
      (odd? (%edges-passed (%known-edges set) (char->integer char)))))

(define (char-set-size set)
  (let ((edges (%edges set)))
    (do ((index 0 (%fx+ index 2))
         (size 0 (%fx+ size (%fx- (vector-ref edges (%fx+ index 1)) (vector-ref edges index)))))
        ((%fx>= index (vector-length edges)) size))))

;;;; Comparing

(define (%each-within? differ? sets)
  (do ((rest sets (cdr rest))) ((null? rest)) (%check-set (car rest)))
  (let loop ((rest sets))
    (or (null? rest)
        (null? (cdr rest))
        (and (%fx= (vector-length (%combine-edges differ? (%edges (car rest)) (%edges (cadr rest)))) 0)
             (loop (cdr rest))))))

(define (char-set= . sets) (%each-within? %only-one? sets))
(define (char-set<= . sets) (%each-within? %only-first? sets))

(%define-optional (char-set-hash set) ((bound 0))
  (%bounded-hash (hash (%edges set)) bound))

;;;; Going through a set. A cursor is a code point, or #f at the end.

(define (%member-from set code)
  (let* ((edges (%edges set))
         (passed (%edges-passed edges code)))
    (cond ((odd? passed) code)
          (else (and (%fx< passed (vector-length edges)) (vector-ref edges passed))))))

(define (%check-cursor set cursor)
  (unless (and (%fixnum? cursor) (eq? (%member-from set cursor) cursor))
    (%wrong-type cursor "a cursor at a member of the set")))

(define (char-set-cursor set) (%member-from set 0))
(define (char-set-ref set cursor) (%check-cursor set cursor) (integer->char cursor))

(define (char-set-cursor-next set cursor)
  (%check-cursor set cursor)
  (%member-from set (%fx+ cursor 1)))

(define (end-of-char-set? cursor)
  (if (or (not cursor) (%fixnum? cursor)) (not cursor) (%wrong-type cursor "a cursor")))

(define (char-set-fold f seed set)
  (%check-procedure f)
  (%fold-codes (lambda (code seed) (f (integer->char code) seed)) seed (%edges set)))

(define (char-set-for-each visit set)
  (%check-procedure visit)
  (char-set-fold (lambda (char result) (visit char) result) (%unspecified) set))

(define (char-set-count wanted? set)
  (%check-procedure wanted?)
  (char-set-fold (lambda (char count) (if (wanted? char) (%fx+ count 1) count)) 0 set))

(define (char-set->list set) (reverse (char-set-fold cons '() set)))
(define (char-set->string set) (list->string (char-set->list set)))

(define-syntax %define-quantifier
  (syntax-rules ()
    ((_ name join)
     (define (name test set)
       (%check-procedure test)
       (let ((edges (%edges set)))
         (%join-over join (range 0 (quotient (vector-length edges) 2))
                     (%join-over join (code (vector-ref edges (%fx* range 2))
                                            (vector-ref edges (%fx+ (%fx* range 2) 1)))
                                 (test (integer->char code)))))))))

(%define-quantifier char-set-any or)
(%define-quantifier char-set-every and)

;;;; Making sets

;; Defines a procedure that adds some edges to an optional set, and its twin that requires the set.
(define-syntax %define-adding
  (syntax-rules ()
    ((_ (name twin parameter ...) body ...)
     (begin
       (%define-optional (name parameter ...) ((base char-set:empty))
         (%with-edges (%combine-edges %either? (%edges base) (let () body ...))))
       (define (twin parameter ... base) (name parameter ... base))))))

(%define-adding (list->char-set list->char-set! chars) (%edges-of-list chars))
(%define-adding (string->char-set string->char-set! text) (%edges-of-list (string->list text)))

(%define-adding (char-set-filter char-set-filter! keep? set)
  (%check-procedure keep?)
  (%filter-edges keep? (%edges set)))

(%define-adding (char-set-unfold char-set-unfold! done? element next seed)
  (%check-procedures done? element next)
  (let loop ((seed seed) (chars '()))
    (if (done? seed)
        (%edges-of-list chars)
        (let ((char (element seed)))
          (loop (next seed) (cons char chars))))))

;; Every character of Unicode can be represented, so there is never the error that may be asked for.
(%define-optional (ucs-range->char-set low high) ((error? #f) (base char-set:empty))
  (define (clamped n)
    (if (and (exact-integer? n) (>= n 0))
        (min n #x110000)
        (%wrong-type n "an exact integer of zero or more")))
  (let ((range (vector (clamped low) (clamped high))))
    (when (> low high) (%fail "the range ends before it starts:" low high))
    (if (= (vector-ref range 0) (vector-ref range 1))
        (char-set-copy base)
        (%with-edges
         (%combine-edges %either? (%edges base) (%combine-edges %both? range %all-edges))))))

(define (ucs-range->char-set! low high error? base)
  (ucs-range->char-set low high error? base))

(define (char-set . chars) (%with-edges (%edges-of-list chars)))
(define (char-set-copy set) (%make-set (%set-test set) (%known-edges set)))

(define (char-set-map f set)
  (%check-procedure f)
  (list->char-set (char-set-fold (lambda (char chars) (cons (f char) chars)) '() set)))

(define (->char-set x)
  (cond ((char-set? x) x)
        ((string? x) (string->char-set x))
        ((char? x) (char-set x))
        (else (%wrong-type x "a string, a character or a char-set"))))

;;;; Algebra

(define (%combine keep? set others)
  (do ((rest others (cdr rest))
       (edges (%edges set) (%combine-edges keep? edges (%edges (car rest)))))
      ((null? rest) (%with-edges edges))))

(%define-twins (char-set-adjoin char-set-adjoin! set . chars) (list->char-set chars set))

(%define-twins (char-set-delete char-set-delete! set . chars)
  (%combine %only-first? set (list (list->char-set chars))))

(%define-twins (char-set-complement char-set-complement! set)
  (%combine %only-first? char-set:full (list set)))

(%define-twins (char-set-union char-set-union! . sets) (%combine %either? char-set:empty sets))
(%define-twins (char-set-xor char-set-xor! . sets) (%combine %only-one? char-set:empty sets))

(%define-twins (char-set-intersection char-set-intersection! . sets)
  (%combine %both? char-set:full sets))

(%define-twins (char-set-difference char-set-difference! set . others)
  (%combine %only-first? set others))

(%define-twins (char-set-diff+intersection char-set-diff+intersection! set . others)
  (let ((difference (%combine %only-first? set others)))
    (values difference (%combine %only-first? set (list difference)))))
