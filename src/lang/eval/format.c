#include "lang/eval/format.h"

#include "lang/source/encoding.h"

#include <math.h>
#include <string.h>

enum { WIDEST = 200, USUAL_PRECISION = 6 };

typedef struct {
    bool to_left, has_plus, has_space, has_zeros;
    int width, precision; /* the second is -1 if not given */
    char letter;
} Conversion;

static int read_digits(const char **at)
{
    int number = 0;
    for (; ascii_is_digit(**at) && number <= WIDEST; ++*at)
        number = 10 * number + (**at - '0');
    return number;
}

/* From after the percent sign. Returns where it ends, or NULL if it is none. */
static const char *read_conversion(const char *at, Conversion *conversion)
{
    const size_t flags = strspn(at, "-+ 0");
    *conversion = (Conversion){memchr(at, '-', flags), memchr(at, '+', flags),
                               memchr(at, ' ', flags), memchr(at, '0', flags), .precision = -1};
    at += flags;
    conversion->width = read_digits(&at);
    if (*at == '.') {
        at++;
        conversion->precision = read_digits(&at);
    }
    conversion->letter = *at;
    return *at && strchr("difegs", *at) && conversion->width <= WIDEST &&
                   conversion->precision <= WIDEST
               ? at + 1
               : NULL;
}

static void append_digits(Text *text, const Conversion *conversion, double size)
{
    const int precision = conversion->precision < 0 ? USUAL_PRECISION : conversion->precision;
    if (conversion->letter == 'e')
        text_printf(text, "%.*e", precision, size);
    else if (conversion->letter == 'g')
        text_printf(text, "%.*g", precision, size);
    else
        text_printf(text, "%.*f", conversion->letter == 'f' ? precision : 0, size);
}

static void append_converted(Text *text, const Conversion *conversion, Value value)
{
    Text body = {0};
    const char *sign = "";
    if (conversion->letter == 's') {
        value_print(&body, value);
    } else {
        append_digits(&body, conversion, fabs(value.number));
        sign = value.number < 0        ? "-"
               : conversion->has_plus  ? "+"
               : conversion->has_space ? " "
                                       : "";
    }
    const char *digits = text_string(&body);
    const int spare = (int)fmax(0, conversion->width - (double)strlen(sign) -
                                       utf8_width(digits, digits + body.length));
    const bool has_zeros =
        conversion->has_zeros && !conversion->to_left && conversion->letter != 's';
    text_printf(text, "%*s%s", conversion->to_left || has_zeros ? 0 : spare, "", sign);
    for (int k = 0; has_zeros && k < spare; k++)
        text_append(text, "0");
    text_printf(text, "%s%*s", digits, conversion->to_left ? spare : 0, "");
    text_free(&body);
}

static bool append_argument(Text *text, Evaluator *evaluator, const Node *argument,
                            const Conversion *conversion)
{
    Value value;
    if (!evaluate_data(evaluator, argument, &value))
        return false;
    if (conversion->letter != 's' && value.kind != VALUE_NUMBER)
        return evaluator_refuse(evaluator, argument, "a number", value) ||
               error_hint(evaluator->error, "%%s takes any value");
    append_converted(text, conversion, value);
    return true;
}

static bool fill_in(Text *text, Evaluator *evaluator, const Node *call, const char *at)
{
    int wanted = 0;
    while (*at) {
        Conversion conversion;
        if (*at != '%' || at[1] == '%') {
            text_append_bytes(text, at, 1);
            at += *at == '%' ? 2 : 1;
        } else if (!(at = read_conversion(at + 1, &conversion))) {
            error_at(evaluator->error, call->items[0]->place,
                     "a %% in this format begins no conversion");
            return error_hint(
                evaluator->error,
                "they are like %%d, %%.3f, %%10.2e, %%g and %%-8s; %%%% is a percent sign");
        } else if (++wanted < call->count &&
                   !append_argument(text, evaluator, call->items[wanted], &conversion)) {
            return false;
        }
    }
    return wanted == call->count - 1 ||
           error_at(evaluator->error, call->place, "this format takes %d value%s, not %d", wanted,
                    wanted == 1 ? "" : "s", call->count - 1);
}

bool format_of(Evaluator *evaluator, const Node *call, Value *value)
{
    Value format;
    if (!evaluate_data(evaluator, call->items[0], &format))
        return false;
    if (format.kind != VALUE_STRING)
        return evaluator_refuse(evaluator, call->items[0], "a format in quotes, such as \"%.3f\"",
                                format);
    Text text = {0};
    const bool done = fill_in(&text, evaluator, call, format.string);
    *value = value_string(arena_string(&evaluator->arena, text_string(&text)));
    text_free(&text);
    return done &&
           (value_fits(*value) || error_at(evaluator->error, call->place, "this text is too long"));
}
