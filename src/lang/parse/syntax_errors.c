#include "lang/parse/syntax_errors.h"

#include "base/memory.h"
#include "grammar/parser.h"
#include "lang/parse/decimal_commas.h"
#include "lang/parse/word_roles.h"
#include "lang/source/encoding.h"
#include "lang/syntax/vocabulary.h"

#include <string.h>

/* The innermost bracket that is open at the stop, or NULL. */
static const Token *open_bracket(const Stop *stop)
{
    int before = 0;
    while (stop->tokens[before].place.begin < stop->token.place.begin)
        before++;
    for (int depth = 0; before-- > 0;) {
        depth += token_nesting(&stop->tokens[before]);
        if (depth > 0)
            return &stop->tokens[before];
    }
    return NULL;
}

static bool is_never_closed(const Token *bracket)
{
    int depth = 0;
    for (const Token *token = bracket; token->kind != TOKEN_END; token++) {
        depth += token_nesting(token);
        if (depth == 0)
            return false;
    }
    return true;
}

/* A forgotten bracket shows only lines later, but the fault is where it opened. */
static const Token *forgotten_bracket(const Stop *stop)
{
    const Token *bracket = open_bracket(stop);
    if (!bracket || !is_never_closed(bracket))
        return NULL;
    const bool later = place_line(stop->token.place) > place_line(bracket->place);
    return stop->token.kind == TOKEN_END || (later && bracket->kind != '{') ? bracket : NULL;
}

static const char *advice_on_stray(Place place)
{
    static const struct {
        const char *characters, *advice;
    } advices[] = {{"|&!", "write abs(...) for an absolute value; and, or, not for conditions"},
                   {"?", "for help, write help, or help solve"},
                   {"%", "a comment begins with #"},
                   {":", "a range is written 1..10, and a block stands in braces: for p in 1..10 { "
                         "... }\na function reads def f(w) = w^2"},
                   {"@", "a function reads def f(w) = w^2"},
                   {".", "a statement ends with no full stop, and a name holds none"},
                   {"√", "put the argument in brackets: √(2)"},
                   {"½⅓⅔¼¾⅕⅙⅛", "put a + or a * before the fraction"},
                   {"∫", "write integral(...)"},
                   {"‖∥", "write norm(...)"},
                   {"\uFFFD", "it was lost when the script was saved: save it as UTF-8"}};
    char character[8];
    (void)snprintf(character, sizeof character, "%.*s", PLACE_TEXT(place));
    for (int i = 0; i < LENGTH(advices); i++)
        if (strstr(advices[i].characters, character))
            return advices[i].advice;
    return character[1] ? "names are made of a to z, A to Z, Greek letters, digits and _" : "";
}

static bool refuse_stray(Place place, Error *error)
{
    const char *cursor = place_start(place);
    const unsigned character = utf8_take(&cursor);
    if (character == '\\' && ascii_is_letter(*cursor)) {
        error_at(error, place, "cannot read '%.*s' as LaTeX here", PLACE_TEXT(place));
        return error_hint(error,
                          "Greek letters, \\Delta, \\nabla, \\partial, \\frac{a}{b} and functions "
                          "are read; for the rest, write as in abs(u), x^(1/3) and div(k*grad u)");
    }
    if (character < ' ' || character == 0x7F) {
        error_at(error, place, "unexpected byte 0x%02X", character);
        return error_hint(error, character == '\033'
                                     ? "it begins a terminal's colour code: remove those"
                                     : "a script must be saved as plain text");
    }
    if (character < 0x80)
        error_at(error, place, "unexpected character '%.*s'", PLACE_TEXT(place));
    else
        error_at(error, place, "unexpected character '%.*s' (U+%04X)", PLACE_TEXT(place),
                 character);
    return error_hint(error, "%s", advice_on_stray(place));
}

static const char *advice_on_unexpected(const Stop *stop)
{
    const int kind = stop->token.kind, before = stop->previous.kind;
    if (before == TOKEN_FRACTION)
        return "a fraction reads \\frac{a}{b}";
    switch (kind) {
    case '=':
        if (before == '+' || before == '-' || before == '*' || before == '/' || before == '^')
            return "write the assignment out: p = p + 1";
        return "to compare two values, write ==";
    case '/':
        return before == '/' || before == TOKEN_SEPARATOR ? "a comment begins with #" : "";
    case ',':
        return "statements on one line are separated by ';'";
    case TOKEN_ELSE:
        return "put 'else' right after the '}' of its 'if'";
    case TOKEN_ON:
        return "a boundary condition reads: u = 0 on boundary";
    case TOKEN_NUMBER:
    case TOKEN_STRING:
    case TOKEN_NAME:
        return kind == TOKEN_NUMBER && before == TOKEN_NUMBER
                   ? "is an operator or a comma missing before it? A number holds no spaces"
                   : "is an operator or a comma missing before it?";
    default:
        return "";
    }
}

static bool refuse_unexpected(const Stop *stop, Error *error)
{
    const Token token = stop->token;
    if (token.kind == TOKEN_END || *place_start(token.place) == '\n')
        return error_at(error, stop->previous.place, "expected %s after '%.*s'", stop->wanted,
                        PLACE_TEXT(stop->previous.place));
    if (stop->previous.kind == TOKEN_SEPARATOR || stop->previous.kind == '{')
        error_at(error, token.place, "a statement cannot begin with '%.*s'",
                 PLACE_TEXT(token.place));
    else
        error_at(error, token.place, "expected %s, not '%.*s'", stop->wanted,
                 PLACE_TEXT(token.place));
    return error_hint(error, "%s", advice_on_unexpected(stop));
}

/* The word around the stop, if it is a command's argument and ends as a file's name does. */
static bool find_file_name(const Stop *stop, Place *name)
{
    static const char delimiters[] = " \t\n;,(){}=\"#";
    *name = stop->token.place;
    if (!command_at(stop->commands, stop->first->place) || strchr(delimiters, *place_start(*name)))
        return false;
    while (name->begin > stop->first->place.end && !strchr(delimiters, place_start(*name)[-1]))
        name->begin--;
    const char *start = place_start(*name);
    int stem = (int)strcspn(start, delimiters);
    name->end = name->begin + stem;
    const int length = stem;
    while (stem > 0 && ascii_is_letter(start[stem - 1]))
        stem--;
    return stem > 1 && stem < length && start[stem - 1] == '.' && start[stem - 2] != '.';
}

bool refuse_unknown_command(const Command *commands, Place word, const Vocabulary *names,
                            Error *error)
{
    error_at(error, word, "unknown command '%.*s'", PLACE_TEXT(word));
    if (place_reads(word, "exit"))
        return error_hint(error, "did you mean 'quit'?");
    error_hint(error, "'help' lists the commands");
    Vocabulary vocabulary = {0};
    vocabulary_add_commands(&vocabulary, commands);
    for (const Role *opener = openers; opener->word; opener++)
        vocabulary_add(&vocabulary, opener->word);
    for (int i = 0; i < names->count; i++)
        vocabulary_add(&vocabulary, names->words[i]);
    return error_suggest(error, &vocabulary);
}

bool refuse_syntax(const Stop *stop, Error *error)
{
    const Place place = stop->token.place;
    Place file;
    if (find_file_name(stop, &file)) {
        error_at(error, file, "the name of a file needs quotes");
        return error_hint(error, "write %.*s \"%.*s\"", PLACE_TEXT(stop->first->place),
                          PLACE_TEXT(file));
    }
    if (stop->token.kind == TOKEN_STRAY)
        return refuse_stray(place, error);
    if (stop->token.kind == TOKEN_UNKNOWN_COMMAND)
        return refuse_unknown_command(stop->commands, place, &(Vocabulary){0}, error);
    if (stop->token.kind == TOKEN_OPEN_STRING) {
        error_at(error, place, "this string has no closing quote");
        return error_hint(error, "a second derivative is written with two apostrophes: u''");
    }
    const Token *bracket = forgotten_bracket(stop);
    if (bracket)
        return error_at(error, bracket->place, "this '%c' is never closed", bracket->kind);
    return comma_joins_digits(place) ? comma_refuse(place, error) : refuse_unexpected(stop, error);
}
