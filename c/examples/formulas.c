// Compiles a formula, runs it on one row and on whole arrays, and shows where a faulty one is wrong.

#include <stdio.h>
#include <stdlib.h>

#include "deferent.h"

static void check(DeferentError *error) {
    if (error) {
        fprintf(stderr, "%s\n", deferent_error_report(error));
        exit(1);
    }
}

// A host function: its argument times the number that `data` points to.
static DeferentError *scale(void *data, const DeferentValue *const *arguments, size_t count,
                            DeferentValue **result) {
    (void)count;
    double x;
    DeferentError *error = deferent_value_to_double(arguments[0], &x);
    if (error) return error;
    if (x < 0) return deferent_error_new("a length cannot be negative");
    *result = deferent_value_double(x * *(double *)data);
    return NULL;
}

static void run(DeferentEngine *engine, const char *source) {
    DeferentProgram *program;
    check(deferent_engine_compile(engine, source, &program));
    for (size_t i = 0; i < deferent_program_input_count(program); i++) {
        printf("input %s\n", deferent_program_input(program, i));
    }

    double row[] = {3, 4}, length;
    check(deferent_program_call(program, row, 2, &length));
    printf("one row: %g\n", length);

    // A column of one double serves every row. The results replace `xs`.
    double xs[] = {5, 9, 16}, y = 12;
    DeferentColumn columns[] = {{xs, 3}, {&y, 1}};
    check(deferent_program_map(program, columns, 2, xs, 3, 1));
    printf("three rows: %g %g %g\n", xs[0], xs[1], xs[2]);
    deferent_program_free(program);
}

static void explain(DeferentEngine *engine, const char *source) {
    DeferentError *error = deferent_engine_eval(engine, source, NULL);
    DeferentSpan span = deferent_error_span(error);
    printf("%zu:%zu: `%.*s`: %s\n", deferent_error_line(error), deferent_error_column(error),
           (int)(span.end - span.start), source + span.start, deferent_error_message(error));
    deferent_error_free(error);
}

int main(void) {
    DeferentEngine *engine;
    check(deferent_engine_new("ptolemy", &engine));

    double *factor = (double *)malloc(sizeof *factor);
    if (!factor) return 1;
    *factor = 25.4;
    check(deferent_engine_define(engine, "millimetres", 1, 1, scale, factor, free));

    run(engine, "sqrt(x^2 + y^2)");
    run(engine, "millimetres(width + height)");
    explain(engine, "1 + 2.0/2L");
    explain(engine, "2 * millimetres(-1)");

    deferent_engine_free(engine);
    return 0;
}
