;;; The picture as PNG. A drawing mostly repeats the pixel to the left or the one above, so the
;;; compressor looks only there, and uses the fixed codes of RFC 1951.

(define (%write-png shapes port)
  (define (chunk name contents)
    (let ((named (bytevector-append (string->utf8 name) contents)))
      (write-bytevector (%big-endian (bytevector-length contents)) port)
      (write-bytevector named port)
      (write-bytevector (%big-endian (%crc-32 named)) port)))
  (let ((pixels (%rasterise shapes)) (size (%big-endian (%screen-size))))
    (write-bytevector #u8(#x89 #x50 #x4e #x47 13 10 26 10) port)
    ;; Eight bits each of red, green and blue.
    (chunk "IHDR" (bytevector-append size size #u8(8 2 0 0 0)))
    (chunk "IDAT" (bytevector-append #u8(#x78 1) (%deflate pixels) (%big-endian (%adler-32 pixels))))
    (chunk "IEND" #u8())))

(define (%big-endian word)
  (define (byte shift) (%fxand (%fxshift-right word shift) 255))
  (bytevector (byte 24) (byte 16) (byte 8) (byte 0)))

(define (%crc-32 bytes)
  (define (step crc count)
    (if (eq? count 0)
        crc
        (step (%fxxor (%fxshift-right crc 1) (%fx* (%fxand crc 1) #xedb88320)) (%fx- count 1))))
  (do ((index 0 (+ index 1))
       (crc #xffffffff (step (%fxxor crc (bytevector-u8-ref bytes index)) 8)))
      ((= index (bytevector-length bytes)) (%fxxor crc #xffffffff))))

(define (%adler-32 bytes)
  (let next ((index 0) (low 1) (high 0))
    (if (= index (bytevector-length bytes))
        (+ (* high 65536) low)
        (let ((low (remainder (+ low (bytevector-u8-ref bytes index)) 65521)))
          (next (+ index 1) low (remainder (+ high low) 65521))))))

(define (%deflate bytes)
  (define port (open-output-bytevector))
  (define waiting 0)
  (define waiting-count 0)

  (define (put-bits value count)
    (set! waiting (%fxor waiting (%fxshift-left value waiting-count)))
    (set! waiting-count (+ waiting-count count))
    (do ()
        ((< waiting-count 8))
      (write-u8 (%fxand waiting 255) port)
      (set! waiting (%fxshift-right waiting 8))
      (set! waiting-count (- waiting-count 8))))

  ;; Unlike numbers, codes go from their highest bit.
  (define (put-code code count)
    (do ((bit (- count 1) (- bit 1)))
        ((< bit 0))
      (put-bits (%fxand (%fxshift-right code bit) 1) 1)))

  (define (put-symbol symbol)
    (cond ((< symbol 144) (put-code (+ symbol 48) 8))
          ((< symbol 256) (put-code (+ symbol 256) 9))
          ((< symbol 280) (put-code (- symbol 256) 7))
          (else (put-code (- symbol 88) 8))))

  ;; Lengths and distances are alike: so many codes to each doubling, and the low bits after the code.
  (define (put-scaled value codes-per-doubling put)
    (do ((extra 0 (+ extra 1))
         (high value (quotient high 2)))
        ((< high (* 2 codes-per-doubling))
         (put (+ high (* extra codes-per-doubling)))
         (put-bits (- value (%fxshift-left high extra)) extra))))

  (define (put-match length distance)
    (if (= length 258)
        (put-symbol 285)
        (put-scaled (- length 3) 4 (lambda (code) (put-symbol (+ code 257)))))
    (put-scaled (- distance 1) 2 (lambda (code) (put-code code 5))))

  (define (match-length at distance)
    (do ((most (if (< at distance) 0 (min 258 (- (bytevector-length bytes) at))))
         (length 0 (+ length 1)))
        ((or (= length most)
             (not (= (bytevector-u8-ref bytes (+ at length))
                     (bytevector-u8-ref bytes (- (+ at length) distance)))))
         length)))

  ;; The last block, with fixed codes.
  (put-bits 3 3)
  (let next ((at 0))
    (when (< at (bytevector-length bytes))
      (let* ((beside (match-length at 3))
             (longest (if (= beside 258) beside (max beside (match-length at (%row-bytes))))))
        (cond ((< longest 3) (put-symbol (bytevector-u8-ref bytes at)) (next (+ at 1)))
              (else (put-match longest (if (= longest beside) 3 (%row-bytes)))
                    (next (+ at longest)))))))
  (put-symbol 256)
  (put-bits 0 7)
  (get-output-bytevector port))
