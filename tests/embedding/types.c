/* Every type, in both directions, and the ways in which a call fails. */

#include "check.h"
#include "kit.h"
#include <stdlib.h>

static void numbers(kit *k) {
    int64_t sum = 0;
    uint64_t next;
    int8_t small = 5;
    float half;
    bool truth;
    int total;
    const char *text;
    WORKS(kit_add(k, INT64_MAX, -1, &sum));
    CHECK(sum == INT64_MAX - 1);
    WORKS(kit_add(k, INT64_MIN + 1, -1, &sum));
    CHECK(sum == INT64_MIN);
    WORKS(kit_add(k, ((int64_t)1 << 60) - 1, 1, &sum));
    CHECK(sum == (int64_t)1 << 60);
    WORKS(kit_add(k, 1, 2, NULL));
    FAILS(kit_add(k, INT64_MAX, 1, &sum), KIT_ERROR, "got 9223372036854775808");
    WORKS(kit_next_unsigned(k, UINT64_MAX - 1, &next));
    CHECK(next == UINT64_MAX);
    FAILS(kit_next_unsigned(k, UINT64_MAX, &next), KIT_ERROR, "from 0 to 18446744073709551615");
    FAILS(kit_narrow(k, 128, &small), KIT_ERROR, "narrow: expected an exact integer from -128 to 127, got 128");
    CHECK(small == 5);
    WORKS(kit_narrow(k, -128, &small));
    CHECK(small == -128);
    WORKS(kit_halve(k, 3, &half));
    CHECK(half == 1.5f);
    FAILS(kit_halve(k, 1e300, &half), KIT_ERROR, "the range of a float");
    WORKS(kit_negate(k, false, &truth));
    CHECK(truth);
    WORKS(kit_is_positive(k, -1, &truth));
    CHECK(!truth);
    WORKS(kit_type(k, 1, 2, 3, 4, 5, 6, 7, &total));
    CHECK(total == 28);
    WORKS(kit_mix(k, -1, 0.5f, 255, -2.25, -32768, 65535, INT32_MIN, UINT32_MAX, -9, 8, -7, &text));
    CHECK(!strcmp(text, "(-1 0.5 255 -2.25 -32768 65535 -2147483648 4294967295 -9 8.0 -7)"));
}

static void memory(kit *k) {
    const char *text;
    const uint8_t *bytes;
    size_t length;
    int32_t cells[2] = {41, 0};
    void *place;
    WORKS(kit_shout(k, "h\xc3\xa9", &text));
    WORKS(kit_shout(k, text, &text));
    CHECK(!strcmp(text, "h\xc3\xa9!!"));
    FAILS(kit_shout(k, "a\xff", &text), KIT_ERROR, "not UTF-8");
    FAILS(kit_shout(k, NULL, &text), KIT_ERROR, "shout: got a null pointer");
    FAILS(kit_from_code(k, 0, &text), KIT_ERROR, "no null character");
    WORKS(kit_twice(k, "a\0", 2, &bytes, &length));
    CHECK(length == 4 && !memcmp(bytes, "a\0a\0", 4));
    WORKS(kit_twice(k, NULL, 0, &bytes, &length));
    CHECK(length == 0);
    FAILS(kit_twice(k, NULL, 1, &bytes, &length), KIT_ERROR, "null pointer");
    WORKS(kit_step(k, cells, &place));
    CHECK(cells[0] == 42 && place == &cells[1]);
    WORKS(kit_step(k, NULL, &place));
    CHECK(!place);
}

static void failure(kit *k) {
    int count;
    FAILS(kit_break(k), KIT_ERROR, "car: expected a pair, got 0");
    CHECK(strstr(kit_backtrace(k), "in inner-car\n"));
    WORKS(kit_count(k, &count));
    CHECK(count == 101);
    FAILS(kit_quit(k, 3), KIT_EXITED, "status 3");
    FAILS(kit_raise(k, "from nowhere"), KIT_ERROR, "not waiting");
    WORKS(kit_count(k, &count));
    CHECK(count == 102);
}

static int64_t square_slowly(void *k, int n) {
    int64_t sum = 0;
    CHECK(kit_churn(k, 3000) == KIT_OK && kit_add(k, n * n, 0, &sum) == KIT_OK);
    return sum;
}

static int64_t descend(void *k, int n) {
    int64_t sum = 0;
    (void)n;
    if (kit_sum_with(k, 1, descend, k, &sum) != KIT_OK) kit_raise(k, kit_error(k));
    return sum;
}

static const char *inspect(void *k, const char *text, const uint8_t *bytes, size_t length, double x, bool b) {
    CHECK(!strcmp(text, "\xce\xbb") && length == 3 && bytes[2] == 2 && x == 0.5 && b);
    if (k) kit_raise(k, "a refusal");
    return k ? NULL : text;
}

static void raise_badly(void *k) { kit_raise(k, "\xff"); }
static void do_nothing(void *data) { (void)data; }
static void try_exit(void *k) { FAILS(kit_take_exit(k), KIT_ERROR, "cannot cross a call from C"); }
static void try_quit(void *k) { CHECK(kit_quit(k, 4) == KIT_EXITED && kit_count(k, NULL) == KIT_EXITED); }
static void try_free(void *k) { kit_free(k); }
static void try_join(void *k) { FAILS(kit_join_worker(k, NULL), KIT_ERROR, "no other thread can run"); }

static void callbacks(kit *k) {
    int64_t sum;
    const char *text;
    int n, (*add_two)(int), (*add_ten)(int);
    void *address;
    WORKS(kit_sum_with(k, 10, square_slowly, k, &sum));
    CHECK(sum == 285);
    FAILS(kit_sum_with(k, 1, descend, k, &sum), KIT_ERROR, "nested more deeply");
    FAILS(kit_sum_with(k, 1, NULL, NULL, &sum), KIT_ERROR, "null pointer");
    WORKS(kit_relay(k, inspect, NULL, &text));
    CHECK(!strcmp(text, "\xce\xbb"));
    WORKS(kit_relay(k, inspect, k, &text));
    CHECK(!strcmp(text, "caught a refusal"));
    FAILS(kit_with_exit(k, raise_badly, k, &n), KIT_ERROR, "a C function failed");
    WORKS(kit_keep(k, do_nothing, NULL));
    FAILS(kit_use_kept(k), KIT_ERROR, "had returned");

    WORKS(kit_with_exit(k, try_exit, k, &n));
    CHECK(n == 1);
    FAILS(kit_take_exit(k), KIT_ERROR, "already seen end");
    FAILS(kit_with_exit(k, try_quit, k, &n), KIT_EXITED, "status 4");
    WORKS(kit_with_exit(k, try_free, k, &n));
    for (int expected = 1; expected < 20; expected *= 2) {
        WORKS(kit_generate(k, &n));
        CHECK(n == expected);
    }

    WORKS(kit_adder(k, 2, &address));
    memcpy(&add_two, &address, sizeof address);
    WORKS(kit_adder(k, 10, &address));
    memcpy(&add_ten, &address, sizeof address);
    CHECK(add_two(1) == 3 && add_ten(1) == 11);
    FAILS(add_two(-5), 0, "negative: -5");
    CHECK(add_two(5) == 7);
}

static void threads(kit *k) {
    int n;
    WORKS(kit_race(k, 3, &n));
    CHECK(n == 3);
    WORKS(kit_with_worker(k, try_join, k));
    WORKS(kit_join_worker(k, &n));
    CHECK(n == 42);
}

static kit_value *wrap(void *k, kit_value *item) {
    kit_value *list = NULL;
    WORKS(kit_churn(k, 2000));
    WORKS(kit_value_list(k, &item, 1, &list));
    return list;
}

static kit_value *last(void *data, kit_value *const *arguments, size_t count) {
    (void)data;
    return count ? arguments[count - 1] : NULL;
}

static void values(kit *k) {
    const int kinds[] = {KIT_KIND_INTEGER, KIT_KIND_STRING,     KIT_KIND_SYMBOL,
                         KIT_KIND_VECTOR,  KIT_KIND_BYTEVECTOR, KIT_KIND_PROCEDURE};
    kit_value *sample, *item, *numbers[2], *procedure, *result;
    const char *text;
    size_t length;
    double x;
    int kind;
    kit *other = kit_new();
    WORKS(kit_sample(k, &sample));
    WORKS(kit_churn(k, 20000));
    WORKS(kit_value_length(k, sample, &length));
    CHECK(length == 6);
    for (size_t index = 0; index < length; index++) {
        WORKS(kit_value_item(k, sample, index, &item));
        WORKS(kit_value_kind(k, item, &kind));
        CHECK(kind == kinds[index]);
        WORKS(kit_value_free(k, item));
    }
    WORKS(kit_value_from_int64(k, 3, &numbers[0]));
    FAILS(kit_value_kind(k, item, &kind), KIT_ERROR, "freed");
    FAILS(kit_value_free(k, item), KIT_ERROR, "freed");
    FAILS(kit_value_car(k, NULL, &item), KIT_ERROR, "null");
    FAILS(kit_value_to_string(k, sample, &text), KIT_ERROR, "expected a string");
    CHECK(kit_sample(other, &item) == KIT_OK && kit_value_kind(other, sample, &kind) == KIT_ERROR);
    kit_free(other);

    WORKS(kit_value_from_double(k, 0.5, &numbers[1]));
    WORKS(kit_multiplier(k, numbers[0], &procedure));
    WORKS(kit_value_call(k, procedure, numbers, 2, &result));
    WORKS(kit_value_to_double(k, result, &x));
    CHECK(x == 4.5);
    WORKS(kit_value_list(k, numbers, 2, &item));
    WORKS(kit_transform(k, item, wrap, k, &result));
    WORKS(kit_value_write(k, result, &text));
    CHECK(!strcmp(text, "((3) (0.5))"));
    WORKS(kit_value_procedure(k, last, NULL, &procedure));
    WORKS(kit_value_call(k, procedure, numbers, 2, &result));
    WORKS(kit_value_to_double(k, result, &x));
    CHECK(x == 0.5);
    FAILS(kit_value_call(k, procedure, NULL, 0, &result), KIT_ERROR, "null");
}

int main(void) {
    int64_t depth;
    kit *k = kit_new();
    CHECK(!kit_error(k));
    numbers(k);
    memory(k);
    failure(k);
    callbacks(k);
    threads(k);
    values(k);
    WORKS(kit_depth(k, getenv("LEVERET_GC_STRESS") ? 2000 : 400000, &depth));
    CHECK(depth == 2000 || depth == 400000);
    WORKS(kit_say(k, "Scheme, "));
    printf("then C\n");
    fflush(stdout);
    kit_free(k);
    return failures != 0;
}
