;;; Booleans and the equivalence predicates.

(define (not x) (if x #f #t))
(define (boolean? x) (%boolean? x))

(%define-comparison (boolean=? a b)
  (begin (%check-boolean a) (%check-boolean b) (%eq? a b)))

(define (eq? a b) (%eq? a b))

(define (eqv? a b)
  (or (%eq? a b)
      (and (%boxed-number? a) (%boxed-number? b) (%rarely (%eqv-numbers? a b)))))

;; True of the commonest values that are `equal?` to nothing but themselves.
(define (%only-eq? x)
  (or (%symbol? x) (%fixnum? x)))

(define (equal? a b)
  (or (%eq? a b)
      (and (not (%only-eq? a)) (%equal-contents? a b))))

;;; `equal?` alternates between two ways of walking, after Adams and Dybvig, "Efficient
;;; Nondestructive Equality Checking for Trees and Graphs". While its fuel is positive it treats the
;;; data as trees. From zero down it merges each two objects that it compares into one class, and
;;; skips any two that are in one class already. Only a run of merges earns new fuel, and there
;;; cannot be more merges than objects, so it ends.

(define %tree-fuel 1000)
(define %refuelling-level -20)

;; The first attempt has no table of classes, and gives up when its fuel is gone.
(define (%equal-contents? a b)
  (let ((fuel (%compare-data a b %tree-fuel #f)))
    (and fuel
         (or (%fx> fuel 0)
             (and (%compare-data a b 0 (%make-address-table)) #t)))))

;; Returns the fuel that is left, or #f on finding a difference.
(define (%compare-data a b fuel classes)
  (cond ((eq? a b) fuel)
        ((pair? a)
         (and (pair? b)
              (let ((fuel (%spend-fuel a b fuel 1 classes)))
                (if fuel
                    (let ((fuel (%compare-parts (car a) (car b) fuel classes)))
                      (and fuel (%compare-data (cdr a) (cdr b) fuel classes)))
                    0))))
        ((%vector? a)
         (and (%vector? b)
              (%fx= (%vector-length a) (%vector-length b))
              (let ((fuel (%spend-fuel a b fuel (%vector-length a) classes)))
                (if fuel (%compare-elements a b fuel classes) 0))))
        ((%string? a) (and (%string? b) (%string=? a b) fuel))
        ((%bytevector? a) (and (%bytevector? b) (%bytevector=? a b) fuel))
        (else (and (eqv? a b) fuel))))

;; Saves a call for each leaf.
(define (%compare-parts a b fuel classes)
  (if (eq? a b) fuel (%compare-data a b fuel classes)))

(define (%compare-elements a b fuel classes)
  (let loop ((index 0) (fuel fuel))
    (if (and fuel (%fx< index (%vector-length a)))
        (loop (%fx+ index 1)
              (%compare-parts (%vector-ref a index) (%vector-ref b index) fuel classes))
        fuel)))

;; The fuel with which to compare the parts of two objects, or #f to skip them. The last unit is
;; kept back, so that one long vector of leaves needs no table.
(define (%spend-fuel a b fuel cost classes)
  (cond ((%fx> fuel cost) (%fx- fuel cost))
        ((%fx> fuel 1) 1)
        (else (and classes
                   (%merge-classes! classes a b)
                   (if (%fx> fuel %refuelling-level) (%fx- fuel 1) %tree-fuel)))))

;; Returns #f if the two were in one class already. An entry holds its parent, or #f at a root.
(define (%merge-classes! classes a b)
  (let* ((a-root (%class-root classes (%address-entry! classes a)))
         (b-root (%class-root classes (%address-entry! classes b))))
    (and (not (%fx= a-root b-root))
         (begin (%entry-set! classes b-root a-root) #t))))

;; Halves the path as it climbs.
(define (%class-root classes entry)
  (let* ((parent (%entry-ref classes entry))
         (grandparent (and parent (%entry-ref classes parent))))
    (if grandparent
        (begin (%entry-set! classes entry grandparent)
               (%class-root classes grandparent))
        (or parent entry))))
