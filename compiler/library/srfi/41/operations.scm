;;; The procedures of SRFI 41. Each checks its arguments at once, and forces no more than it must.

;; Takes a stream apart. `item` is the promise of its first item.
(define-syntax %if-empty
  (syntax-rules ()
    ((_ source empty (item rest) full)
     (let ((cell (%cell source)))
       (if (null? cell) empty (let ((item (car cell)) (rest (cdr cell))) full))))))

(define (%check-streams streams)
  (unless (null? streams)
    (%check-stream (car streams))
    (%check-streams (cdr streams))))

;;;; Making streams

(define (list->stream items)
  (%check-list items)
  (%stream-of-promises (map (lambda (item) (delay item)) items)))

(%define-optional (port->stream) ((port (current-input-port)))
  (unless (and (input-port? port) (textual-port? port))
    (%wrong-type port "a textual input port"))
  (stream-let next ()
    (let ((char (read-char port)))
      (if (eof-object? char) stream-null (stream-cons char (next))))))

(define (stream-constant . items)
  (if (null? items)
      stream-null
      (letrec ((whole (%lazily (stream-append (list->stream items) whole))))
        whole)))

(define (stream-iterate next seed)
  (%check-procedure next)
  (let loop ((seed seed))
    (stream-cons seed (loop (next seed)))))

(%define-optional (stream-from first) ((step 1))
  (%check-number first)
  (%check-number step)
  (stream-iterate (lambda (n) (+ n step)) first))

(%define-optional (stream-range first past) ((step (if (< first past) 1 -1)))
  (%check-real first)
  (%check-real past)
  (let ((rising? (positive? step)))
    (stream-let loop ((n first))
      (if (if rising? (< n past) (> n past))
          (stream-cons n (loop (+ n step)))
          stream-null))))

(define (stream-unfold element more? next seed)
  (%check-procedures element more? next)
  (stream-let loop ((seed seed))
    (if (more? seed) (stream-cons (element seed) (loop (next seed))) stream-null)))

;; The streams share one stream of steps, each the list of a call's results without the seed.
(define (stream-unfolds step seed)
  (define (steps seed)
    (%lazily (let-values (((next . results) (step seed)))
               (stream-cons results (steps next)))))
  (define (output steps index)
    (%lazily (let ((result (list-ref (stream-car steps) index)))
               (cond ((null? result) stream-null)
                     ((not result) (output (stream-cdr steps) index))
                     ((list? result)
                      (stream-append (list->stream result) (output (stream-cdr steps) index)))
                     (else (%wrong-type result "a list or #f from the procedure"))))))
  (%check-procedure step)
  (let ((all (steps seed)))
    (do ((index (%fx- (length (stream-car all)) 1) (%fx- index 1))
         (outputs '() (cons (output all index) outputs)))
        ((%fx< index 0) (apply values outputs)))))

;;;; Consuming streams

(define (stream-fold f seed source)
  (%check-procedure f)
  (let loop ((seed seed) (source source))
    (%if-empty source seed (item rest) (loop (f seed (force item)) rest))))

;; A count that starts below zero never runs out.
(define (%stream->list count source)
  (%check-stream source)
  (let loop ((count count) (source source) (items '()))
    (if (%fx= count 0)
        (reverse items)
        (%if-empty source (reverse items) (item rest)
                   (loop (%fx- count 1) rest (cons (force item) items))))))

(define stream->list
  (case-lambda
    ((source) (%stream->list -1 source))
    ((count source) (%check-count count) (%stream->list count source))))

(define (stream-length source)
  (let loop ((source source) (size 0))
    (%if-empty source size (item rest) (loop rest (%fx+ size 1)))))

(define (stream-ref source index)
  (%check-count index)
  (let loop ((source source) (count index))
    (%if-empty source (%fail "the stream ends before index" index) (item rest)
               (if (%fx= count 0) (force item) (loop rest (%fx- count 1))))))

;; The cell of each stream, or #f as soon as one is empty.
(define (%cells streams)
  (if (null? streams)
      '()
      (let* ((cell (%cell (car streams)))
             (others (and (pair? cell) (%cells (cdr streams)))))
        (and others (cons cell others)))))

(define (%items cells) (map (lambda (cell) (force (car cell))) cells))

(define (stream-for-each visit source . others)
  (%check-procedure visit)
  (%check-streams others)
  (let loop ((cells (%cells (cons source others))))
    (when cells
      ;; The cells would keep the items, which may be streams that `visit` walks.
      (let ((rests (map cdr cells)))
        (apply visit (%items cells))
        (loop (%cells rests))))))

;;;; From streams to streams

(define stream-map
  (case-lambda
    ((f source)
     (%check-procedure f)
     (%check-stream source)
     (stream-let loop ((source source))
       (%if-empty source stream-null (item rest) (%prepend (delay (f (force item))) (loop rest)))))
    ((f source . others)
     (%check-procedure f)
     (%check-streams (cons source others))
     (stream-let loop ((streams (cons source others)))
       (let ((cells (%cells streams)))
         (if cells
             (%prepend (delay (apply f (%items cells))) (loop (map cdr cells)))
             stream-null))))))

(define (stream-zip source . others)
  (%check-streams (cons source others))
  (apply stream-map list source others))

(define (stream-append . streams)
  (%check-streams streams)
  (if (null? streams)
      stream-null
      (stream-let loop ((source (car streams)) (later (cdr streams)))
        (if (null? later)
            source
            (%if-empty source (loop (car later) (cdr later)) (item rest)
                       (%prepend item (loop rest later)))))))

(define (stream-concat streams)
  (%check-stream streams)
  (stream-let loop ((source stream-null) (later streams))
    (%if-empty source
               (%if-empty later stream-null (next rest) (loop (force next) rest))
               (item rest)
               (%prepend item (loop rest later)))))

;; Defines a procedure of a test and a stream. `body` gives the result for a stream that is not empty.
(define-syntax %define-by-test
  (syntax-rules ()
    ((_ (name test source) (loop item rest) body)
     (define (name test source)
       (%check-procedure test)
       (%check-stream source)
       (stream-let loop ((source source))
         (%if-empty source stream-null (item rest) body))))))

(%define-by-test (stream-filter keep? source) (loop item rest)
  (if (keep? (force item)) (%prepend item (loop rest)) (loop rest)))

(%define-by-test (stream-take-while keep? source) (loop item rest)
  (if (keep? (force item)) (%prepend item (loop rest)) stream-null))

(%define-by-test (stream-drop-while drop? source) (loop item rest)
  (if (drop? (force item)) (loop rest) source))

(define (stream-take count source)
  (%check-count count)
  (%check-stream source)
  (stream-let loop ((count count) (source source))
    (if (%fx= count 0)
        stream-null
        (%if-empty source stream-null (item rest) (%prepend item (loop (%fx- count 1) rest))))))

(define (stream-drop count source)
  (%check-count count)
  (%check-stream source)
  (stream-let loop ((count count) (source source))
    (if (%fx= count 0)
        source
        (%if-empty source stream-null (item rest) (loop (%fx- count 1) rest)))))

(define (stream-reverse source)
  (%check-stream source)
  (stream-let loop ((source source) (result stream-null))
    (%if-empty source result (item rest) (loop rest (%prepend item result)))))

(define (stream-scan f seed source)
  (%check-procedure f)
  (%check-stream source)
  (let loop ((seed seed) (source source))
    (stream-cons seed
                 (%if-empty source stream-null (item rest) (loop (f seed (force item)) rest)))))
