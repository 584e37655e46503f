;;; Queues that any member can leave in constant time, and that allocate nothing as members come and
;;; go. A ring is a link with no item; a link that is in no ring has no neighbours.

(define-record-type %link
  (%new-link %item next previous)
  %link?
  (%item %link-item)
  (next %link-next %set-link-next!)
  (previous %link-previous %set-link-previous!))

(define (%make-link item) (%new-link item #f #f))

(define (%make-ring)
  (let ((ring (%make-link #f)))
    (%set-link-next! ring ring)
    (%set-link-previous! ring ring)
    ring))

(define (%ring-empty? ring) (eq? (%link-next ring) ring))

;; `#f` if the ring is empty.
(define (%ring-first ring) (%link-item (%link-next ring)))

(define (%ring-add! ring link)
  (let ((last (%link-previous ring)))
    (%set-link-next! link ring)
    (%set-link-previous! link last)
    (%set-link-next! last link)
    (%set-link-previous! ring link)))

(define (%unlink! link)
  (let ((next (%link-next link)) (previous (%link-previous link)))
    (when next
      (%set-link-next! previous next)
      (%set-link-previous! next previous)
      (%set-link-next! link #f)
      (%set-link-previous! link #f))))

(define (%ring->list ring)
  (let gather ((link (%link-previous ring)) (items '()))
    (if (eq? link ring)
        items
        (gather (%link-previous link) (cons (%link-item link) items)))))
