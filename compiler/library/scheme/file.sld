;;; Files. Text is UTF-8, and opening a file for output replaces what it held.

(define-library (scheme file)
  (import (leveret core))
  (export call-with-input-file call-with-output-file delete-file file-exists?
          open-binary-input-file open-binary-output-file open-input-file open-output-file
          with-input-from-file with-output-to-file)
  (begin
    (define (open-input-file path) (%open-file-port path 'input ""))
    (define (open-output-file path) (%open-file-port path 'output ""))
    (define (open-binary-input-file path) (%open-file-port path 'input #u8()))
    (define (open-binary-output-file path) (%open-file-port path 'output #u8()))

    (define (call-with-input-file path procedure)
      (%check-procedure procedure)
      (call-with-port (open-input-file path) procedure))

    ;; The procedure is checked first, so that a wrong call does not empty the file.
    (define (call-with-output-file path procedure)
      (%check-procedure procedure)
      (call-with-port (open-output-file path) procedure))

    (define (with-input-from-file path thunk)
      (%check-procedure thunk)
      (call-with-input-file path
        (lambda (port) (parameterize ((current-input-port port)) (thunk)))))

    (define (with-output-to-file path thunk)
      (%check-procedure thunk)
      (call-with-output-file path
        (lambda (port) (parameterize ((current-output-port port)) (thunk)))))

    (define (file-exists? path) (%file-exists? path))
    (define (delete-file path) (%check-status (%delete-file path) path))))
