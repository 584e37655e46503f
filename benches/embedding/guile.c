/* Guile's calls are not protected here: catching errors would cost it several times as much. */

#include "harness.h"
#include <libguile.h>

static SCM add, size, loop;

static SCM c_add(SCM a, SCM b) { return scm_from_int64(scm_to_int64(a) + scm_to_int64(b)); }

static SCM compiled(const char *source) {
    SCM compile = scm_c_public_ref("system base compile", "compile");
    SCM form = scm_c_read_string(source);
    return scm_call_3(compile, form, scm_from_utf8_keyword("env"), scm_current_module());
}

static void start(void) {
    scm_init_guile();
    scm_c_define_gsubr("c-add", 2, 0, 0, c_add);
    add = compiled("(lambda (a b) (+ a b))");
    size = compiled("(lambda (text) (string-length text))");
    loop = compiled("(lambda (count) (do ((i 0 (+ i 1)) (sum 0 (c-add sum 1))) ((= i count) sum)))");
}

static int64_t call_in(int64_t count) {
    int64_t sum = 0;
    for (int64_t i = 0; i < count; i++)
        sum = scm_to_int64(scm_call_2(add, scm_from_int64(sum), scm_from_int64(1)));
    return sum;
}

static int64_t call_in_with_text(int64_t count) {
    int64_t sum = 0;
    for (int64_t i = 0; i < count; i++) sum += scm_to_int64(scm_call_1(size, scm_from_utf8_string(TEXT)));
    return sum / TEXT_LENGTH;
}

static int64_t call_out(int64_t count) { return scm_to_int64(scm_call_1(loop, scm_from_int64(count))); }

static int64_t create(int64_t count) {
    (void)count;
    return 0;
}
