;;; Generators made from other generators. None takes an item before it is asked for one.

;; Binds the next item of a generator, unless it is exhausted.
(define-syntax %with-next
  (syntax-rules ()
    ((_ (item source) body ...)
     (let ((item (source)))
       (if (eof-object? item) item (let () body ...))))))

(define (%check-generators sources)
  (unless (null? sources)
    (%check-procedure (car sources))
    (%check-generators (cdr sources))))

;; A list of the next item of each, and then `tail`; or the end of file as soon as one is exhausted.
(define (%next-of-each sources tail)
  (if (null? sources)
      tail
      (%with-next (item (car sources))
        (let ((others (%next-of-each (cdr sources) tail)))
          (if (eof-object? others) others (cons item others))))))

(define (gcons* first . others)
  (let ((rest (cons first others)))
    (%check-procedure (car (reverse rest)))
    (lambda ()
      (let ((item (car rest)))
        (cond ((null? (cdr rest)) (item))
              (else (set! rest (cdr rest)) item))))))

(define (gappend . sources)
  (%check-generators sources)
  (lambda ()
    (let next ()
      (if (null? sources)
          (eof-object)
          (let ((item ((car sources))))
            (cond ((eof-object? item) (set! sources (cdr sources)) (next))
                  (else item)))))))

(define (gflatten source)
  (%check-procedure source)
  (let ((items '()))
    (lambda ()
      (let next ((rest items))
        (cond ((pair? rest) (set! items (cdr rest)) (car rest))
              ((null? rest) (%with-next (more source) (next more)))
              (else (%not-a-list rest)))))))

;; The end of file cannot be an item, so as padding it stands for none.
(%define-optional (ggroup source size) ((padding (eof-object)))
  (%check-procedure source)
  (unless (and (%fixnum? size) (%fx> size 0))
    (%wrong-type size "a positive exact integer"))
  (lambda ()
    (let ((items (generator->list source size)))
      (cond ((null? items) (eof-object))
            ((eof-object? padding) items)
            (else (append items (make-list (%fx- size (length items)) padding)))))))

;; Merging in a balanced tree takes a logarithmic number of comparisons for each item.
(define (gmerge less? first . others)
  (define unread (list 'unread))
  (define (merge-two left right)
    (let ((a unread) (b unread))
      (lambda ()
        (when (eq? a unread) (set! a (left)))
        (when (eq? b unread) (set! b (right)))
        (if (and (not (eof-object? b)) (or (eof-object? a) (less? b a)))
            (let ((item b)) (set! b unread) item)
            (let ((item a)) (unless (eof-object? a) (set! a unread)) item)))))
  (%check-generators (cons less? (cons first others)))
  (let merge-all ((sources (cons first others)) (count (%fx+ (length others) 1)))
    (if (%fx= count 1)
        (car sources)
        (let ((half (quotient count 2)))
          (merge-two (merge-all sources half)
                     (merge-all (list-tail sources half) (%fx- count half)))))))

(define gmap
  (case-lambda
    ((f source)
     (%check-procedures f source)
     (lambda () (%with-next (item source) (f item))))
    ((f source . others)
     (let ((sources (cons source others)))
       (%check-generators (cons f sources))
       (lambda ()
         (let ((items (%next-of-each sources '())))
           (if (eof-object? items) items (apply f items))))))))

(define (gcombine f seed source . others)
  (let ((sources (cons source others)))
    (%check-generators (cons f sources))
    (lambda ()
      (let ((arguments (%next-of-each sources (list seed))))
        (if (eof-object? arguments)
            arguments
            (let-values (((item next) (apply f arguments)))
              (set! seed next)
              item))))))

;;;; Choosing items

;; A generator of the items of `source` that pass the test.
(define-syntax %keeping
  (syntax-rules ()
    ((_ (item source) test)
     (lambda ()
       (let next ()
         (%with-next (item source) (if test item (next))))))))

(define (gfilter keep? source)
  (%check-procedures keep? source)
  (%keeping (item source) (keep? item)))

(define (gremove drop? source)
  (%check-procedures drop? source)
  (%keeping (item source) (not (drop? item))))

(define (gstate-filter f seed source)
  (%check-procedures f source)
  (%keeping (item source)
            (let-values (((keep? next) (f item seed)))
              (set! seed next)
              keep?)))

(%define-optional (gdelete unwanted source) ((same? equal?))
  (%check-procedures source same?)
  (%keeping (item source) (not (same? unwanted item))))

(%define-optional (gdelete-neighbor-dups source) ((same? equal?))
  (%check-procedures source same?)
  (let ((previous (eof-object)))
    (%keeping (item source)
              (and (or (eof-object? previous) (not (same? previous item)))
                   (begin (set! previous item) #t)))))

(%define-optional (gtake source count) ((padding (eof-object)))
  (%check-procedure source)
  (%check-count count)
  (%counting (index) (%fx< index count)
             (let ((item (source)))
               (if (eof-object? item) padding item))))

(define (gdrop source count)
  (%check-procedure source)
  (%check-count count)
  (%keeping (item source)
            (or (%fx= count 0) (begin (set! count (%fx- count 1)) #f))))

(define (gtake-while keep? source)
  (%check-procedures keep? source)
  (lambda ()
    (%with-next (item source)
      (cond ((keep? item) item)
            (else (set! source eof-object) (eof-object))))))

(define (gdrop-while drop? source)
  (%check-procedures drop? source)
  (let ((dropping? #t))
    (%keeping (item source)
              (begin (set! dropping? (and dropping? (drop? item)))
                     (not dropping?)))))

(define (gindex source indices)
  (%check-procedures source indices)
  (let ((position 0))
    (lambda ()
      (%with-next (index indices)
        (%check-count index)
        (when (%fx< index position) (%fail "the indices do not rise:" index))
        (let next ()
          (%with-next (item source)
            (set! position (%fx+ position 1))
            (if (%fx> position index) item (next))))))))

(define (gselect source truths)
  (%check-procedures source truths)
  (lambda ()
    (let next ()
      (%with-next (item source)
        (%with-next (wanted? truths)
          (if wanted? item (next)))))))
