;;; Comparing ranges of two strings. The forms that ignore case fold one character at a time.

(%define-on-text (string-hash-ci text) ((bound 0) (text start end))
  (string-hash (string-foldcase (string-map char-foldcase text start end)) bound))

;; Defines the procedures that compare from the front and from the back, given how to fold case.
(define-syntax %define-affixes
  (syntax-rules ()
    ((_ fold prefix-length suffix-length prefix? suffix?)
     (begin
       (%define-on-texts (prefix-length a b) (a-start a-end b-start b-end)
         (let ((most (min (%fx- a-end a-start) (%fx- b-end b-start))))
           (or (%first-index (size 0 most)
                             (not (char=? (fold (string-ref a (%fx+ a-start size)))
                                          (fold (string-ref b (%fx+ b-start size))))))
               most)))
       (%define-on-texts (suffix-length a b) (a-start a-end b-start b-end)
         (let ((most (min (%fx- a-end a-start) (%fx- b-end b-start))))
           (or (%first-index (size 0 most)
                             (not (char=? (fold (string-ref a (%fx- (%fx- a-end 1) size)))
                                          (fold (string-ref b (%fx- (%fx- b-end 1) size))))))
               most)))
       (%define-on-texts (prefix? a b) (a-start a-end b-start b-end)
         (%fx= (prefix-length a b a-start a-end b-start b-end) (%fx- a-end a-start)))
       (%define-on-texts (suffix? a b) (a-start a-end b-start b-end)
         (%fx= (suffix-length a b a-start a-end b-start b-end) (%fx- a-end a-start)))))))

(%define-affixes values
  string-prefix-length string-suffix-length string-prefix? string-suffix?)

(%define-affixes char-foldcase
  string-prefix-length-ci string-suffix-length-ci string-prefix-ci? string-suffix-ci?)

;; Defines `compare`, and each relation from the orders that satisfy it: -1, 0 or 1.
(define-syntax %define-orders
  (syntax-rules ()
    ((_ fold prefix-length compare (relation order ...) ...)
     (begin
       (define (%order-at a b i a-end j b-end)
         (cond ((%fx= i a-end) (if (%fx= j b-end) 0 -1))
               ((%fx= j b-end) 1)
               ((char<? (fold (string-ref a i)) (fold (string-ref b j))) -1)
               (else 1)))
       (%define-on-texts (compare a b if-less if-same if-greater) (a-start a-end b-start b-end)
         (%check-procedures if-less if-same if-greater)
         (let* ((size (prefix-length a b a-start a-end b-start b-end))
                (mismatch (%fx+ a-start size)))
           (case (%order-at a b mismatch a-end (%fx+ b-start size) b-end)
             ((-1) (if-less mismatch))
             ((0) (if-same mismatch))
             (else (if-greater mismatch)))))
       (%define-on-texts (relation a b) (a-start a-end b-start b-end)
         (let ((size (prefix-length a b a-start a-end b-start b-end)))
           (case (%order-at a b (%fx+ a-start size) a-end (%fx+ b-start size) b-end)
             ((order ...) #t)
             (else #f))))
       ...))))

(%define-orders values string-prefix-length string-compare
  (string= 0) (string<> -1 1) (string< -1) (string> 1) (string<= -1 0) (string>= 0 1))

(%define-orders char-foldcase string-prefix-length-ci string-compare-ci
  (string-ci= 0) (string-ci<> -1 1) (string-ci< -1) (string-ci> 1)
  (string-ci<= -1 0) (string-ci>= 0 1))
