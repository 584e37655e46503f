;;; The R7RS procedures on numbers, sequences and errors that Chez lacks or defines differently.

(library (shim data)
  (export assoc bytevector-append bytevector-copy bytevector-copy! error error-object-irritants
          error-object-message exact-integer? floor-quotient floor/ for-each list-copy list-set! map
          member number->string square string->list string->utf8 string->vector string-copy
          string-copy! string-fill! string-for-each string-map truncate/ utf8->string vector->list
          vector->string vector-append vector-copy vector-copy! vector-fill! vector-for-each
          vector-map)
  (import (except (chezscheme) assoc bytevector-copy bytevector-copy! error for-each list-copy map
                  member number->string string->list string->utf8 string-copy string-copy!
                  string-fill! string-for-each utf8->string vector->list vector-copy vector-fill!
                  vector-for-each vector-map)
          (prefix (chezscheme) chez:)
          (shim extend))

  ;;; Numbers

  (define (exact-integer? x) (or (fixnum? x) (bignum? x)))
  (define (square x) (* x x))
  (define (floor-quotient n d) (if (negative? d) (div (- n) (- d)) (div n d)))
  (define (floor/ n d) (values (floor-quotient n d) (modulo n d)))
  (define (truncate/ n d) (values (quotient n d) (remainder n d)))

  (define-extended number->string (chez:number->string 1)
    ((x radix)
     (let ((text (chez:number->string x radix)))
       (if (> radix 10) (string-downcase text) text))))

  ;;; Lists. Mapping over several stops at the shortest.

  (define-extended map (chez:map 2)
    ((f xs ys)
     (let loop ((xs xs) (ys ys))
       (if (and (pair? xs) (pair? ys))
           (let ((first (f (car xs) (car ys))))
             (cons first (loop (cdr xs) (cdr ys))))
           '())))
    ((f . lists)
     (let loop ((lists lists))
       (if (andmap pair? lists)
           (let ((first (apply f (chez:map car lists))))
             (cons first (loop (chez:map cdr lists))))
           '()))))

  (define-extended for-each (chez:for-each 2)
    ((f xs ys)
     (do ((xs xs (cdr xs)) (ys ys (cdr ys)))
         ((not (and (pair? xs) (pair? ys))))
       (f (car xs) (car ys))))
    ((f . lists)
     (do ((lists lists (chez:map cdr lists)))
         ((not (andmap pair? lists)))
       (apply f (chez:map car lists)))))

  (define-extended member (chez:member 2)
    ((x items same?) (memp (lambda (y) (same? x y)) items)))

  (define-extended assoc (chez:assoc 2)
    ((x entries same?) (assp (lambda (y) (same? x y)) entries)))

  (define (list-copy x)
    (if (pair? x) (cons (car x) (list-copy (cdr x))) x))

  (define (list-set! items index x)
    (set-car! (list-tail items index) x))

  ;;; Vectors

  (define-ranged (vector-copy! to at from (start end (vector-length from))) #f
    (let ((shift (fx- at start)))
      (if (fx<= shift 0)
          (do ((i start (fx+ i 1))) ((fx>= i end))
            (vector-set! to (fx+ i shift) (vector-ref from i)))
          (do ((i (fx- end 1) (fx- i 1))) ((fx< i start))
            (vector-set! to (fx+ i shift) (vector-ref from i))))))

  (define-ranged (vector-copy v (start end (vector-length v))) chez:vector-copy
    (let ((copy (make-vector (fx- end start))))
      (vector-copy! copy 0 v start end)
      copy))

  (define-ranged (vector->list v (start end (vector-length v))) chez:vector->list
    (do ((i (fx- end 1) (fx- i 1)) (items '() (cons (vector-ref v i) items)))
        ((fx< i start) items)))

  (define-ranged (vector-fill! v x (start end (vector-length v))) chez:vector-fill!
    (do ((i start (fx+ i 1))) ((fx>= i end))
      (vector-set! v i x)))

  (define-syntax define-append
    (syntax-rules ()
      ((_ name make size copy!)
       (define (name . parts)
         (let ((whole (make (fold-left (lambda (n part) (fx+ n (size part))) 0 parts))))
           (fold-left (lambda (at part) (copy! whole at part) (fx+ at (size part))) 0 parts)
           whole)))))

  (define-append vector-append make-vector vector-length vector-copy!)

  (define (trim-vectors vectors)
    (let ((size (apply min (map vector-length vectors))))
      (map (lambda (v) (if (fx= (vector-length v) size) v (vector-copy v 0 size))) vectors)))

  (define-extended vector-map (chez:vector-map 2)
    ((f . vectors) (apply chez:vector-map f (trim-vectors vectors))))

  (define-extended vector-for-each (chez:vector-for-each 2)
    ((f . vectors) (apply chez:vector-for-each f (trim-vectors vectors))))

  ;;; Strings

  (define-ranged (string-copy s (start end (string-length s))) chez:string-copy
    (substring s start end))

  (define-ranged (string-copy! to at from (start end (string-length from))) #f
    (chez:string-copy! from start to at (fx- end start)))

  (define-ranged (string->list s (start end (string-length s))) chez:string->list
    (chez:string->list (substring s start end)))

  (define-ranged (string-fill! s c (start end (string-length s))) chez:string-fill!
    (do ((i start (fx+ i 1))) ((fx>= i end))
      (string-set! s i c)))

  (define-syntax tabulate
    (syntax-rules ()
      ((_ make set! (i start end) element)
       (let ((result (make (fx- end start))))
         (do ((i start (fx+ i 1))) ((fx>= i end) result)
           (set! result (fx- i start) element))))))

  (define-ranged (string->vector s (start end (string-length s))) #f
    (tabulate make-vector vector-set! (i start end) (string-ref s i)))

  (define-ranged (vector->string v (start end (vector-length v))) #f
    (tabulate make-string string-set! (i start end) (vector-ref v i)))

  (define string-map
    (case-lambda
      ((f s) (tabulate make-string string-set! (i 0 (string-length s)) (f (string-ref s i))))
      ((f . strings) (list->string (apply map f (map string->list strings))))))

  (define-extended string-for-each (chez:string-for-each 2)
    ((f . strings) (apply for-each f (map string->list strings))))

  ;;; Bytevectors

  (define-ranged (bytevector-copy! to at from (start end (bytevector-length from))) #f
    (chez:bytevector-copy! from start to at (fx- end start)))

  (define-ranged (bytevector-copy b (start end (bytevector-length b))) chez:bytevector-copy
    (let ((copy (make-bytevector (fx- end start))))
      (bytevector-copy! copy 0 b start end)
      copy))

  (define-append bytevector-append make-bytevector bytevector-length bytevector-copy!)

  (define-ranged (utf8->string b (start end (bytevector-length b))) chez:utf8->string
    (chez:utf8->string (bytevector-copy b start end)))

  (define-ranged (string->utf8 s (start end (string-length s))) chez:string->utf8
    (chez:string->utf8 (substring s start end)))

  ;;; Errors

  (define (error message . irritants)
    (raise (condition (make-error)
                      (make-message-condition message)
                      (make-irritants-condition irritants))))

  (define (error-object-message e)
    (if (message-condition? e) (condition-message e) ""))

  (define (error-object-irritants e)
    (if (irritants-condition? e) (condition-irritants e) '())))
