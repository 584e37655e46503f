;;; Variables that code may look for by name.
;;;
;;; A frame is a vector of its parent, the names of its slots, an association list of what `eval` has
;;; added to it, and the slots. The global frame is #f, and each of its variables is a cell. A slot or
;;; a cell whose definition has not run holds a character, since the dialect has no other use for those.

(define-syntax %absent?
  (syntax-rules ()
    ((_ x) (%eq? x #\null))))

(define-record-type %cell
  (%make-cell %name content shadowed?)
  %cell?
  (%name %cell-name)
  (content %cell-content %cell-set!)
  ;; Whether `eval` has added this name to any other frame.
  (shadowed? %cell-shadowed? %set-cell-shadowed!))

(define (%new-cell name content) (%make-cell name content #f))

(define (%cell-value cell)
  (let ((content (%cell-content cell)))
    (if (%absent? content) (%unknown (%cell-name cell)) content)))

(define (%slot-of frame name)
  (let next ((names (%vector-ref frame 1)) (index 3))
    (and (pair? names)
         (if (eq? (car names) name) index (next (cdr names) (%fx+ index 1))))))

;; Finds the innermost binding outside the global frame, as the index of a slot or as a list's entry.
(define-syntax %find-binding
  (syntax-rules ()
    ((_ frame name (index in-slot) (entry in-entry) otherwise)
     (let next ((frame frame))
       (if frame
           (let ((index (%slot-of frame name)))
             (if (and index (not (%absent? (%vector-ref frame index))))
                 in-slot
                 (let ((entry (assq name (%vector-ref frame 2))))
                   (if entry in-entry (next (%vector-ref frame 0))))))
           otherwise)))))

(define (%search frame name)
  (%find-binding frame name (index (%vector-ref frame index)) (entry (cdr entry)) #\null))

;; Says whether it found the name.
(define (%assign-local! frame name value)
  (%find-binding frame name
                 (index (begin (%vector-set! frame index value) #t))
                 (entry (begin (set-cdr! entry value) #t))
                 #f))

(define (%lookup frame cell)
  (let ((value (%search frame (%cell-name cell))))
    (if (%absent? value) (%cell-value cell) value)))

;; For a name that the source of no frame in between binds.
(define (%global frame cell)
  (let ((content (%cell-content cell)))
    (if (or (%cell-shadowed? cell) (%absent? content))
        (%rarely (%lookup frame cell))
        content)))

(define (%assign! frame cell value)
  (unless (%assign-local! frame (%cell-name cell) value)
    (%cell-value cell)
    (%cell-set! cell value)))

(define (%define! frame cell value)
  (let ((name (%cell-name cell)))
    (cond ((not frame) (%cell-set! cell value))
          ((%slot-of frame name) => (lambda (index) (%vector-set! frame index value)))
          ((assq name (%vector-ref frame 2)) => (lambda (entry) (set-cdr! entry value)))
          (else (%set-cell-shadowed! cell #t)
                (%vector-set! frame 2 (cons (cons name value) (%vector-ref frame 2)))))))
