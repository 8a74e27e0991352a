#include "lang/workspace/value.h"

#include <string.h>

Value value_number(double number)
{
    return (Value){.kind = VALUE_NUMBER, .number = number};
}

Value value_truth(bool truth)
{
    return (Value){.kind = VALUE_NUMBER, .is_truth = true, .number = truth};
}

Value value_string(const char *string)
{
    return (Value){.kind = VALUE_STRING, .string = string};
}

Value value_list(const Value *items, int count)
{
    return (Value){.kind = VALUE_LIST, .count = count, .items = items};
}

Value value_function(const Expr *expr)
{
    return (Value){.kind = VALUE_FUNCTION, .expr = expr};
}

bool value_constant(Value value, double *number)
{
    if (value.kind == VALUE_NUMBER)
        *number = value.number;
    else if (value.kind == VALUE_FUNCTION && !value.expr->uses)
        *number = expr_evaluate(value.expr, NULL);
    else
        return false;
    return true;
}

bool value_is_data(Value value)
{
    for (int i = 0; i < value.count; i++)
        if (!value_is_data(value.items[i]))
            return false;
    return value.kind != VALUE_FUNCTION;
}

static int size_at(Value value, int depth)
{
    if (depth > MAX_CALL_DEPTH)
        return MAX_LIST_ITEMS + 1;
    if (value.kind == VALUE_STRING)
        return (int)(strlen(value.string) / BYTES_PER_ITEM);
    int size = value.count;
    for (int i = 0; i < value.count && size <= MAX_LIST_ITEMS; i++)
        size += size_at(value.items[i], depth + 1);
    return size;
}

int value_size(Value value)
{
    return size_at(value, 0);
}

bool value_fits(Value value)
{
    return value_size(value) <= MAX_LIST_ITEMS;
}

Value value_copy(Arena *arena, Value value)
{
    if (value.kind == VALUE_STRING)
        value.string = arena_string(arena, value.string);
    if (value.kind == VALUE_LIST) {
        Value *items = ARENA_NEW(arena, Value, value.count);
        for (int i = 0; i < value.count; i++)
            items[i] = value_copy(arena, value.items[i]);
        value.items = items;
    }
    return value;
}

bool value_equal(Value a, Value b)
{
    if (a.kind != b.kind || a.count != b.count)
        return false;
    if (a.kind == VALUE_NUMBER)
        return a.number == b.number;
    if (a.kind == VALUE_STRING)
        return strcmp(a.string, b.string) == 0;
    for (int i = 0; i < a.count; i++)
        if (!value_equal(a.items[i], b.items[i]))
            return false;
    return true;
}

static void print_quoted(Text *text, const char *string)
{
    static const char special[] = "\"\\\n\t", escaped[] = "\"\\nt";
    text_append(text, "\"");
    for (const char *c = string; *c; c++) {
        const char *found = strchr(special, *c);
        if (found)
            text_append(text, "\\");
        text_append_bytes(text, found ? &escaped[found - special] : c, 1);
    }
    text_append(text, "\"");
}

static void print_with(Text *text, Value value, void (*print_string)(Text *, const char *))
{
    if (value.kind == VALUE_NUMBER) {
        text_printf(text, "%.12g", value.number + 0.0); /* -0 + 0 is 0 */
    } else if (value.kind == VALUE_STRING) {
        print_string(text, value.string);
    } else {
        text_append(text, "[");
        for (int i = 0; i < value.count; i++) {
            text_append(text, i ? ", " : "");
            print_with(text, value.items[i], print_string);
        }
        text_append(text, "]");
    }
}

void value_print(Text *text, Value value)
{
    print_with(text, value, text_append);
}

void value_print_as_typed(Text *text, Value value)
{
    print_with(text, value, print_quoted);
}

const char *value_description(Value value)
{
    if (value.kind == VALUE_STRING)
        return "a string";
    if (value.kind == VALUE_LIST)
        return value_is_data(value) ? "a list" : "a vector";
    return value.kind == VALUE_FUNCTION && value.expr->uses ? "a function of position" : "a number";
}
