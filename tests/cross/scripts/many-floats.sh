# An export with more floats than there are registers for. RISC-V passes the rest as it does integers.
cat > sums.scm <<'END'
(define-export (digits (a double) (b double) (c double) (d double) (e double) (f double) (g double)
                       (h double) (i double) (j int) (k float))
  double
  (fold (lambda (digit sum) (+ (* sum 10) digit)) 0 (list a b c d e f g h i j k)))
END
cat > main.c <<'END'
#include "sums.h"
int main(void) {
    double result = 0;
    return sums_digits(sums_new(), 1, 2, 3, 4, 5, 6, 7, 8, 9, 1, 2, &result) || result != 12345678912.0;
}
END
"$LEVERET" build sums.scm --target "$TRIPLE" --emit staticlib
"$LINKER" main.c libsums.a -lm -o main
"$EMULATOR" -L "$SYSTEM_ROOT" ./main
