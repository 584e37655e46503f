;;; The R7RS library (scheme file), for Chez Scheme.

(library (scheme file)
  (export call-with-input-file call-with-output-file delete-file file-exists?
          open-binary-output-file open-input-file open-output-file with-input-from-file
          with-output-to-file
          (rename (open-file-input-port open-binary-input-file)))
  (import (except (chezscheme) call-with-output-file delete-file open-output-file
                  with-output-to-file)
          (prefix (chezscheme) chez:))

  (define (delete-file name) (chez:delete-file name #t))

  ;; By default Chez refuses to open a file for output if it exists.
  (define (open-output-file name) (chez:open-output-file name 'truncate))
  (define (open-binary-output-file name) (open-file-output-port name (file-options no-fail)))
  (define (call-with-output-file name f) (chez:call-with-output-file name f 'truncate))
  (define (with-output-to-file name thunk) (chez:with-output-to-file name thunk 'truncate)))
