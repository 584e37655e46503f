#include "calc.h"
#include <inttypes.h>
#include <stdio.h>

static void show(calc *c, const char *formula) {
    const char *answer; /* the instance owns it */
    if (calc_evaluate(c, formula, &answer) == CALC_OK)
        printf("%s = %s\n", formula, answer);
    else
        printf("%s fails: %s\n", formula, calc_error(c));
}

static void print_divisor(void *file, uint32_t divisor) {
    fprintf(file, " %" PRIu32, divisor);
}

int main(void) {
    calc *c = calc_new();
    int64_t sum;
    if (calc_add(c, 1, 2, &sum) != CALC_OK) {
        puts(calc_error(c));
        return 1;
    }
    printf("1 + 2 = %" PRId64 "\n", sum);

    calc_bind(c, "width", 2.5);
    show(c, "(* width 4)");
    show(c, "(+ 1/3 1/6)");
    show(c, "(* width height)");

    printf("28 has the divisors");
    calc_each_divisor(c, 28, print_divisor, stdout);
    printf("\n");
    calc_free(c);
    return 0;
}
