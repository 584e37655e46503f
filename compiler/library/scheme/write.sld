;;; Writing data. The printer itself is in (leveret core).

(define-library (scheme write)
  (import (leveret core))
  (export display write write-shared write-simple)
  (begin
    (define write-shared
      (case-lambda
        ((x) (write-shared x (current-output-port)))
        ((x port) (%write-datum x port #t (and (%container? x) (%find-labels x #t)) #f))))

    (define write-simple
      (case-lambda
        ((x) (write-simple x (current-output-port)))
        ((x port) (%write-datum x port #t #f #f))))))
