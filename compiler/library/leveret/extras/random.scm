;;; Pseudo-random numbers: a counter with an odd step, scrambled. The clock seeds it on first use.
;;; They are not fit for secrets.

(define draw-bits 60)
(define draw-mask #x0FFFFFFFFFFFFFFF)
(define random-state #f)

(define (scramble bits shift multiplier)
  (%fxand (%fx* (%fxxor bits (%fxshift-right bits shift)) multiplier) draw-mask))

;; A fixnum of `draw-bits` random bits.
(define (draw)
  (let* ((previous (or random-state (exact (floor (* (%epoch-seconds) 1e6)))))
         (state (%fxand (%fx+ previous #x09E3779B97F4A7C1) draw-mask))
         (bits (scramble (scramble state 29 #x0BF58476D1CE4E5B) 26 #x094D049BB133111F)))
    (set! random-state state)
    (%fxxor bits (%fxshift-right bits 30))))

(define (random limit)
  (cond ((and (%fixnum? limit) (%fx> limit 0)) (random-fixnum limit))
        ((and (%flonum? limit) (< 0.0 limit +inf.0)) (random-flonum limit))
        ((and (%bignum? limit) (positive? limit)) (random-bignum limit))
        (else (%wrong-type limit "a positive exact integer or a positive inexact number"))))

;; A draw from the last, partial run of `limit` numbers would favour small answers.
(define (random-fixnum limit)
  (let* ((bits (draw))
         (answer (remainder bits limit)))
    (if (%fx<= (%fx- bits answer) (%fx- draw-mask (%fx- limit 1)))
        answer
        (random-fixnum limit))))

;; The product can round up to the limit.
(define (random-flonum limit)
  (let* ((fraction (/ (inexact (%fxshift-right (draw) (%fx- draw-bits 53))) 9007199254740992.0))
         (answer (* limit fraction)))
    (if (< answer limit) answer (random-flonum limit))))

;; With a whole draw more than the limit needs, the bias is too small to observe.
(define (random-bignum limit)
  (do ((left limit (arithmetic-shift left (- draw-bits)))
       (bits (draw) (+ (arithmetic-shift bits draw-bits) (draw))))
      ((eq? left 0) (remainder bits limit))))
