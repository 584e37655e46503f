;;; What C is given for the length of one call. A call's loans are a chain, the latest first.

(define-record-type %loan
  (%make-loan word object end earlier)
  %loan?
  (word %loan-word)                     ; what C is passed
  (object %loan-object)                 ; a bytevector that C may change, or #f
  (end %loan-end)                       ; a procedure of the word and the object, or #f
  (earlier %earlier-loan))

(define (%end-loans loan)
  (when loan
    (when (%loan-end loan) ((%loan-end loan) (%loan-word loan) (%loan-object loan)))
    (%end-loans (%earlier-loan loan))))

(define (%end-block address changed) (%free-block address changed))

(define (%lend-copy bytes loans)
  (%make-loan (%new-block bytes) #f %end-block loans))

;; A callback may cause a collection, so C gets a copy of whatever could move. It gets the same one
;; for each mention of a bytevector.
(define (%lend-bytevector bytes loans)
  (let search ((loan loans))
    (cond ((not loan)
           (let ((address (%fixed-address bytes)))
             (if address
                 (%make-loan address bytes #f loans)
                 (%make-loan (%new-block bytes) bytes %end-block loans))))
          ((%eq? (%loan-object loan) bytes) (%make-loan (%loan-word loan) #f #f loans))
          (else (search (%earlier-loan loan))))))

(define (%lend-value x loans)
  (%make-loan (%make-handle x) #f (lambda (handle object) (%free-handle! handle)) loans))

(define (%lend-values items loans)
  (let ((handles (make-bytevector (%fx* (length items) 8))))
    (let lend ((items items) (offset 0) (loans loans))
      (if (null? items)
          (%lend-copy handles loans)
          (let ((loan (%lend-value (car items) loans)))
            (pointer-set! handles uint64 offset (%loan-word loan))
            (lend (cdr items) (%fx+ offset 8) loan))))))

;;;; Callbacks

;; A trampoline's target is a handle on a pair: the thunk to run, and whether it is only lent.
(define (%callback-address thunk gives-float? lent?)
  (%check-jumps-with! %refuse-crossing)
  (%new-trampoline %run-callback (%make-handle (cons thunk lent?)) gives-float?))

(define (%free-callback address)
  (let ((handle (%free-trampoline address)))
    (and handle (%free-handle! handle))))

(define (%lend-callback thunk gives-float? loans)
  (%make-loan (%callback-address thunk gives-float? #t)
              #f
              (lambda (address object) (%free-callback address))
              loans))

(define (%keep-callback thunk gives-float?)
  (%make-pointer (%callback-address thunk gives-float? #f)))

(define (free-callback callback)
  (unless (and (pointer? callback) (%free-callback (%pointer-address callback)))
    (%wrong-type callback "a pointer from foreign-callback that has not been freed")))

;; Once a callback has failed, the C function is only being let run to its end.
(define (%run-callback)
  (let* ((slot (%handle-slot (%call-target)))
         (callback (and slot (%vector-ref %handle-table slot))))
    (cond ((not callback) (%nest #t (lambda () (error "C called a callback that has been freed"))))
          ((and %c-failure (cdr callback)) #t)
          (else (%nest #t (car callback))))))

;; For a host's function, which an export was given.
(define (%check-still-lent call)
  (unless (or (%eq? call (%call-number)) (%call-active? call))
    (%fail "a callback was called after the call that it was given to had returned")))
