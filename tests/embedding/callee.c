/* C functions for caller.scm, with more arguments than there are registers. */

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

int32_t answer = 42;

const char *describe(int8_t a, float b, uint8_t c, double d, int16_t e, float f, uint16_t g, double h,
                     int32_t i, double j, uint32_t k, double l, int64_t m, double n, uint64_t o,
                     double p, bool q, float r, int8_t s, double t) {
    static char text[300];
    snprintf(text, sizeof text, "%d %g %d %g %d %g %d %g %d %g %lu %g %ld %g %lu %g %d %g %d %g", a, b, c,
             d, e, f, g, h, i, j, (unsigned long)k, l, m, n, o, p, q, r, s, t);
    return text;
}

int8_t low_byte(int32_t n) { return (int8_t)n; }
uint32_t low_half(uint64_t n) { return (uint32_t)n; }
bool is_largest(uint32_t n) { return n == UINT32_MAX; }
bool gives_largest(uint32_t (*source)(void)) { return source() == UINT32_MAX; }

float ask(float (*question)(int8_t, float, uint8_t, double, int16_t, uint16_t, int32_t, uint32_t,
                            int64_t, uint64_t, bool, const char *, const uint8_t *, size_t)) {
    return question(-1, 0.5f, 255, -2.5, -3, 65535, -4, UINT32_MAX, INT64_MIN, UINT64_MAX, true, NULL,
                    (const uint8_t *)"ab", 2) + 1;
}

void *pass_through(void *value, void *(*change)(void *)) { return change(value); }

void add_into(const uint8_t *from, uint8_t *to, size_t count, void (*meanwhile)(void)) {
    meanwhile();
    for (size_t index = 0; index < count; index++) to[index] = from[index] + 1;
}
