LEVERET ?= leveret
CFLAGS ?= -O2 -Wall -Wextra

main: main.c libcalc.a
	$(CC) $(CFLAGS) -o $@ main.c libcalc.a -lm

# This writes calc.h too. The depfile names any other Scheme files that calc.scm reads.
libcalc.a: calc.scm
	$(LEVERET) build calc.scm --emit staticlib -o $@ --depfile calc.d

-include calc.d

clean:
	rm -f main libcalc.a calc.h calc.d

.PHONY: clean
