;; Each level leaves a few frames in a capture of many. The collector cuts such captures down, and the
;; frames that are left must still hold their values.
(import (scheme base) (scheme write))

(define (beneath depth thunk)
  (if (= depth 0)
      (thunk)
      (let ((mine (list depth)))
        (save! mine)
        (+ (beneath (- depth 1) thunk) (car mine)))))

(define saved #f)
(define (save! x) (set! saved (if (eq? x saved) #f x)))

(define (descend level)
  (beneath (if (odd? level) 2000 20000) (lambda () (call/cc save!) 0))
  (save! (make-vector 400000 level))
  (if (= level 0) 0 (beneath 1000 (lambda () (descend (- level 1))))))

(write (descend 40))
(newline)
