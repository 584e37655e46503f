#!scheme78
;;; Jumps out of nested statements and expressions, and the steps of a DO.

(define walk (n)
  (prog (seen)
   top  (let ((next (- n 1)))
          (aset' seen (cons n seen))
          (if (= n 0) (go out))
          (aset' n next)
          (prog ()
                (if (= n 2) (go top))
                (if (= n 1) (return 'inner))
                (aset' seen (cons 'fell seen)))
          (aset' seen (cons 'after seen)))
        (list (if (= n 0) (go top) nil))
        (go top)
   out  (return seen)))

(print (walk 4))
(print (prog () (return (block (go late) 1)) late (return 'late)))
(print (prog () (if t (list 1) (list 2))))

;; What one step assigns, no other sees.
(print (do ((i 0 (block (aset' j 100) (+ i 1)))
            (j 0 (+ j i))
            (k nil (let ((get (lambda () i))) (aset' i 7) (get))))
           ((= i 4) (list i j k))))
