;; An error names the procedure that the program called, however it was called and at every level.
(import (scheme base) (scheme write) (srfi 1) (srfi 13) (srfi 41) (srfi 69))

(define (name-in thunk)
  (guard (e ((error-object? e)
             (let ((message (error-object-message e)))
               (string-take message (or (string-index message #\:) 0)))))
    (thunk)
    "nothing"))

(define hidden #f)

;; Directly, through a variable that the optimiser can follow and one that it cannot, and by `apply`.
(define-syntax show-names
  (syntax-rules ()
    ((_ (procedure argument ...) ...)
     (begin
       (begin
         (set! hidden procedure)
         (write (delete-duplicates
                 (list (name-in (lambda () (procedure argument ...)))
                       (name-in (lambda () (let ((local procedure)) (local argument ...))))
                       (name-in (lambda () (list (hidden argument ...))))
                       (name-in (lambda () (apply procedure (list argument ...)))))))
         (newline))
       ...))))

(show-names (assv 1 2) (memv 1 2) (member 1 2) (string #\a 2) (call-with-values list 1)
            (call-with-values 1 list) (fifth '(1)) (reduce + 0 '(1 . 2)) (delete 1 2)
            (string-concatenate/shared 1) (hash-table-ref 1 2) (stream-zip 1) (apply car 1))

;; What the program passes to the library answers for itself.
(show-names (map car '(1)) (any car '(1)) (fold-right + 0 '(a b)) (apply memv '(1 2))
            (call-with-values (lambda () 1) car) (delete 1 '(a) =))

;; Two calls that share their code and their continuation.
(define (either first?) (list (if first? (list-tail 1 2) (drop 1 2))))
(set! hidden either)
(write (map (lambda (first?) (name-in (lambda () (hidden first?)))) '(#t #f)))
(newline)
