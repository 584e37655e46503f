;;; Samples of the types that libraries define, such as hash tables. When a call returns an object of
;;; a new type, the recipe for it goes in a file, from which the later explorations make it again.
;;;
;;; A recipe is the index of an export, and then #f for a constant or else the numbers of the samples
;;; to call it with.

(define-library (specimens)
  (import (scheme base) (scheme file) (scheme read) (scheme write) (samples))
  (export keep-specimen! load-specimens written)
  (begin
    (define file "specimens")

    ;; Each entry is the name of a type and a recipe.
    (define entries (if (file-exists? file) (call-with-input-file file read) '()))
    (define samples basic-samples)

    (define (load-specimens exports)
      (define (maker index numbers)
        (lambda ()
          (if numbers
              (call-with-values
                  (lambda ()
                    (apply (vector-ref exports index)
                           (map (lambda (number) ((list-ref samples number))) numbers)))
                (lambda (first . others) first))
              (vector-ref exports index))))
      (let ((specimens (map (lambda (entry) (apply maker (cdr entry))) entries)))
        (set! samples (append basic-samples specimens))
        specimens))

    (define (written x)
      (let ((port (open-output-string)))
        (write x port)
        (get-output-string port)))

    ;; `#<hash-table`, or #f for a standard type.
    (define (type-name x)
      (and (not (or (boolean? x) (number? x) (pair? x) (null? x) (eq? x (if #f #f)) (string? x)
                    (vector? x) (char? x) (symbol? x) (procedure? x) (bytevector? x) (port? x)
                    (eof-object? x)))
           (let ((text (written x)))
             (do ((end 0 (+ end 1)))
                 ((memv (string-ref text end) '(#\space #\>)) (substring text 0 end))))))

    ;; #f for what is not among the samples.
    (define (sample-number sample)
      (let ((rest (memq sample samples)))
        (and rest (- (length samples) (length rest)))))

    ;; Nothing can check the use of a raw pointer, so its procedures get only the wrong types.
    (define unwanted '("#<stranger" "#<values" "#<pointer"))

    (define (keep-specimen! x index choice)
      (let ((name (type-name x)))
        (when (and name (not (assoc name entries)) (not (member name unwanted)))
          (let ((numbers (and choice (map sample-number choice))))
            (unless (and numbers (memq #f numbers))
              (set! entries (append entries (list (list name index numbers))))
              (call-with-output-file file (lambda (port) (write entries port))))))))))
