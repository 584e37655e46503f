;;; Searching for characters that meet a criterion, and for strings.

(define (%check-criterion x)
  (unless (or (char? x) (procedure? x) (char-set? x))
    (%wrong-type x "a character, a char-set or a predicate")))

(define-syntax %meets?
  (syntax-rules ()
    ((_ criterion text index)
     (let ((char (string-ref text index)))
       (cond ((char? criterion) (char=? criterion char))
             ((procedure? criterion) (criterion char))
             (else (char-set-contains? criterion char)))))))

(define-syntax %define-search
  (syntax-rules ()
    ((_ (name parameter ...) criterion range body ...)
     (%define-on-text (name parameter ...) range
       (%check-criterion criterion)
       body ...))))

(%define-search (string-every test text) test ((text start end))
  (%join-over and (index start end) (%meets? test text index)))

(%define-search (string-any test text) test ((text start end))
  (%join-over or (index start end) (%meets? test text index)))

(%define-search (string-index text test) test ((text start end))
  (%first-index (index start end) (%meets? test text index)))

(%define-search (string-index-right text test) test ((text start end))
  (%last-index (index start end) (%meets? test text index)))

(%define-search (string-skip text test) test ((text start end))
  (%first-index (index start end) (not (%meets? test text index))))

(%define-search (string-skip-right text test) test ((text start end))
  (%last-index (index start end) (not (%meets? test text index))))

(%define-search (string-count text test) test ((text start end))
  (do ((index start (%fx+ index 1))
       (count 0 (if (%meets? test text index) (%fx+ count 1) count)))
      ((%fx>= index end) count)))

;;;; Trimming, filtering and splitting

(%define-on-text (string-trim text) ((test char-whitespace?) (text start end))
  (substring text (or (string-skip text test start end) end) end))

(%define-on-text (string-trim-right text) ((test char-whitespace?) (text start end))
  (let ((last (string-skip-right text test start end)))
    (substring text start (if last (%fx+ last 1) start))))

(%define-on-text (string-trim-both text) ((test char-whitespace?) (text start end))
  (string-trim-right text test (or (string-skip text test start end) end) end))

;; The SRFI's drafts had the string first, and programs still do.
(define-syntax %define-selection
  (syntax-rules ()
    ((_ name wanted?)
     (%define-optional (name a b) ((start 0) (end (string-length (if (string? a) a b))))
       (if (string? a)
           (%select-chars b wanted? a start end)
           (%select-chars a wanted? b start end))))))

(%define-selection string-filter #t)
(%define-selection string-delete #f)

(define (%select-chars test wanted? text start end)
  (%check-criterion test)
  (%check-slice start end (string-length text))
  (let ((result (make-string (%fx- end start))))
    (let loop ((index start) (size 0))
      (cond ((%fx>= index end) (substring result 0 size))
            ((eq? (and (%meets? test text index) #t) wanted?)
             (string-set! result size (string-ref text index))
             (loop (%fx+ index 1) (%fx+ size 1)))
            (else (loop (%fx+ index 1) size))))))

(%define-on-text (string-tokenize text) ((test char-set:graphic) (text start end))
  (let loop ((start start) (tokens '()))
    (let ((first (string-index text test start end)))
      (if first
          (let ((stop (or (string-skip text test (%fx+ first 1) end) end)))
            (loop stop (cons (substring text first stop) tokens)))
          (reverse tokens)))))

;;;; Knuth, Morris and Pratt's search, which takes linear time whatever the strings

;; How much of the pattern matches after `char`, if `matched` characters did before it.
(define-syntax %advance
  (syntax-rules ()
    ((_ same? pattern start restarts matched char)
     (let ((next char))
       (let retry ((size matched))
         (if (or (%fx< size 0) (same? next (string-ref pattern (%fx+ start size))))
             (%fx+ size 1)
             (retry (%restart restarts size))))))))

;; The vector may be the user's, and the search must end even so.
(define (%restart restarts size)
  (let ((shorter (vector-ref restarts size)))
    (if (and (%fixnum? shorter) (%fx<= -1 shorter) (%fx< shorter size))
        shorter
        (%wrong-type restarts "a restart vector"))))

;; `border` is the length of the longest proper prefix that also ends just before `index`. A restart
;; skips the borders whose next character is the one that has just failed.
(%define-on-text (make-kmp-restart-vector pattern) ((same? char=?) (pattern start end))
  (%check-procedure same?)
  (let ((restarts (make-vector (%fx- end start) -1)))
    (let loop ((index 1) (border 0))
      (when (%fx< index (vector-length restarts))
        (let ((char (string-ref pattern (%fx+ start index))))
          (vector-set! restarts index
                       (if (same? char (string-ref pattern (%fx+ start border)))
                           (vector-ref restarts border)
                           border))
          (loop (%fx+ index 1) (%advance same? pattern start restarts border char)))))
    restarts))

(define (%check-search pattern restarts matched same? start)
  (%check-procedure same?)
  (%check-slice start (%fx+ start (vector-length restarts)) (string-length pattern))
  (%check-slice 0 matched (vector-length restarts)))

(define (kmp-step pattern restarts char matched same? start)
  (%check-search pattern restarts matched same? start)
  (%check-char char)
  (%advance same? pattern start restarts matched char))

(%define-on-text (string-kmp-partial-search pattern restarts text matched)
    ((same? char=?) (pattern-start 0) (text start end))
  (%check-search pattern restarts matched same? pattern-start)
  (let loop ((index start) (matched matched))
    (cond ((%fx= matched (vector-length restarts)) (%fx- 0 index))
          ((%fx= index end) matched)
          (else (loop (%fx+ index 1)
                      (%advance same? pattern pattern-start restarts matched
                                (string-ref text index)))))))

(define-syntax %define-contains
  (syntax-rules ()
    ((_ name same?)
     (%define-on-texts (name text pattern) (start end pattern-start pattern-end)
       (let ((restarts (make-kmp-restart-vector pattern same? pattern-start pattern-end)))
         (let loop ((index start) (matched 0))
           (cond ((%fx= matched (vector-length restarts)) (%fx- index matched))
                 ((%fx= index end) #f)
                 (else (loop (%fx+ index 1)
                             (%advance same? pattern pattern-start restarts matched
                                       (string-ref text index)))))))))))

(%define-contains string-contains char=?)
(%define-contains string-contains-ci char-ci=?)
