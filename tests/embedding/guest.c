/* A library as a guest. The argument `valgrind` leaves out the checks of address space. */

#define _GNU_SOURCE
#include "check.h"
#include "kit.h"
#include "other.h"
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>

static long virtual_pages(void) {
    long pages = 0;
    FILE *file = fopen("/proc/self/statm", "r");
    CHECK(fscanf(file, "%ld", &pages) == 1);
    fclose(file);
    return pages;
}

static void use_and_free(void) {
    kit *k = kit_new();
    int count;
    WORKS(kit_count(k, &count));
    CHECK(count == 1);
    WORKS(kit_shout(k, "a", NULL));
    WORKS(kit_adder(k, 1, NULL));
    kit_free(k);
}

static void many(int count, bool measured) {
    use_and_free();
    long before = virtual_pages();
    for (int made = 0; made < count; made++) use_and_free();
    CHECK(!measured || virtual_pages() - before < 64);
}

static void limits(void) {
    kit *k = kit_new_limited(4 << 20, 1 << 20);
    int64_t n;
    FAILS(kit_hoard(k, 1000000, &n), KIT_ERROR, "heap limit reached");
    FAILS(kit_depth(k, 1000000, &n), KIT_ERROR, "stack limit reached");
    WORKS(kit_hoard(k, 1000, &n));
    CHECK(n == 1000);
    WORKS(kit_log_to(k, "log"));
    kit_free(k);

    k = kit_new_limited(1, 1);
    WORKS(kit_add(k, 1, 2, &n));
    FAILS(kit_hog(k), KIT_UNUSABLE, "went on growing");
    kit_free(k);

    setenv("KIT_REFUSES", "1", 1);
    k = kit_new();
    FAILS(kit_add(k, 1, 2, &n), KIT_UNUSABLE, "the top level refuses: 7");
    kit_free(k);
    unsetenv("KIT_REFUSES");
    k = NULL;
    FAILS(kit_add(k, 1, 2, &n), KIT_UNUSABLE, "no memory");
    kit_interrupt(k);
    kit_free(k);
}

static void starve(void) {
    kit *k = kit_new(), *bystander = kit_new();
    struct rlimit limit;
    int64_t n;
    getrlimit(RLIMIT_AS, &limit);
    limit.rlim_cur = virtual_pages() * 4096 + (40 << 20);
    setrlimit(RLIMIT_AS, &limit);
    CHECK(!kit_new());
    FAILS(kit_hoard(k, 10000000, &n), KIT_UNUSABLE, "no more memory");
    FAILS(kit_add(k, 1, 2, &n), KIT_UNUSABLE, "no more memory");
    kit_free(k);
    CHECK(kit_hoard(bystander, 100000, &n) == KIT_OK && n == 100000);
    kit_free(bystander);
}

static sem_t started;
static void announce(void *data) { (void)data, sem_post(&started); }
static void spin_inside(void *k) { CHECK(kit_spin(k, announce, NULL) == KIT_INTERRUPTED); }

static void *watch(void *k) {
    for (int round = 0; round < 2; round++) {
        sem_wait(&started);
        kit_interrupt(k);
    }
    return NULL;
}

static void interrupt(void) {
    kit *k = kit_new();
    pthread_t watchdog;
    sem_init(&started, 0, 0);
    pthread_create(&watchdog, NULL, watch, k);
    FAILS(kit_spin(k, announce, NULL), KIT_INTERRUPTED, "interrupted");
    FAILS(kit_with_exit(k, spin_inside, k, NULL), KIT_INTERRUPTED, "interrupted");
    pthread_join(watchdog, NULL);
    kit_interrupt(k);
    WORKS(kit_churn(k, 10000));
    kit_free(k);
}

enum { THREADS = 4 };
static pthread_barrier_t all_inside;

static int64_t meet(void *k, int n) {
    pthread_barrier_wait(&all_inside);
    WORKS(kit_churn(k, 10000));
    WORKS(kit_count(k, &n));
    return n;
}

static void *work(void *k) {
    int64_t sum;
    WORKS(kit_sum_with(k, 4, meet, k, &sum));
    CHECK(sum == 1 + 2 + 3 + 4);
    kit_free(k);
    return NULL;
}

static void parallel(void) {
    pthread_t threads[THREADS];
    pthread_barrier_init(&all_inside, NULL, THREADS);
    for (int i = 0; i < THREADS; i++) pthread_create(&threads[i], NULL, work, kit_new());
    for (int i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
}

static int64_t ask_other(void *o, int n) {
    int64_t product = 0;
    CHECK(other_add(o, n, 10, &product) == OTHER_OK);
    return product;
}

static void two_libraries(void) {
    kit *k = kit_new();
    other *o = other_new();
    int64_t sum;
    WORKS(kit_sum_with(k, 3, ask_other, o, &sum));
    CHECK(sum == 3000 + 3 + 30);
    other_free(o);
    kit_free(k);
}

static void record_handlers(void (*handlers[NSIG])(int)) {
    for (int number = 1; number < 32; number++) {
        struct sigaction action;
        sigaction(number, NULL, &action);
        handlers[number] = action.sa_handler;
    }
}

int main(int count, char **arguments) {
    void (*before[NSIG])(int) = {0}, (*after[NSIG])(int) = {0};
    bool under_valgrind = count > 1 && !strcmp(arguments[1], "valgrind");
    record_handlers(before);
    many(10000, !under_valgrind);
    limits();
    interrupt();
    parallel();
    two_libraries();
    if (!under_valgrind) starve();
    record_handlers(after);
    CHECK(!memcmp(before, after, sizeof before));
    return failures != 0;
}
