;;; How a set is kept, and the standard sets.
;;;
;;; A set never changes. Its *edges* are a rising vector of the code points where membership changes:
;;; each range starts at an edge of even index, and stops before the next edge. A standard set that
;;; Unicode defines has a test instead, and finds its edges only if they are needed.

(define-record-type <char-set>
  (%make-set %test edges)
  char-set?
  (%test %set-test)
  (edges %known-edges %remember-edges!))

(define (%with-edges edges) (%make-set #f edges))
(define (%with-test test) (%make-set test #f))

(define (%edges set)
  (unless (%known-edges set)
    (%remember-edges! set (%edges-by-test (%set-test set))))
  (%known-edges set))

;; Builds edges from codes that do not fall, in a list whose head is the last edge.
(define (%add-code code edges)
  (cond ((or (null? edges) (%fx> code (car edges))) (cons (%fx+ code 1) (cons code edges)))
        ((%fx= code (car edges)) (cons (%fx+ code 1) (cdr edges)))
        (else edges)))

(define (%finish-edges edges) (list->vector (reverse edges)))

;; Folds (step code seed) over the codes between the edges, in rising order.
(define (%fold-codes step seed edges)
  (do ((index 0 (%fx+ index 2))
       (seed seed (do ((code (vector-ref edges index) (%fx+ code 1))
                       (seed seed (step code seed)))
                      ((%fx>= code (vector-ref edges (%fx+ index 1))) seed))))
      ((%fx>= index (vector-length edges)) seed)))

(define (%filter-edges keep? edges)
  (%finish-edges
   (%fold-codes (lambda (code kept) (if (keep? (integer->char code)) (%add-code code kept) kept))
                '()
                edges)))

;; Unicode has assigned nothing outside these ranges, but for surrogates and private use.
(define (%edges-by-test test) (%filter-edges test '#(0 #xD800 #xF900 #x40000 #xE0000 #xE1000)))

(define (%edges-of-list chars)
  (let ((codes (list->vector chars)))
    (do ((index 0 (%fx+ index 1)))
        ((%fx>= index (vector-length codes)))
      (vector-set! codes index (char->integer (vector-ref codes index))))
    (%sort-vector! codes <)
    (do ((index 0 (%fx+ index 1))
         (edges '() (%add-code (vector-ref codes index) edges)))
        ((%fx>= index (vector-length codes)) (%finish-edges edges)))))

;; How many edges are at or below the code. It is in the set if that is odd.
(define (%edges-passed edges code)
  (let search ((low 0) (high (vector-length edges)))
    (if (%fx< low high)
        (let ((middle (%fxshift-right (%fx+ low high) 1)))
          (if (%fx<= (vector-ref edges middle) code)
              (search (%fx+ middle 1) high)
              (search low middle)))
        low)))

(define %beyond-unicode #x110001)

;; The edges of the set that has a code when (keep? in-a? in-b?) holds.
(define (%combine-edges keep? a b)
  (define (edge edges index)
    (if (%fx< index (vector-length edges)) (vector-ref edges index) %beyond-unicode))
  (let sweep ((i 0) (j 0) (inside? #f) (result '()))
    (let ((code (min (edge a i) (edge b j))))
      (if (%fx= code %beyond-unicode)
          (%finish-edges result)
          (let* ((i (if (%fx= (edge a i) code) (%fx+ i 1) i))
                 (j (if (%fx= (edge b j) code) (%fx+ j 1) j))
                 (now? (keep? (odd? i) (odd? j))))
            (sweep i j now? (if (eq? now? inside?) result (cons code result))))))))

(define (%either? a b) (or a b))
(define (%both? a b) (and a b))
(define (%only-first? a b) (and a (not b)))
(define (%only-one? a b) (not (eq? a b)))

;;;; The standard sets

(define %all-edges '#(0 #xD800 #xE000 #x110000))

(define char-set:empty (%with-edges '#()))
(define char-set:full (%with-edges %all-edges))
(define char-set:ascii (%with-edges '#(0 #x80)))
(define char-set:iso-control (%with-edges '#(0 #x20 #x7F #xA0)))
(define char-set:hex-digit (%with-edges '#(#x30 #x3A #x41 #x47 #x61 #x67)))

(define (%graphic? char)
  (if (char<? char #\delete)
      (char>? char #\space)
      (not (memv (%char-category char) '(#\C #\Z)))))

(define char-set:lower-case (%with-test char-lower-case?))
(define char-set:upper-case (%with-test char-upper-case?))
(define char-set:letter (%with-test char-alphabetic?))
(define char-set:digit (%with-test char-numeric?))
(define char-set:whitespace (%with-test char-whitespace?))
(define char-set:graphic (%with-test %graphic?))
(define char-set:title-case (%with-test (lambda (char) (eqv? (%char-category char) #\T))))
(define char-set:punctuation (%with-test (lambda (char) (eqv? (%char-category char) #\P))))
(define char-set:symbol (%with-test (lambda (char) (eqv? (%char-category char) #\S))))
(define char-set:printing (%with-test (lambda (char) (or (%graphic? char) (char-whitespace? char)))))

(define char-set:letter+digit
  (%with-test (lambda (char) (or (char-alphabetic? char) (char-numeric? char)))))

(define char-set:blank
  (%with-test (lambda (char)
                (and (char-whitespace? char)
                     (not (memv char '(#\newline #\xB #\xC #\return #\x85 #\x2028 #\x2029)))))))
