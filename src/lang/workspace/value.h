/* What an expression evaluates to. A value owns nothing: its parts lie in an arena. */
#ifndef CBM_LANG_WORKSPACE_VALUE_H
#define CBM_LANG_WORKSPACE_VALUE_H

#include "symbolic/expr.h"

enum { BYTES_PER_ITEM = 100 };

typedef enum {
    VALUE_NUMBER,
    VALUE_STRING,
    VALUE_LIST,    /* also a point, and a gradient */
    VALUE_FUNCTION /* of coordinates and fields; in a problem, of parameters too */
} ValueKind;

typedef struct Value {
    ValueKind kind;
    bool is_truth;        /* a number that came from a comparison */
    bool lists_solutions; /* a list of solution numbers */
    int count;
    union {
        double number;
        const char *string;
        const struct Value *items;
        const Expr *expr;
    };
} Value;

Value value_number(double number);
Value value_truth(bool truth);
Value value_string(const char *string);
Value value_list(const Value *items, int count);
Value value_function(const Expr *expr);

/* Is it a number, or a function of parameters alone? If so, sets `number` to its present value. */
bool value_constant(Value value, double *number);
/* Is it free of functions, so that it can be kept and printed? */
bool value_is_data(Value value);
/* Its items, with those of inner lists and one for each BYTES_PER_ITEM of a string. Above
 * MAX_LIST_ITEMS it is not exact, and there also lies what is nested too deeply. */
int value_size(Value value);
bool value_fits(Value value);

/* These four take data. */
Value value_copy(Arena *arena, Value value);
bool value_equal(Value a, Value b);
void value_print(Text *text, Value value);
void value_print_as_typed(Text *text, Value value);

/* "a number", "a list" and so on. */
const char *value_description(Value value);

#endif
