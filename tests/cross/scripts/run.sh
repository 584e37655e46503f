# `leveret run` passes on the arguments, the input and the status, and the features are the target's.
cat > prog.scm <<'SCHEME'
(define (machine names) (filter (lambda (name) (memq name '(x86-64 aarch64 riscv64))) names))
(write (list (command-line)
             (read-line)
             (machine (features))
             (eval '(cond-expand (x86-64 'x86-64) (aarch64 'aarch64) (riscv64 'riscv64))
                   (interaction-environment))))
(exit 42)
SCHEME
output=$(echo typed | "$LEVERET" run prog.scm --target "$TRIPLE" -- -L 'b c') || status=$?
test "$output" = "((\"prog.scm\" \"-L\" \"b c\") \"typed\" ($FEATURE) $FEATURE)"
test "$status" = 42
