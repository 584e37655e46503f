;;; Strings and characters, with their optional ranges.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))
(define-syntax fails?
  (syntax-rules ()
    ((_ expression) (guard (e ((error-object? e) #t)) expression #f))))

(show (list (string) (string #\a) (make-string 2 #\λ) (substring "hello" 1 3)))
(show (list (string-append) (string-append "a" "b") (string-append "a" "" "c")))
(show (list (string-append "a" "b" "c" "d") (string-copy "hello" 3)))
(show (list (string->list "abc" 1) (string->vector "abc" 0 2) (vector->string '#(#\a #\b) 1)))

(define text (string-copy "abcde"))
(string-copy! text 1 text 0 3)
(show text)
(string-copy! text 0 text 2)
(string-fill! text #\- 3 4)
(show text)

(show (list (string<? "a" "ab" "b") (string>? "b" "b") (string>=? "b" "b" "a") (string=? "" "")))
(show (list (char<? #\a #\b #\b) (char<=? #\a #\b #\b) (string<? "\xFFFF;" "\x10000;")))
(show (string-map (lambda (c) (integer->char (+ (char->integer c) 1))) "HAL"))
(show (string-map (lambda (a b) (if (char<? a b) a b)) "adc" "bb"))
(string-for-each write-char "ab")
(string-for-each (lambda (a b) (write-char b) (write-char a)) "13" "245")
(newline)

(show (list (fails? (substring "abc" 2 1)) (fails? (string-copy "abc" 4))))
(show (list (fails? (string-copy! text 4 "ab")) (fails? (string->list "a" -1))))
(show (list (fails? (string-append "a" "b" "c" 'd)) (fails? (list->string '(1)))))
(show (list (fails? (integer->char #xD800)) (fails? (make-string -1))))
