// Values in both directions, settings, callbacks, lifetimes and threads.

#include <math.h>
#include <pthread.h>

#include "check.h"

static DeferentEngine *engine;

static DeferentValue *eval(const char *source) {
    DeferentValue *value;
    OK(deferent_engine_eval(engine, source, &value));
    return value;
}

// Checks one of a value's texts, and frees the value.
static void shows(DeferentError *(*show)(const DeferentValue *, char **), DeferentValue *value,
                  const char *expected) {
    char *text;
    OK(show(value, &text));
    if (strcmp(text, expected)) fail(__LINE__, text);
    deferent_string_free(text);
    deferent_value_free(value);
}

static void round_trip(DeferentValue *value, DeferentValueKind expected, const char *printed) {
    DeferentValueKind kind;
    OK(deferent_engine_set(engine, "v", value));
    deferent_value_free(value);
    OK(deferent_engine_get(engine, "v", &value));
    OK(deferent_value_kind(value, &kind));
    TRUE(kind == expected);
    shows(deferent_value_display, value, printed);
}

static void scalars(void) {
    round_trip(deferent_value_nil(), DEFERENT_VALUE_KIND_NIL, "nil");
    round_trip(deferent_value_boolean(true), DEFERENT_VALUE_KIND_BOOLEAN, "true");
    round_trip(deferent_value_int(-1), DEFERENT_VALUE_KIND_INTEGER, "-1");
    round_trip(deferent_value_long(2), DEFERENT_VALUE_KIND_INTEGER, "2L");
    round_trip(deferent_value_double(0.5), DEFERENT_VALUE_KIND_REAL, "0.5");
    round_trip(deferent_value_complex(1, 2), DEFERENT_VALUE_KIND_COMPLEX, "1.0 + 2.0i");

    bool truth;
    int64_t integer;
    double re, im;
    DeferentValue *yes = eval("1 < 2"), *big = eval("9007199254740993L"), *z = eval("3 + 4i"), *string;
    OK(deferent_value_to_boolean(yes, &truth));
    OK(deferent_value_to_long(big, &integer));
    OK(deferent_value_to_complex(z, &re, &im));
    TRUE(truth && integer == 9007199254740993 && re == 3 && im == 4);
    FAILS(TYPE, "a real number", deferent_value_to_double(z, &re));

    char *text;
    size_t length;
    OK(deferent_value_string("a\0\xc3\xa9", 4, &string));
    OK(deferent_value_to_string(string, &text, &length));
    TRUE(length == 4 && !memcmp(text, "a\0\xc3\xa9", 5));
    deferent_string_free(text);
    deferent_value_free(yes), deferent_value_free(big), deferent_value_free(z), deferent_value_free(string);
}

static void containers(void) {
    double numbers[] = {1, 2, 3, 4, 5, 6}, back[6];
    size_t rows, columns, count;
    DeferentValue *array, *matrix, *record, *part, *ints = eval("{7, 8}");
    OK(deferent_value_doubles(numbers, 6, &array));
    OK(deferent_value_matrix(2, 3, array, &matrix));
    OK(deferent_value_shape(matrix, &rows, &columns));
    OK(deferent_value_element_count(matrix, &count));
    OK(deferent_value_to_doubles(matrix, back, 6));
    TRUE(rows == 2 && columns == 3 && count == 6 && !memcmp(numbers, back, sizeof back));
    OK(deferent_value_to_doubles(ints, back, 2));
    TRUE(back[0] == 7 && back[1] == 8);
    OK(deferent_value_element(matrix, 3, &part));
    shows(deferent_value_display, part, "4.0");

    const char *labels[] = {"b", "a"};
    const DeferentValue *fields[] = {ints, ints};
    OK(deferent_value_array(fields, 2, &part));
    round_trip(part, DEFERENT_VALUE_KIND_ARRAY, "{{7, 8}, {7, 8}}");
    OK(deferent_value_record(labels, fields, 2, &record));
    OK(deferent_value_labels(record, &part));
    shows(deferent_value_to_json, part, "[\"a\",\"b\"]");
    FAILS(VALUE, "no field `c`", deferent_value_field(record, "c", &part));
    OK(deferent_value_field(record, "b", &part));
    shows(deferent_value_type_name, part, "arrayType(int,2)");
    round_trip(record, DEFERENT_VALUE_KIND_RECORD, "{a = {7, 8}, b = {7, 8}}");
    round_trip(matrix, DEFERENT_VALUE_KIND_MATRIX, "[1.0, 2.0, 3.0; 4.0, 5.0, 6.0]");
    deferent_value_free(array), deferent_value_free(ints);
}

static double seeded_draw(void) {
    double draw;
    OK(deferent_engine_set_seed(engine, 7));
    DeferentValue *value = eval("random()");
    OK(deferent_value_to_double(value, &draw));
    deferent_value_free(value);
    return draw;
}

static void limit(const char *name, double amount, const char *source) {
    DeferentEngine *limited;
    OK(deferent_engine_new("ptolemy", &limited));
    OK(deferent_engine_set_limit(limited, name, INFINITY));
    FAILS(VALUE, "0 or more", deferent_engine_set_limit(limited, name, -1));
    FAILS(VALUE, "0 or more", deferent_engine_set_limit(limited, name, NAN));
    OK(deferent_engine_eval(limited, "sum({1, 2})", NULL));
    OK(deferent_engine_set_limit(limited, name, amount));
    FAILS(LIMIT, "limit", deferent_engine_eval(limited, source, NULL));
    deferent_engine_free(limited);
}

static const char LONG_WORK[] = "iterate(function(x) sum(repeat(1000, x)) / 1000, 1000000, 1.0)";

static void settings(void) {
    TRUE(seeded_draw() == seeded_draw());
    limit("source_size", 2, "1 + 1");
    limit("nesting", 2, "{{{{1}}}}");
    limit("call_depth", 5, "(function(f) f(f))(function(f) f(f))");
    limit("steps", 100, LONG_WORK);
    limit("memory", 1000, "repeat(10000, 1.0)");
    limit("output_size", 100, "repeat(100, 1.0)");
    limit("time", 0.001, LONG_WORK);
    FAILS(DENIED, "", deferent_engine_eval(engine, "readFile(\"absent\")", NULL));
    OK(deferent_engine_allow_files(engine, true));
    FAILS(IO, "absent", deferent_engine_eval(engine, "readFile(\"absent\")", NULL));
    FAILS(DENIED, "", deferent_engine_eval(engine, "getenv(\"PATH\")", NULL));
    OK(deferent_engine_allow_environment(engine, true));
    OK(deferent_engine_eval(engine, "getenv(\"PATH\")", NULL));
}

static void write_experiment(const char *text) {
    FILE *file = fopen("trial.mwel", "w");
    TRUE(file && fputs(text, file) >= 0 && !fclose(file));
}

static void count_warning(void *data, const DeferentError *warning) {
    *(int *)data += *deferent_error_message(warning) != 0;
}

static void files_and_warnings(void) {
    DeferentEngine *mworks;
    DeferentValue *value;
    int warnings = 0;
    OK(deferent_engine_new("mworks", &mworks));
    write_experiment("var a = 2\nvar b = (1 +* 2)\n");
    DeferentError *error = deferent_engine_load(mworks, "trial.mwel");
    TRUE(deferent_error_line(error) == 2 && strstr(deferent_error_file(error), "trial.mwel"));
    FAILS(SYNTAX, "", error);
    FAILS(NAME, "`a`", deferent_engine_get(mworks, "a", &value));
    write_experiment("var a = [1, 2]\n");
    OK(deferent_engine_load(mworks, "trial.mwel"));
    OK(deferent_engine_get(mworks, "a", &value));
    shows(deferent_value_to_json, value, "[1,2]");
    OK(deferent_engine_on_warning(mworks, count_warning, &warnings, NULL));
    OK(deferent_engine_eval(mworks, "a[5]", NULL));
    TRUE(warnings == 1);
    deferent_engine_free(mworks);
}

static DeferentError *last(void *data, const DeferentValue *const *arguments, size_t count,
                           DeferentValue **result) {
    (void)data;
    *result = count ? deferent_value_clone(arguments[count - 1]) : deferent_value_nil();
    return count ? NULL : deferent_engine_eval(engine, "1", NULL);
}

static void count_call(void *data) { ++*(int *)data; }

static bool always(void *data) { return !data; }

// This frees the engine, to show what outlives it.
static void callbacks(void) {
    int destroyed = 0;
    DeferentProgram *program;
    OK(deferent_engine_define(engine, "final", 0, 3, last, &destroyed, count_call));
    FAILS(HOST, "in use", deferent_engine_eval(engine, "final()", NULL));
    OK(deferent_engine_compile_with_inputs(engine, "final(1, 2, e)", (const char *[]){"e"}, 1, &program));
    DeferentValue *input = eval("\"text\""), *result;
    OK(deferent_engine_cancel_when(engine, always, NULL, NULL));
    FAILS(CANCELLED, "", deferent_engine_eval(engine, LONG_WORK, NULL));
    deferent_engine_free(engine);

    OK(deferent_program_eval(program, (const DeferentValue *[]){input}, 1, &result));
    shows(deferent_value_display, result, "\"text\"");
    TRUE(destroyed == 0);
    deferent_program_free(program);
    TRUE(destroyed == 1);
    deferent_value_free(input);
}

// There are enough rows for two threads, and the output overlaps the input.
static void map_in_place(size_t shift) {
    const size_t rows = 300000;
    DeferentProgram *program;
    double *xs = malloc((rows + shift) * sizeof *xs);
    TRUE(xs);
    for (size_t i = 0; i < rows; i++) xs[i] = i;
    OK(deferent_engine_compile(engine, "2 * x + 1", &program));
    OK(deferent_program_map(program, &(DeferentColumn){xs, rows}, 1, xs + shift, rows, 2));
    for (size_t i = 0; i < rows; i++) TRUE(xs[i + shift] == 2 * i + 1);
    deferent_program_free(program);
    free(xs);
}

// No limit bounds the depth of what the host builds.
static void deep_value(void) {
    DeferentValue *value = deferent_value_int(1);
    for (int depth = 0; depth < 50000; depth++) {
        DeferentValue *inner = value;
        OK(deferent_value_array((const DeferentValue *[]){inner}, 1, &value));
        deferent_value_free(inner);
    }
    FAILS(LIMIT, "nest", deferent_engine_set(engine, "deep", value));
    DeferentError *(*texts[])(const DeferentValue *, char **) = {
        deferent_value_display, deferent_value_type_name, deferent_value_to_json};
    for (int i = 0; i < 3; i++) {
        char *text;
        OK(texts[i](value, &text));
        deferent_string_free(text);
    }
    deferent_value_free(value);
}

static void every_language(void) {
    const char *cases[][2] = {
        {"ptolemy", "x / 4"}, {"mworks", "x / 4"}, {"spice", "x / 4"}, {"ftm", "($x / 4)"}};
    for (int i = 0; i < 4; i++) {
        DeferentEngine *speaker;
        DeferentProgram *program;
        double x = 10;
        OK(deferent_engine_new(cases[i][0], &speaker));
        OK(deferent_engine_compile(speaker, cases[i][1], &program));
        OK(deferent_program_call(program, &x, 1, &x));
        TRUE(x == 2.5);
        deferent_program_free(program);
        deferent_engine_free(speaker);
    }
}

static void *call_often(void *program) {
    for (double x = 0, y; x < 1000; x++) {
        OK(deferent_program_call(program, &x, 1, &y));
        TRUE(y == x * x);
    }
    return NULL;
}

static void shared_program(const char *source) {
    DeferentProgram *program;
    pthread_t threads[3];
    OK(deferent_engine_compile(engine, source, &program));
    for (int i = 0; i < 3; i++) TRUE(!pthread_create(&threads[i], NULL, call_often, program));
    for (int i = 0; i < 3; i++) TRUE(!pthread_join(threads[i], NULL));
    deferent_program_free(program);
}

int main(void) {
    OK(deferent_engine_new("ptolemy", &engine));
    scalars();
    containers();
    deep_value();
    settings();
    files_and_warnings();
    map_in_place(0);
    map_in_place(1);
    every_language();
    shared_program("t * t");
    shared_program("sum({t}) * t");
    callbacks();
    printf("%s\n", deferent_version());
    return 0;
}
