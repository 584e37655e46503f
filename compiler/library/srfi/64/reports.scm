;;; The simple runner, which reports surprises and a summary on the current output port.

(define (%say . parts)
  (for-each display parts)
  (newline))

(define (test-on-test-begin-simple runner) (%check-runner runner))
(define (test-on-group-begin-simple runner name count) (%check-runner runner))
(define (test-on-group-end-simple runner) (%check-runner runner))

(define (%describe x)
  (cond ((error-object? x)
         (display (error-object-message x))
         (for-each (lambda (irritant) (display " ") (write irritant)) (error-object-irritants x)))
        (else (write x))))

(define (test-on-test-end-simple runner)
  (define (detail label property)
    (let ((entry (assq property (test-result-alist runner))))
      (when entry
        (display label)
        (%describe (cdr entry))
        (newline))))
  (when (memq (test-result-kind runner) '(fail xpass))
    (display (if (test-passed? runner) "XPASS" "FAIL"))
    (let ((name (test-runner-test-name runner)))
      (do ((names (append (test-runner-group-path runner) (if (equal? name "") '() (list name)))
                  (cdr names))
           (separator " " " / "))
          ((null? names) (newline))
        (display separator)
        (display (car names))))
    (detail "  form:     " 'source-form)
    (detail "  expected: " 'expected-value)
    (detail "  got:      " 'actual-value)
    (detail "  raised:   " 'actual-error)))

(define (test-on-bad-count-simple runner count expected)
  (%check-runner runner)
  (%say "BAD COUNT: the group has " count " tests, but should have " expected))

(define (test-on-bad-end-name-simple runner begin-name end-name)
  (%check-runner runner)
  (%fail "the group's names do not match:" begin-name end-name))

(define (test-on-final-simple runner)
  (for-each (lambda (kind label)
              (when (or (eq? kind 'pass) (positive? (%count runner kind)))
                (%say label (%count runner kind))))
            '(pass xfail xpass fail skip)
            '("# of expected passes      "
              "# of expected failures    "
              "# of unexpected successes "
              "# of unexpected failures  "
              "# of skipped tests        ")))

(define (test-runner-simple)
  (%make-runner (%no-counts) '() '() '() '() '() #f
                test-on-test-begin-simple test-on-test-end-simple
                test-on-group-begin-simple test-on-group-end-simple
                test-on-bad-count-simple test-on-bad-end-name-simple test-on-final-simple))
