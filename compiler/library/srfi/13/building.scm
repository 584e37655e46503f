;;; Making strings: from parts, from other strings, and from procedures.

(define (string-null? text) (%fx= (string-length text) 0))

(define (string-tabulate element size)
  (%check-procedure element)
  (let ((result (make-string size)))
    (do ((index 0 (%fx+ index 1)))
        ((%fx>= index size) result)
      (string-set! result index (element index)))))

(define (reverse-list->string chars)
  (let ((result (list->string chars)))
    (string-reverse! result)
    result))

;;;; Cutting and padding

(%define-optional (substring/shared text start) ((end (string-length text)))
  (substring text start end))

;; How many characters there are besides `count` of them.
(define (%others text count)
  (%check-count count)
  (if (%fx<= count (string-length text))
      (%fx- (string-length text) count)
      (%fail (string-append "count out of range for length " (number->string (string-length text)) ":")
             count)))

(define (string-take text count) (%others text count) (substring text 0 count))
(define (string-drop text count) (%others text count) (string-copy text count))
(define (string-take-right text count) (string-copy text (%others text count)))
(define (string-drop-right text count) (substring text 0 (%others text count)))

(%define-on-text (string-pad text size) ((fill #\space) (text start end))
  (let* ((result (make-string size fill))
         (kept (min size (%fx- end start))))
    (string-copy! result (%fx- size kept) text (%fx- end kept) end)
    result))

(%define-on-text (string-pad-right text size) ((fill #\space) (text start end))
  (let ((result (make-string size fill)))
    (string-copy! result 0 text start (%fx+ start (min size (%fx- end start))))
    result))

(%define-on-text (string-replace text insertion from to) ((insertion start end))
  (%check-slice from to (string-length text))
  (string-append (substring text 0 from) (substring insertion start end) (string-copy text to)))

;; Without `to`, the result is as long as the range.
(%define-on-text (xsubstring text from) ((to #f) (text start end))
  (define (checked n) (if (exact-integer? n) n (%wrong-type n "an exact integer")))
  (let* ((period (%fx- end start))
         (size (- (checked (or to (+ (checked from) period))) (checked from))))
    (cond ((negative? size) (%fail "the range ends before it starts:" from to))
          ((zero? size) (string))
          ((zero? period) (%fail "there are no characters to repeat"))
          (else
           (let ((offset (modulo from period)))
             (string-tabulate
              (lambda (index) (string-ref text (%fx+ start (remainder (%fx+ offset index) period))))
              size))))))

(%define-on-text (string-xcopy! target at text from) ((to #f) (text start end))
  (string-copy! target at (xsubstring text from to start end)))

;;;; Joining

(define (string-concatenate texts) (%check-list texts) (%string-concatenate texts))
(define (string-concatenate/shared texts) (string-concatenate texts))
(define (string-append/shared . texts) (string-concatenate texts))

(%define-optional (string-concatenate-reverse texts) ((last "") (end (string-length last)))
  (%check-list texts)
  (string-concatenate (reverse (cons (substring last 0 end) texts))))

(%define-optional (string-concatenate-reverse/shared texts) ((last "") (end (string-length last)))
  (string-concatenate-reverse texts last end))

(%define-optional (string-join texts) ((delimiter " ") (grammar 'infix))
  (%check-list texts)
  (%check-string delimiter)
  (let ((prefixed (do ((rest (reverse texts) (cdr rest))
                       (parts '() (cons delimiter (cons (car rest) parts))))
                      ((null? rest) parts))))
    (string-concatenate
     (cond ((not (memq grammar '(infix strict-infix prefix suffix)))
            (%wrong-type grammar "infix, strict-infix, prefix or suffix"))
           ((null? texts)
            (if (eq? grammar 'strict-infix) (%wrong-type texts "a list that is not empty") '()))
           ((eq? grammar 'prefix) prefixed)
           ((eq? grammar 'suffix) (append (cdr prefixed) (list delimiter)))
           (else (cdr prefixed))))))

;;;; Folding and unfolding

(%define-on-text (string-fold f seed text) ((text start end))
  (%check-procedure f)
  (do ((index start (%fx+ index 1))
       (seed seed (f (string-ref text index) seed)))
      ((%fx>= index end) seed)))

(%define-on-text (string-fold-right f seed text) ((text start end))
  (%check-procedure f)
  (do ((index (%fx- end 1) (%fx- index 1))
       (seed seed (f (string-ref text index) seed)))
      ((%fx< index start) seed)))

(%define-on-text (string-for-each-index visit text) ((text start end))
  (%check-procedure visit)
  (do ((index start (%fx+ index 1)))
      ((%fx>= index end))
    (visit index)))

;; Defines an unfold. `join` has the characters, last first, and the strings for the two ends.
(define-syntax %define-unfold
  (syntax-rules ()
    ((_ name (base chars final) join)
     (%define-optional (name done? element next seed) ((base "") (make-final (lambda (seed) "")))
       (%check-procedures done? element next make-final)
       (%check-string base)
       (let loop ((seed seed) (chars '()))
         (if (done? seed)
             (let ((final (make-final seed))) join)
             (let ((char (element seed)))
               (%check-char char)
               (loop (next seed) (cons char chars)))))))))

(%define-unfold string-unfold (base chars final)
  (string-append base (reverse-list->string chars) final))

(%define-unfold string-unfold-right (base chars final)
  (string-append final (list->string chars) base))

;;;; Changing in place

(%define-on-text (string-map! f text) ((text start end))
  (%check-procedure f)
  (do ((index start (%fx+ index 1)))
      ((%fx>= index end))
    (string-set! text index (f (string-ref text index)))))

(%define-on-text (string-reverse! text) ((text start end))
  (do ((low start (%fx+ low 1))
       (high (%fx- end 1) (%fx- high 1)))
      ((%fx>= low high))
    (let ((char (string-ref text low)))
      (string-set! text low (string-ref text high))
      (string-set! text high char))))

(%define-on-text (string-upcase! text) ((text start end)) (string-map! char-upcase text start end))
(%define-on-text (string-downcase! text) ((text start end)) (string-map! char-downcase text start end))

;; Title case is upper case, except for four Latin digraphs and for Georgian, which has none.
(define (%char-titlecase char)
  (cond ((char<=? #\x1C4 char #\x1C6) #\x1C5)
        ((char<=? #\x1C7 char #\x1C9) #\x1C8)
        ((char<=? #\x1CA char #\x1CC) #\x1CB)
        ((char<=? #\x1F1 char #\x1F3) #\x1F2)
        ((char<=? #\x10D0 char #\x10FF) char)
        (else (char-upcase char))))

(define (%cased? char)
  (or (char-lower-case? char) (char-upper-case? char) (not (char=? char (char-downcase char)))))

(%define-on-text (string-titlecase! text) ((text start end))
  (let loop ((index start) (in-word? #f))
    (when (%fx< index end)
      (let ((char (string-ref text index)))
        (string-set! text index (if in-word? (char-downcase char) (%char-titlecase char)))
        (loop (%fx+ index 1) (%cased? char))))))

(define-syntax %define-copying
  (syntax-rules ()
    ((_ name change!)
     (%define-on-text (name text) ((text start end))
       (let ((copy (substring text start end)))
         (change! copy)
         copy)))))

(%define-copying string-reverse string-reverse!)
(%define-copying string-titlecase string-titlecase!)
