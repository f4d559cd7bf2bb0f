// Passes null for each pointer of each function, then invalid text and absurd lengths.

#include "check.h"

static DeferentEngine *e;
static DeferentProgram *p, *compiled;
static DeferentValue *v, *out;
static const DeferentValue *vs[1], *no_values[1];
static const char *names[] = {"x"}, *no_names[1];
static double x;
static size_t n;
static char *s;

#define NUL(call) REFUSED("is null", call)

static DeferentError *function(void *data, const DeferentValue *const *arguments, size_t count,
                               DeferentValue **result) {
    (void)data, (void)arguments, (void)count, (void)result;
    return NULL;
}

static bool is_cancelled(void *data) { return data; }

static void handler(void *data, const DeferentError *warning) { (void)data, (void)warning; }

static void engines(void) {
    DeferentEngine *made = e;
    NUL(deferent_engine_new(NULL, &made));
    TRUE(!made);
    NUL(deferent_engine_new("ftm", NULL));
    NUL(deferent_engine_eval(NULL, "1", &out));
    NUL(deferent_engine_eval(e, NULL, NULL));
    NUL(deferent_engine_load(NULL, "x"));
    NUL(deferent_engine_load(e, NULL));
    NUL(deferent_engine_set(NULL, "x", v));
    NUL(deferent_engine_set(e, NULL, v));
    NUL(deferent_engine_set(e, "x", NULL));
    NUL(deferent_engine_get(NULL, "x", &out));
    NUL(deferent_engine_get(e, NULL, &out));
    NUL(deferent_engine_get(e, "x", NULL));
    NUL(deferent_engine_allow_files(NULL, true));
    NUL(deferent_engine_allow_environment(NULL, true));
    NUL(deferent_engine_set_seed(NULL, 1));
    NUL(deferent_engine_set_limit(NULL, "steps", 1));
    NUL(deferent_engine_set_limit(e, NULL, 1));
    deferent_engine_free(NULL);
}

// Under valgrind, this also shows that a refusal destroys the data.
static void callbacks(void) {
    NUL(deferent_engine_define(NULL, "f", 0, 0, function, malloc(1), free));
    NUL(deferent_engine_define(e, NULL, 0, 0, function, malloc(1), free));
    NUL(deferent_engine_define(e, "f", 0, 0, NULL, NULL, NULL));
    NUL(deferent_engine_cancel_when(NULL, is_cancelled, malloc(1), free));
    NUL(deferent_engine_cancel_when(e, NULL, malloc(1), free));
    NUL(deferent_engine_on_warning(NULL, handler, malloc(1), free));
    NUL(deferent_engine_on_warning(e, NULL, malloc(1), free));
    REFUSED("`most`", deferent_engine_define(e, "f", 2, 1, function, NULL, NULL));
    REFUSED("`most`", deferent_engine_define(e, "f", 0, SIZE_MAX, function, NULL, NULL));
    OK(deferent_engine_define(e, "f", 0, 32, function, NULL, NULL));
    FAILS(HOST, "no result", deferent_engine_eval(e, "f()", NULL));
}

static void programs(void) {
    DeferentColumn column = {&x, 1}, no_column = {NULL, 1};
    NUL(deferent_engine_compile(NULL, "x", &compiled));
    NUL(deferent_engine_compile(e, NULL, &compiled));
    NUL(deferent_engine_compile(e, "x", NULL));
    NUL(deferent_engine_compile_with_inputs(NULL, "x", names, 1, &compiled));
    NUL(deferent_engine_compile_with_inputs(e, NULL, names, 1, &compiled));
    NUL(deferent_engine_compile_with_inputs(e, "x", NULL, 1, &compiled));
    NUL(deferent_engine_compile_with_inputs(e, "x", no_names, 1, &compiled));
    NUL(deferent_engine_compile_with_inputs(e, "x", names, 1, NULL));
    NUL(deferent_program_call(NULL, &x, 1, &x));
    NUL(deferent_program_call(p, NULL, 1, &x));
    NUL(deferent_program_call(p, &x, 1, NULL));
    NUL(deferent_program_eval(NULL, vs, 1, &out));
    NUL(deferent_program_eval(p, NULL, 1, &out));
    NUL(deferent_program_eval(p, no_values, 1, &out));
    NUL(deferent_program_eval(p, vs, 1, NULL));
    NUL(deferent_program_map(NULL, &column, 1, &x, 1, 1));
    NUL(deferent_program_map(p, NULL, 1, &x, 1, 1));
    NUL(deferent_program_map(p, &no_column, 1, &x, 1, 1));
    NUL(deferent_program_map(p, &column, 1, NULL, 1, 1));
    TRUE(!deferent_program_input_count(NULL) && !deferent_program_input(NULL, 0));
    deferent_program_free(NULL);
}

static void making_values(void) {
    NUL(deferent_value_string(NULL, 1, &out));
    NUL(deferent_value_string("x", 1, NULL));
    NUL(deferent_value_doubles(NULL, 1, &out));
    NUL(deferent_value_doubles(&x, 1, NULL));
    NUL(deferent_value_array(NULL, 1, &out));
    NUL(deferent_value_array(no_values, 1, &out));
    NUL(deferent_value_array(vs, 1, NULL));
    NUL(deferent_value_matrix(1, 1, NULL, &out));
    NUL(deferent_value_matrix(1, 1, v, NULL));
    NUL(deferent_value_record(NULL, vs, 1, &out));
    NUL(deferent_value_record(no_names, vs, 1, &out));
    NUL(deferent_value_record(names, NULL, 1, &out));
    NUL(deferent_value_record(names, no_values, 1, &out));
    NUL(deferent_value_record(names, vs, 1, NULL));
    TRUE(!deferent_value_clone(NULL));
    deferent_value_free(NULL);
}

static void reading_values(void) {
    DeferentValueKind kind;
    bool truth;
    int64_t integer;
    NUL(deferent_value_kind(NULL, &kind));
    NUL(deferent_value_kind(v, NULL));
    NUL(deferent_value_to_boolean(NULL, &truth));
    NUL(deferent_value_to_boolean(v, NULL));
    NUL(deferent_value_to_long(NULL, &integer));
    NUL(deferent_value_to_long(v, NULL));
    NUL(deferent_value_to_double(NULL, &x));
    NUL(deferent_value_to_double(v, NULL));
    NUL(deferent_value_to_complex(NULL, &x, &x));
    NUL(deferent_value_to_complex(v, NULL, &x));
    NUL(deferent_value_to_complex(v, &x, NULL));
    NUL(deferent_value_to_string(NULL, &s, &n));
    NUL(deferent_value_to_string(v, NULL, &n));
    NUL(deferent_value_to_string(v, &s, NULL));
    NUL(deferent_value_to_doubles(NULL, &x, 1));
    NUL(deferent_value_to_doubles(v, NULL, 1));
    NUL(deferent_value_element_count(NULL, &n));
    NUL(deferent_value_element_count(v, NULL));
    NUL(deferent_value_element(NULL, 0, &out));
    NUL(deferent_value_element(v, 0, NULL));
    NUL(deferent_value_shape(NULL, &n, &n));
    NUL(deferent_value_shape(v, NULL, &n));
    NUL(deferent_value_shape(v, &n, NULL));
    NUL(deferent_value_labels(NULL, &out));
    NUL(deferent_value_labels(v, NULL));
    NUL(deferent_value_field(NULL, "x", &out));
    NUL(deferent_value_field(v, NULL, &out));
    NUL(deferent_value_field(v, "x", NULL));
    NUL(deferent_value_display(NULL, &s));
    NUL(deferent_value_display(v, NULL));
    NUL(deferent_value_type_name(NULL, &s));
    NUL(deferent_value_type_name(v, NULL));
    NUL(deferent_value_to_json(NULL, &s));
    NUL(deferent_value_to_json(v, NULL));
    deferent_string_free(NULL);
}

static void errors(void) {
    NUL(deferent_error_new(NULL));
    TRUE(deferent_error_kind(NULL) == DEFERENT_ERROR_KIND_NONE);
    TRUE(!*deferent_error_message(NULL) && !*deferent_error_report(NULL) && !deferent_error_file(NULL));
    TRUE(!deferent_error_span(NULL).end && !deferent_error_line(NULL) && !deferent_error_column(NULL));
    deferent_error_free(NULL);
}

static void text_and_lengths(void) {
    DeferentEngine *made;
    DeferentColumn one = {&x, 1}, endless = {&x, SIZE_MAX};
    REFUSED("not UTF-8 at byte 1", deferent_engine_eval(e, "1\xff", NULL));
    REFUSED("not UTF-8", deferent_value_string("\xc3\xa9", 1, &out));
    FAILS(NAME, "unknown language", deferent_engine_new("cobol", &made));
    FAILS(NAME, "unknown limit", deferent_engine_set_limit(e, "speed", 1));
    REFUSED("longer", deferent_value_string("x", SIZE_MAX / 2 + 1, &out));
    REFUSED("longer", deferent_value_doubles(&x, SIZE_MAX / 8, &out));
    REFUSED("longer", deferent_value_array(vs, SIZE_MAX, &out));
    REFUSED("longer", deferent_value_record(names, vs, SIZE_MAX, &out));
    REFUSED("longer", deferent_engine_compile_with_inputs(e, "x", names, SIZE_MAX, &compiled));
    REFUSED("longer", deferent_program_map(p, &one, 1, &x, SIZE_MAX, 1));
    REFUSED("longer", deferent_program_map(p, &endless, 1, &x, SIZE_MAX, 1));
    FAILS(VALUE, "rows", deferent_program_map(p, &endless, 1, &x, 1, 1));
    FAILS(TYPE, "inputs (x)", deferent_program_map(p, &one, SIZE_MAX, &x, 1, 1));
    FAILS(TYPE, "inputs (x)", deferent_program_call(p, &x, SIZE_MAX, &x));
    FAILS(TYPE, "inputs (x)", deferent_program_eval(p, vs, 2, &out));
    FAILS(VALUE, "matrix", deferent_value_matrix(SIZE_MAX, SIZE_MAX, v, &out));
    FAILS(VALUE, "index", deferent_value_element(v, SIZE_MAX, &out));
    FAILS(VALUE, "room", deferent_value_to_doubles(v, &x, SIZE_MAX));
    TRUE(!deferent_program_input(p, SIZE_MAX));
    OK(deferent_program_map(p, &one, 1, NULL, 0, SIZE_MAX));
}

int main(void) {
    OK(deferent_engine_new("ptolemy", &e));
    OK(deferent_engine_compile(e, "x", &p));
    OK(deferent_value_doubles(&x, 1, &v));
    vs[0] = v;
    engines();
    callbacks();
    programs();
    making_values();
    reading_values();
    errors();
    text_and_lengths();
    deferent_value_free(v);
    deferent_program_free(p);
    deferent_engine_free(e);
    return 0;
}
