;;; A symbol whose case shows whether this file was folded.

'Name
