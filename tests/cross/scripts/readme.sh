# The README's command for cross-compiling, for this target.
cp -R "$ROOT/examples" .
line=$(grep '^leveret .*--target ' "$ROOT/README.md" | sed "s/--target [^ ]*/--target $TRIPLE/")
leveret() { "$LEVERET" "$@"; }
eval "$line"
"$EMULATOR" -L "$SYSTEM_ROOT" ./pi-arm | cmp - "$ROOT/tests/examples/pi.out"
