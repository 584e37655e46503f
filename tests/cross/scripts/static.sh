# A static executable asks for no dynamic loader, and runs without the target's C library.
echo "(write (eval '(exact (round (* 100 (sin 1)))) (interaction-environment)))" > prog.scm
"$LEVERET" build prog.scm --target "$TRIPLE" --static
readelf --program-headers prog > headers
test "$(grep -c 'INTERP\|DYNAMIC' headers)" = 0
mkdir empty
test "$("$EMULATOR" -L empty ./prog)" = 84
