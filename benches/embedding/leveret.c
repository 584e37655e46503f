#include "calls.h"
#include "harness.h"

static calls *scheme;

int64_t c_add(int64_t a, int64_t b) { return a + b; }

static void start(void) { scheme = calls_new(); }

static int64_t call_in(int64_t count) {
    int64_t sum = 0;
    for (int64_t i = 0; i < count; i++)
        if (calls_add(scheme, sum, 1, &sum) != CALLS_OK) exit(1);
    return sum;
}

static int64_t call_in_with_text(int64_t count) {
    int64_t sum = 0, size;
    for (int64_t i = 0; i < count; i++, sum += size)
        if (calls_size(scheme, TEXT, &size) != CALLS_OK) exit(1);
    return sum / TEXT_LENGTH;
}

static int64_t call_out(int64_t count) {
    if (calls_call_out(scheme, count, &count) != CALLS_OK) exit(1);
    return count;
}

static int64_t create(int64_t count) {
    int64_t sum = 0;
    for (int64_t i = 0; i < count; i++) {
        calls *instance = calls_new();
        if (calls_add(instance, sum, 1, &sum) != CALLS_OK) exit(1);
        calls_free(instance);
    }
    return sum;
}
