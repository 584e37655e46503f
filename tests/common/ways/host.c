/* Runs the top level of the library that it is given, and ends as an executable would. */

#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>

enum { HOST_FAILURE = 2, RUN_TIME_FAILURE = 70 };

int main(int count, char **arguments) {
    void *library = dlopen(arguments[count - 1], RTLD_NOW);
    if (!library) {
        fprintf(stderr, "%s\n", dlerror());
        return HOST_FAILURE;
    }
    void *(*new)(void) = dlsym(library, "program_new");
    void (*release)(void *) = dlsym(library, "program_free");
    const char *(*error)(void *) = dlsym(library, "program_error");
    const char *(*backtrace)(void *) = dlsym(library, "program_backtrace");
    int (*echo)(void *, int64_t, int64_t *) = dlsym(library, "program_echo");

    void *instance = new();
    int64_t echoed = 0;
    int status = 0;
    if (error(instance)) {
        if (sscanf(error(instance), "the program exited with status %d", &status) != 1) {
            fprintf(stderr, "error: %s\n%s", error(instance), backtrace(instance));
            status = RUN_TIME_FAILURE;
        }
    } else if (echo(instance, 42, &echoed) != 0 || echoed != 42) {
        fputs("the instance does not answer a call\n", stderr);
        status = HOST_FAILURE;
    }
    release(instance);
    return status;
}
