/* Checks for the C hosts. A host prints each that fails, and then exits with a failure. */

#include <stdio.h>
#include <string.h>

static int failures;

#define CHECK(condition) \
    ((condition) ? (void)0 : (void)(failures++, printf("%s:%d: %s\n", __FILE__, __LINE__, #condition)))

/* The call of `k` must give that status, with a message that has this text in it. */
#define FAILS(call, status, text) \
    do { \
        CHECK((call) == (status)); \
        if (!kit_error(k) || !strstr(kit_error(k), text)) \
            failures++, printf("%s:%d: the message is: %s\n", __FILE__, __LINE__, kit_error(k)); \
    } while (0)

#define WORKS(call) \
    do { \
        if ((call) != KIT_OK) failures++, printf("%s:%d: %s\n", __FILE__, __LINE__, kit_error(k)); \
    } while (0)
