#include "lang/parse.h"

#include "base/memory.h"
#include "grammar/parser.h"
#include "lang/arguments.h"
#include "lang/commas.h"
#include "lang/encoding.h"
#include "lang/vocabulary.h"
#include "lang/words.h"

#include <stdlib.h>
#include <string.h>

_Static_assert((int)TOKEN_UNKNOWN_COMMAND < TOKEN_KINDS, "a Prospect has room for the last token");

/* Where the grammar gave up. */
typedef struct {
    const Token *tokens;
    Token previous, token;
    const char *wanted;
} Stop;

static Node *word_value(Builder *builder, Token token)
{
    Node *name = node_name(builder, token.place);
    if (token.word)
        name->text = token.word;
    return name;
}

static Node *token_value(Builder *builder, Token token)
{
    switch (token.kind) {
    case TOKEN_NUMBER:
        return node_number(builder, token.place);
    case TOKEN_STRING:
        return node_string(builder, token.place);
    case TOKEN_NAME:
    case TOKEN_COMMAND:
    case TOKEN_OPTION:
    case TOKEN_PREFIX:
        return word_value(builder, token);
    default:
        return NULL;
    }
}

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
    } advices[] = {
        {"|&!", "write abs(...) for an absolute value; and, or, not for conditions"},
        {"?", "for help, write help, or help solve"},
        {"%", "a comment begins with #"},
        {"∂", "write dx(u) or u_x for a partial derivative, and dn(u) for the normal one"},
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
    if (token.kind == '=')
        error_hint(error, "to compare two values, write ==");
    else if (token.kind == ',')
        error_hint(error, "statements on one line are separated by ';'");
    else if (token.kind == TOKEN_ELSE)
        error_hint(error, "put 'else' right after the '}' of its 'if'");
    else if (token.kind == TOKEN_ON)
        error_hint(error, "a boundary condition reads: u = 0 on boundary");
    else if (token.kind == TOKEN_NUMBER && stop->previous.kind == TOKEN_NUMBER)
        error_hint(error, "is an operator or a comma missing before it? A number holds no spaces");
    else if (token.kind == TOKEN_NUMBER || token.kind == TOKEN_STRING || token.kind == TOKEN_NAME)
        error_hint(error, "is an operator or a comma missing before it?");
    return false;
}

static bool refuse(const Stop *stop, Error *error)
{
    const Place place = stop->token.place;
    if (stop->token.kind == TOKEN_STRAY)
        return refuse_stray(place, error);
    if (stop->token.kind == TOKEN_UNKNOWN_COMMAND)
        return command_refuse_unknown(place, NULL, error);
    if (stop->token.kind == TOKEN_OPEN_STRING) {
        error_at(error, place, "this string has no closing quote");
        return error_hint(error, "a second derivative is written with two apostrophes: u''");
    }
    const Token *bracket = forgotten_bracket(stop);
    if (bracket)
        return error_at(error, bracket->place, "this '%c' is never closed", bracket->kind);
    return comma_joins_digits(place) ? comma_refuse(place, error) : refuse_unexpected(stop, error);
}

static void check_command(Builder *builder, const Node *command)
{
    builder->failed = builder->failed || !arguments_check(command, builder->error);
}

static int push_token(yypstate *parser, Builder *builder, Token token)
{
    Node *value = token_value(builder, token);
    return yypush_parse(parser, token.kind, &value, &token.place, builder);
}

static const Node *parse(Arena *arena, const Source *source, bool *unfinished, Error *error)
{
    Builder builder = {.arena = arena, .error = error, .check_command = check_command};
    yypstate *parser = yypstate_new();
    if (!parser) {
        error_set(error, "out of memory");
        return NULL;
    }
    Token *tokens = tokens_scan(source);
    Words words = words_start(tokens);
    Stop stop = {.tokens = tokens};
    int status = YYPUSH_MORE;
    while (status == YYPUSH_MORE && !builder.failed) {
        stop.previous = words.previous;
        stop.token = words_next(&words);
        status = push_token(parser, &builder, stop.token);
    }
    if (status != 0 && !builder.failed) {
        stop.wanted = builder.wanted ? builder.wanted : "something else";
        builder.failed = !refuse(&stop, error);
        *unfinished = stop.token.kind == TOKEN_END;
    }
    builder.failed = builder.failed || !commas_check(tokens, error);
    yypstate_delete(parser);
    free(tokens);
    return builder.failed ? NULL : builder.tree;
}

const Node *parse_source(Arena *arena, const Source *source, Error *error)
{
    bool unfinished = false;
    return parse(arena, source, &unfinished, error);
}

bool parse_needs_more(const char *text)
{
    Arena arena = {0};
    Error error;
    bool unfinished = false;
    parse(&arena, source_create(&arena, "", text, strlen(text)), &unfinished, &error);
    arena_free(&arena);
    return unfinished;
}

int parse_entry_length(const char *text)
{
    Arena arena = {0};
    Token *tokens = tokens_scan(source_create(&arena, "", text, strlen(text)));
    Words words = words_start(tokens);
    Token token = words_next(&words);
    for (int depth = 0; token.kind != TOKEN_END; token = words_next(&words)) {
        depth += token_nesting(&token);
        if (depth <= 0 && token.kind == TOKEN_SEPARATOR && *place_start(token.place) == '\n')
            break;
    }
    const int length = place_as_typed(token.place).begin;
    free(tokens);
    arena_free(&arena);
    return length;
}

/* Of a source that ends in the word _. */
static Prospect prospect_of_last_word(yypstate *parser, Builder *builder, const Source *source)
{
    Prospect prospect = {0};
    Token *tokens = tokens_scan(source);
    Words words = words_start(tokens);
    Token previous = words.previous, token = previous;
    int status = push_token(parser, builder, previous);
    while (status == YYPUSH_MORE && (token = words_next(&words)).place.end < source->length) {
        status = push_token(parser, builder, token);
        previous = token;
    }
    if (status == YYPUSH_MORE && place_reads(token.place, "_")) {
        grammar_find_allowed(parser, prospect.allows, TOKEN_KINDS);
        prospect.previous = previous.kind;
        prospect.command = words.brackets == 0 ? words.command : NULL;
        if (previous.kind == TOKEN_OPTION)
            prospect.option = command_option_at(words.command, previous.place);
    }
    free(tokens);
    return prospect;
}

Prospect parse_prospect(const char *text)
{
    yypstate *parser = yypstate_new();
    if (!parser)
        return (Prospect){0};
    Arena arena = {0};
    Error ignored;
    Builder builder = {.arena = &arena, .error = &ignored, .check_command = check_command};
    /* A word's role depends on the next, so one stands in for that which is to come. */
    Text padded = {0};
    text_printf(&padded, "%s_", text);
    const Prospect prospect = prospect_of_last_word(
        parser, &builder, source_create(&arena, "", padded.bytes, (size_t)padded.length));
    text_free(&padded);
    arena_free(&arena);
    yypstate_delete(parser);
    return prospect;
}
