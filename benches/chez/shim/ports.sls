;;; The R7RS procedures on ports that Chez lacks or defines differently.

(library (shim ports)
  (export get-output-bytevector get-output-string input-port-open? open-output-bytevector
          output-port-open? peek-u8 read-bytevector read-bytevector! read-line read-string read-u8
          u8-ready? write-bytevector write-string write-u8)
  (import (except (chezscheme) get-output-string)
          (shim extend))

  (define (input-port-open? port) (and (input-port? port) (not (port-closed? port))))
  (define (output-port-open? port) (and (output-port? port) (not (port-closed? port))))

  ;; Chez's own procedure also empties the port.
  (define (get-output-string port)
    (substring (textual-port-output-buffer port) 0 (textual-port-output-index port)))

  (define (open-output-bytevector)
    (let-values (((port extract) (open-bytevector-output-port)))
      port))

  (define (get-output-bytevector port)
    (bytevector-truncate! (bytevector-copy (binary-port-output-buffer port))
                          (binary-port-output-index port)))

  (define-syntax define-with-port
    (syntax-rules ()
      ((_ (name x ... (port default)) body)
       (define name
         (case-lambda
           ((x ...) (let ((port (default))) body))
           ((x ... port) body))))))

  (define-with-port (read-line (port current-input-port)) (get-line port))
  (define-with-port (read-string count (port current-input-port)) (get-string-n port count))
  (define-with-port (read-u8 (port current-input-port)) (get-u8 port))
  (define-with-port (peek-u8 (port current-input-port)) (lookahead-u8 port))
  (define-with-port (u8-ready? (port current-input-port)) (input-port-ready? port))
  (define-with-port (read-bytevector count (port current-input-port)) (get-bytevector-n port count))
  (define-with-port (write-u8 byte (port current-output-port)) (put-u8 port byte))

  (define-ranged (read-bytevector! b port (start end (bytevector-length b))) #f
    (get-bytevector-n! port b start (- end start)))

  (define-ranged (write-bytevector b port (start end (bytevector-length b))) #f
    (put-bytevector port b start (- end start)))

  (define write-string
    (case-lambda
      ((s) (put-string (current-output-port) s))
      ((s port) (put-string port s))
      ((s port start) (put-string port s start))
      ((s port start end) (put-string port s start (- end start))))))
