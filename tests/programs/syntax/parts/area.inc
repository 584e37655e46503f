;;; An expression that uses a variable of the place that includes it.

(* Width Width)
