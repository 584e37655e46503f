;;; SRFI 64: what the simple runner prints, and what a runner of one's own is told.

(import (scheme base) (scheme write) (srfi 64))

(test-begin "outer" 9)
(test-equal "passes" '(1) (list 1))
(test-eqv "wrong sum" 5 (+ 2 2))
(test-assert (vector-ref (vector) 0))
(test-approximate 1.0 1.05 0.1)
(test-error "of the wrong kind" string? (raise 'oops))
(test-skip "skipped")
(test-group "skipped" (test-assert #f))
(test-group-with-cleanup "inner"
  (test-expect-fail 2)
  (test-eq 'a 'b)
  (test-error (error "raised"))
  (display "cleaned up\n"))
(test-eq 'a 'a)
(test-end "outer")

(write (test-runner-current))
(newline)

(define runner (test-runner-null))

(test-runner-on-test-end! runner
  (lambda (runner)
    (write (list (test-runner-group-path runner) (test-runner-test-name runner) (test-result-kind runner)
                 (test-result-ref runner 'actual-value 'none)))
    (newline)))

(test-apply runner (test-match-any "b" (test-match-nth 3))
            (lambda ()
              (test-group "chosen"
                (test-assert "a" 1)
                (test-assert "b" 2)
                (test-assert "c" #f))))

(write (map (lambda (count) (count runner))
            (list test-runner-pass-count test-runner-fail-count test-runner-skip-count)))
(newline)

(for-each (lambda (thunk) (display (guard (e (#t (error-object-message e))) (thunk))) (newline))
          (list (lambda () (test-assert #t))
                (lambda () (test-with-runner runner (test-end)))
                (lambda () (test-begin "a") (test-end "b"))))
