;;; Vectors and bytevectors.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))
(define-syntax fails?
  (syntax-rules ()
    ((_ expression) (guard (e ((error-object? e) #t)) expression #f))))

(show (list (vector) (apply vector '(1 2)) (vector-copy '#(1 2 3) 1) (vector->list '#(1 2 3) 1 2)))
(show (list (vector-append) (vector-append '#(1) '#() '#(2 3))))
(define v (vector 1 2 3 4 5))
(vector-copy! v 1 v 0 3)
(vector-fill! v 'x 4)
(show v)
(show (list (vector-map - '#(1 2)) (vector-map + '#(1 2) '#(10)) (vector-map list v v '#(a))))
(vector-for-each display '#(1 2))
(vector-for-each (lambda (a b) (display (* a b))) '#(2 3) '#(2 3 4))
(vector-for-each (lambda items (display items)) '#(1) '#(2) '#(3 4))
(newline)

(define bytes (bytevector 1 2 3 4))
(bytevector-copy! bytes 1 bytes 0 2)
(bytevector-u8-set! bytes 0 255)
(show (list bytes (bytevector-copy bytes 2) (bytevector-append #u8(1) (make-bytevector 2 7))))
(show (list (string->utf8 "aλ") (string->utf8 "aλb" 2) (utf8->string #u8(97 206 187) 1)))

(show (list (fails? (vector->list v 3 9)) (fails? (vector-append v '(1)))))
(show (list (fails? (bytevector 256)) (fails? (make-bytevector 1 -1))))
(show (list (fails? (utf8->string #u8(206))) (fails? (bytevector-copy! bytes 3 bytes))))
