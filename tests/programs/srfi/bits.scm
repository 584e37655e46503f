;;; SRFI 151, on fixnums and bignums of both signs.

(import (scheme base) (scheme write) (srfi 151))

(define (show . items) (write items) (newline))
(define big (+ (expt 2 100) (expt 2 64)))

(show (map (lambda (f) (f 12 10))
           (list bitwise-eqv bitwise-nand bitwise-nor bitwise-andc1 bitwise-andc2 bitwise-orc1
                 bitwise-orc2))
      (bitwise-eqv) (bitwise-eqv 5) (bitwise-eqv 1 2 4) (bitwise-if 12 10 5))
(for-each (lambda (n)
            (show (bit-count n) (integer-length n) (first-set-bit n)
                  (map (lambda (index) (bit-set? index n)) '(0 59 64 65 1000))))
          (list 0 -1 6 -8 (- (expt 2 60)) big (- big)))
(show (copy-bit 64 big #f) (copy-bit 1 -1 #f) (bit-swap 0 64 big) (any-bit-set? 6 9) (every-bit-set? 5 -3))
(show (bit-field big 64 67) (bit-field -1 2 5) (bit-field-any? 9 1 3) (bit-field-every? 14 1 4)
      (bit-field-clear 15 1 3) (bit-field-set 0 1 3) (bit-field-replace 15 2 1 3)
      (bit-field-replace-same 15 2 1 3))
(show (bit-field-rotate #b10011 1 1 4) (bit-field-rotate #b10011 -1 1 4) (bit-field-rotate 5 3 2 2)
      (bit-field-reverse #b10011 1 4) (bit-field-reverse 1 0 70))
(show (bits->list 6) (bits->vector 1 3) (bits #t #f #t) (= (list->bits (bits->list big)) big))
(show (bitwise-fold cons '() 6) (bitwise-unfold (lambda (n) (= n 5)) even? (lambda (n) (+ n 1)) 0)
      (let* ((next (make-bitwise-generator -2)) (a (next)) (b (next))) (list a b (next))))
(bitwise-for-each write 5)
(show (guard (e (#t (error-object-message e))) (bit-field 1 3 2)))
