#include "lang/parse/decimal_commas.h"

#include "base/memory.h"
#include "grammar/parser.h"
#include "lang/parse/word_roles.h"

#include <stdlib.h>
#include <string.h>

static Place digits_before(Place comma)
{
    Place digits = {comma.source, comma.begin, comma.begin};
    while (digits.begin > 0 && ascii_is_digit(place_start(digits)[-1]))
        digits.begin--;
    return digits;
}

static Place digits_after(Place comma)
{
    Place digits = {comma.source, comma.end, comma.end};
    while (ascii_is_digit(comma.source->text[digits.end]))
        digits.end++;
    return digits;
}

bool comma_joins_digits(Place comma)
{
    return place_reads(comma, ",") && digits_before(comma).begin < comma.begin &&
           digits_after(comma).end > comma.end;
}

/* Between two whole numbers, and not one of a row like 1,2,3. */
static bool comma_is_decimal(Place comma)
{
    if (!comma_joins_digits(comma))
        return false;
    const Place whole = digits_before(comma);
    const char *before = whole.begin > 0 ? place_start(whole) - 1 : " ";
    const char *after = comma.source->text + digits_after(comma).end;
    return !ascii_is_letter(*before) && !strchr("_.,", *before) && *after != '.' &&
           !(*after == ',' && after[1] != ' ');
}

static bool hint_point(Place comma, const char *otherwise, Error *error)
{
    const Place whole = digits_before(comma), fraction = digits_after(comma);
    if (fraction.end - fraction.begin == 3 && *place_start(whole) != '0')
        return error_hint(error, "write %.*s%.*s for thousands, or a point: %.*s.%.*s; %s",
                          PLACE_TEXT(whole), PLACE_TEXT(fraction), PLACE_TEXT(whole),
                          PLACE_TEXT(fraction), otherwise);
    return error_hint(error, "write a point: %.*s.%.*s; %s", PLACE_TEXT(whole),
                      PLACE_TEXT(fraction), otherwise);
}

bool comma_refuse(Place comma, Error *error)
{
    error_at(error, comma, "a number cannot have a decimal comma");
    if (comma_is_decimal(comma))
        return hint_point(comma, "a list needs brackets: [7, 5]", error);
    return error_hint(
        error,
        "write one point and no other separator, as in 1234567.5; a list needs brackets: [7, 5]");
}

/* The commas of one pair of brackets. */
typedef struct {
    const Token *decimal;
    bool spaced;
} Commas;

bool commas_check(const Token *tokens, Error *error)
{
    Commas *open = NULL;
    int depth = 0, capacity = 0;
    const Token *doubtful = NULL;
    for (const Token *token = tokens; token->kind != TOKEN_END && !doubtful; token++) {
        if (token->kind == '(' || token->kind == '[') {
            GROW(Commas, open, depth, capacity);
            open[depth++] = (Commas){0};
        } else if (depth > 0 && token_nesting(token) < 0) {
            depth--;
            doubtful = open[depth].spaced ? open[depth].decimal : NULL;
        } else if (depth > 0 && token->kind == ',') {
            Commas *commas = &open[depth - 1];
            commas->spaced = commas->spaced || place_start(token->place)[1] == ' ';
            if (!commas->decimal && comma_is_decimal(token->place))
                commas->decimal = token;
        }
    }
    free(open);
    if (!doubtful)
        return true;
    error_at(error, doubtful->place, "this comma is ambiguous: is it a decimal comma?");
    return hint_point(doubtful->place, "between two items, put a space after it", error);
}

/* Several in one place are the commas of points, as in polygon((0,0), (1,0), (0,1)). */
void commas_question(Text *question, Place blamed)
{
    if (!memchr(blamed.source->text, ',', (size_t)blamed.end + 1))
        return;
    Token *tokens = tokens_scan(blamed.source);
    Place comma = {0};
    int count = 0, depth = 0;
    for (const Token *token = tokens; token->kind != TOKEN_END; token++) {
        const Place place = token->place;
        depth += token->kind == '{' || token->kind == '}' ? 0 : token_nesting(token);
        const int reach = depth == 0; /* within brackets, one item alone may be at fault */
        if (place.end + reach > blamed.begin && place.begin < blamed.end + reach &&
            comma_is_decimal(place)) {
            comma = place;
            count++;
        }
    }
    free(tokens);
    if (count != 1 || comma.begin == blamed.begin)
        return;
    const Place whole = digits_before(comma), fraction = digits_after(comma);
    if (place_reads(whole, "0") && place_reads(fraction, "0")) /* the origin */
        return;
    text_printf(question, "is that a decimal comma? Write a point: %.*s.%.*s", PLACE_TEXT(whole),
                PLACE_TEXT(fraction));
}
