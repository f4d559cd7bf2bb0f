// Assertions for the tests that are written in C. They print only what fails.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "deferent.h"

#define TRUE(condition) ((condition) ? (void)0 : fail(__LINE__, #condition))
#define OK(call) expect(__LINE__, call, DEFERENT_ERROR_KIND_NONE, "")
#define FAILS(kind, words, call) expect(__LINE__, call, DEFERENT_ERROR_KIND_##kind, words)
#define REFUSED(words, call) FAILS(ARGUMENT, words, call)

static void fail(int line, const char *what) {
    fprintf(stderr, "line %d: %s\n", line, what);
    exit(1);
}

static void expect(int line, DeferentError *error, DeferentErrorKind kind, const char *words) {
    if (deferent_error_kind(error) != kind || !strstr(deferent_error_message(error), words)) {
        fail(line, error ? deferent_error_report(error) : "there was no error");
    }
    deferent_error_free(error);
}
