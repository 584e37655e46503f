# The line tables survive linking, and lead from a procedure's address to its definition.
cat > prog.scm <<'SCHEME'
(define rows (read))

(define (total rows)
  (if (null? rows) 0 (+ (car rows) (total (cdr rows)))))
(write (total rows))
SCHEME
"$LEVERET" build prog.scm --target "$TRIPLE" -g -O0
address=$(nm prog | awk '$3 ~ /^total\./ { print $1; exit }')
test "$("${LINKER%gcc}addr2line" --basenames --exe prog "$address")" = prog.scm:3
test "$(echo '(1 2 3)' | "$EMULATOR" -L "$SYSTEM_ROOT" ./prog)" = 6
