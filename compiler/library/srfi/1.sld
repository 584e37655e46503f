;;; SRFI 1: lists. The names that it shares with R7RS have the same bindings, so both can be imported.

(define-library (srfi 1)
  (import (leveret core) (scheme cxr))
  (export cons list xcons cons* make-list list-tabulate list-copy circular-list iota
          pair? null? proper-list? circular-list? dotted-list? not-pair? null-list? list=
          car cdr caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr
          caaaar caaadr caadar caaddr cadaar cadadr caddar cadddr
          cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr set-car! set-cdr!
          list-ref first second third fourth fifth sixth seventh eighth ninth tenth car+cdr
          take take! drop take-right drop-right drop-right! split-at split-at! last last-pair
          length length+ append append! concatenate concatenate! reverse reverse!
          append-reverse append-reverse! zip unzip1 unzip2 unzip3 unzip4 unzip5 count
          fold fold-right pair-fold pair-fold-right reduce reduce-right unfold unfold-right
          map map! map-in-order for-each pair-for-each append-map append-map! filter-map
          filter filter! remove remove! partition partition!
          member memq memv find find-tail any every list-index
          take-while take-while! drop-while span span! break break!
          delete delete! delete-duplicates delete-duplicates!
          assoc assq assv alist-cons alist-copy alist-delete alist-delete!
          lset<= lset= lset-adjoin lset-union lset-union! lset-intersection lset-intersection!
          lset-difference lset-difference! lset-xor lset-xor!
          lset-diff+intersection lset-diff+intersection!)
  (include "1/shapes.scm"
           "1/folds.scm"
           "1/searches.scm"
           "1/sets.scm"))
