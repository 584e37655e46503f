;;; Calls one procedure in many wrong ways, and prints what is amiss with the outcomes.
;;;
;;; The search starts from arguments that suit nothing, and changes one at a time. Each new error
;;; message shows that a check has been passed, so it leads on to the calls that succeed. Around those,
;;; every sample is tried in every place, and then indices in combination.

(define-library (explorer)
  (import (scheme base) (scheme char) (scheme process-context) (scheme write)
          (only (srfi 1) any append-map filter-map remove take-while)
          (samples) (specimens))
  (export main)
  (begin
    (define most-arguments 8)
    (define most-calls-to-search 1200)
    (define successes-to-vary 2)
    (define combinations 150)

    (define report-port (current-output-port))

    ;; The procedure may have left a line unfinished.
    (define (report . parts)
      (newline report-port)
      (for-each (lambda (part) (display part report-port)) parts)
      (newline report-port))

    ;; With no argument, lists the procedures. With an index, explores that export. The option
    ;; `trace` shows each call before making it, `impatient` leaves out the positive numbers, and `proper`
    ;; leaves out the dotted lists.
    (define (main exports)
      (let ((arguments (cdr (command-line))))
        (if (null? arguments)
            (list-procedures exports)
            (explore exports (string->number (car arguments)) (cdr arguments)))))

    ;; Many libraries repeat the procedures of others.
    (define (list-procedures exports)
      (let loop ((index 0) (seen '()))
        (when (< index (vector-length exports))
          (let ((value (vector-ref exports index)))
            (cond ((not (procedure? value)) (keep-specimen! value index #f))
                  ((not (memq value seen)) (report index)))
            (loop (+ index 1) (cons value seen))))))

    (define-record-type stranger (make-stranger) stranger?)

    ;; Each is a different object, so that an error's irritant tells which argument is at fault.
    (define (strangers count)
      (if (= count 0) '() (cons (lambda () (make-stranger)) (strangers (- count 1)))))

    (define (replace items position item)
      (if (= position 0)
          (cons item (cdr items))
          (cons (car items) (replace (cdr items) (- position 1) item))))

    (define (positions keep? items)
      (let loop ((items items) (position 0))
        (cond ((null? items) '())
              ((keep? (car items)) (cons position (loop (cdr items) (+ position 1))))
              (else (loop (cdr items) (+ position 1))))))

    ;; Without the values that it quotes: a part in parentheses if it has one, or else the numbers.
    (define (gist message)
      (let ((chars (string->list message)))
        (list->string (if (memv #\( chars)
                          (take-while (lambda (char) (not (eqv? char #\())) chars)
                          (remove char-numeric? chars)))))

    (define seed 1)
    (define (pick items)
      (set! seed (modulo (* seed 48271) 2147483647))
      (list-ref items (modulo seed (length items))))

    (define (dotted? x)
      (and (pair? x) (or (not (list? x)) (any dotted? x))))

    (define (left-out? x options)
      (or (and (member "impatient" options) (real? x) (positive? x))
          (and (member "proper" options) (dotted? x))))

    (define (explore exports index options)
      (define procedure (vector-ref exports index))
      (define tracing? (member "trace" options))
      (define (usable samples)
        (remove (lambda (sample) (left-out? (sample) options)) samples))
      (define indices (usable edge-indices))
      (define samples (append (usable basic-samples) (load-specimens exports)))
      (define messages '())
      (define calls 0)

      ;; Gives `returned`, `ended` if the procedure raised what it was given, or else the error's
      ;; message and the positions of the arguments that it may be about.
      (define (attempt choice)
        (define (arguments) (refuel!) (map (lambda (sample) (sample)) choice))
        (set! calls (+ calls 1))
        (when tracing?
          (report "call " (written (arguments)))
          (flush-output-port report-port))
        (let ((given (arguments)))
          (guard (raised ((and (error-object? raised)
                               (not (memq (error-object-message raised) given)))
                          (describe-error raised given arguments))
                         (else 'ended))
            (call-with-values (lambda () (apply procedure given))
              (lambda results
                (for-each (lambda (result) (keep-specimen! result index choice)) results)
                'returned)))))

      (define (describe-error raised given arguments)
        (let* ((message (error-object-message raised))
               (irritants (error-object-irritants raised))
               (known (assoc message messages))
               (entry (or known (cons message (gist message)))))
          (unless known
            (set! messages (cons entry messages))
            (report "error " (written message) "\t" (written irritants) "\t" (written (arguments))))
          (cons (cdr entry) (positions (lambda (argument) (memq argument irritants)) given))))

      ;; Gives the choices that succeeded, latest first.
      (define (search start first-outcome)
        (define seen (list first-outcome))
        (define successes '())
        (define limit (+ calls most-calls-to-search))
        (define (new? outcome choice)
          (cond ((eq? outcome 'returned)
                 (set! successes (cons choice successes))
                 (<= (length successes) successes-to-vary))
                ((member outcome seen) #f)
                (else (set! seen (cons outcome seen)) #t)))
        (define (leads choice position)
          (filter-map (lambda (sample)
                        (let* ((next (replace choice position sample)) (outcome (attempt next)))
                          (and (new? outcome next) (cons next outcome))))
                      samples))
        (let vary ((choice start) (outcome first-outcome))
          (when (or (< calls limit) (eq? outcome 'returned))
            (for-each (lambda (lead) (vary (car lead) (cdr lead)))
                      (append-map (lambda (position) (leads choice position))
                                  (if (and (pair? outcome) (pair? (cdr outcome)))
                                      (cdr outcome)
                                      (positions values choice))))))
        successes)

      ;; Mixes the arguments of calls that succeeded, with any index where there was one.
      (define (combine successes count)
        (do ((round 0 (+ round 1))) ((= round combinations))
          (attempt (let mix ((position 0))
                     (if (= position count)
                         '()
                         (let ((sample (list-ref (pick successes) position)))
                           (cons (if (memq sample indices) (pick indices) sample)
                                 (mix (+ position 1)))))))))

      (define (wrong-count? outcome)
        (and (pair? outcome) (contains? (car outcome) " argument")))

      (parameterize ((current-output-port (open-output-string))
                     (current-error-port (open-output-string)))
        (let ((most (if (wrong-count? (attempt (strangers 20))) most-arguments 4)))
          (do ((count 0 (+ count 1))) ((> count most))
            (let* ((start (strangers count)) (outcome (attempt start)))
              (unless (wrong-count? outcome)
                (let ((successes (search start outcome)))
                  (when (or (eq? outcome 'returned) (pair? successes))
                    (report "returned"))
                  (when (and (pair? successes) (> count 1))
                    (combine successes count))))))))
      (report "calls " calls))

    (define (contains? text part)
      (let loop ((end (string-length part)))
        (and (<= end (string-length text))
             (or (string=? part (substring text (- end (string-length part)) end))
                 (loop (+ end 1))))))))
