# The C example, and every type that crosses to and from C, in both kinds of library.
run() { "$EMULATOR" -L "$SYSTEM_ROOT" "$@"; }
build() { "$LEVERET" build --target "$TRIPLE" "$@"; }
cp "$ROOT"/examples/embed-in-c/calc.scm "$ROOT"/examples/embed-in-c/main.c "$ROOT"/tests/embedding/*.* .

"$LEVERET" build calc.scm --emit staticlib
cc main.c libcalc.a -lm -o on-host
./on-host > expected
build calc.scm --emit staticlib
"$LINKER" main.c libcalc.a -lm -o example
run ./example > output
cmp output expected

build kit.scm --emit staticlib
"$LINKER" types.c libkit.a -lm -o types
run ./types
LEVERET_GC_STRESS=1 run ./types
build kit.scm --emit cdylib
"$LINKER" types.c -L . -l kit -Wl,-rpath,. -o types
run ./types

"$LINKER" -O2 -c callee.c
ar rc libcallee.a callee.o
build caller.scm -L . -l callee
LEVERET_GC_STRESS=1 run ./caller > output
cmp output caller.out
