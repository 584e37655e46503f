;; With no `import`, an unbound name fails only if the reference runs.
(define (finish really?)
  (if really? (clean-up) 'skipped))

(write (finish #f))
(write (finish #t))
