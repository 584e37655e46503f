;;; What textbook programs assume beyond R7RS.

(define-library (leveret extras)
  (import (leveret core) (leveret internal random) (leveret internal sorting))
  (export add1 sub1 1+ -1+ nil true false exact->inexact inexact->exact
          cons-stream stream-car stream-cdr stream-pair? stream-null? the-empty-stream
          assert fluid-let gensym random runtime sort sort!
          define-macro er-macro-transformer)
  (include "extras/textbook.scm"
           "extras/random.scm"
           "extras/sort.scm"))
