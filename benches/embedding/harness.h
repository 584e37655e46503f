/* The part that every system shares. Each defines these functions, in the quickest way that its manual
 * gives which also keeps an error from ending the host. Each returns `count`, having done that much. */

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static void start(void);
static int64_t call_in(int64_t count);
static int64_t call_in_with_text(int64_t count);
static int64_t call_out(int64_t count);
/* Zero if the system has no separate instances. */
static int64_t create(int64_t count);

static const char TEXT[] = "a line of some forty letters and spaces";
enum { TEXT_LENGTH = sizeof TEXT - 1 };

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec + now.tv_nsec / 1e9;
}

/* Prints nanoseconds for each. */
static void measure(int64_t (*work)(int64_t), int64_t count) {
    double before = seconds();
    int64_t done = work(count);
    double taken = seconds() - before;
    if (done != count && done != 0) exit(1);
    printf("%f\n", done ? taken / count * 1e9 : 0);
}

int main(void) {
    start();
    measure(call_in, 2000000);
    measure(call_in_with_text, 1000000);
    measure(call_out, 10000000);
    measure(create, 2000);
    return 0;
}
