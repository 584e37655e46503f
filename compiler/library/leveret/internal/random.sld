;;; The pseudo-random numbers of `random` and SRFI 27: a counter with an odd step, scrambled, after
;;; Steele, Lea and Flood, "Fast Splittable Pseudorandom Number Generators". Not fit for secrets.

(define-library (leveret internal random)
  (import (leveret core))
  (export %new-source random-source? %source-counter %source-step %set-source!
          %seed-source! %seed-from-clock! %random-below %random-fraction)
  (begin
    (define-record-type random-source
      (%make-source %counter step)
      random-source?
      (%counter %source-counter %set-counter!)
      (step %source-step %set-step!))

    (define %draw-bits 60)
    (define %draw-mask #x0FFFFFFFFFFFFFFF)
    (define %usual-step #x09E3779B97F4A7C1)

    (define (%new-source) (%make-source 0 %usual-step))

    (define (%set-source! source counter step)
      (%set-counter! source counter)
      (%set-step! source step))

    (define (%scramble bits)
      (define (stir bits shift multiplier)
        (%fxand (%fx* (%fxxor bits (%fxshift-right bits shift)) multiplier) %draw-mask))
      (let ((bits (stir (stir bits 29 #x0BF58476D1CE4E5B) 26 #x094D049BB133111F)))
        (%fxxor bits (%fxshift-right bits 30))))

    ;; Different pairs of exact integers give different steps, and so unrelated sequences.
    (define (%seed-source! source i j)
      (define (absorb state n)
        (%scramble (%fxand (%fx+ (%fx+ state %usual-step) (%eqv-hash n #f)) %draw-mask)))
      (%set-source! source (absorb (absorb 1 j) i) (%fxor (absorb (absorb 2 i) j) 1)))

    (define (%seed-from-clock! source)
      (%seed-source! source
                     (exact (floor (* (%epoch-seconds) 1e6)))
                     (+ (%monotonic-nanoseconds) (%source-counter source))))

    ;; A fixnum of `%draw-bits` random bits.
    (define (%draw source)
      (let ((counter (%fxand (%fx+ (%source-counter source) (%source-step source)) %draw-mask)))
        (%set-counter! source counter)
        (%scramble counter)))

    (define (%random-below source limit)
      (cond ((and (%fixnum? limit) (%fx> limit 0)) (%random-fixnum source limit))
            ((and (%bignum? limit) (positive? limit)) (%random-bignum source limit))
            (else (%wrong-type limit "a positive exact integer"))))

    ;; A draw from the last, partial run of `limit` numbers would favour small answers.
    (define (%random-fixnum source limit)
      (let* ((bits (%draw source))
             (answer (remainder bits limit)))
        (if (%fx<= (%fx- bits answer) (%fx- %draw-mask (%fx- limit 1)))
            answer
            (%random-fixnum source limit))))

    ;; With a whole draw more than the limit needs, the bias is too small to observe.
    (define (%random-bignum source limit)
      (do ((left limit (arithmetic-shift left (- %draw-bits)))
           (bits (%draw source) (+ (arithmetic-shift bits %draw-bits) (%draw source))))
          ((eq? left 0) (remainder bits limit))))

    ;; A flonum strictly between zero and one.
    (define (%random-fraction source)
      (let ((bits (%fxshift-right (%draw source) (%fx- %draw-bits 53))))
        (if (%fx= bits 0)
            (%random-fraction source)
            (/ (inexact bits) 9007199254740992.0))))))
