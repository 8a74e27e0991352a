#include "lang/parse.h"

#include "grammar/parser.h"
#include "lang/arguments.h"
#include "lang/words.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Where the grammar gave up. */
typedef struct {
    const Token *tokens;
    Token previous, token;
    const char *wanted;
} Stop;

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
        return node_name(builder, token.place);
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

static bool refuse_stray(Place place, Error *error)
{
    const unsigned char first = (unsigned char)*place_start(place);
    if (place.end - place.begin == 1 && !isprint(first))
        return error_at(error, place, "unexpected byte 0x%02X", first);
    error_at(error, place, "unexpected character '%.*s'", PLACE_TEXT(place));
    if (first == '|' || first == '&' || first == '!')
        error_hint(error, "write abs(...) for an absolute value; and, or, not for conditions");
    return false;
}

static bool is_decimal_comma(const Stop *stop)
{
    return stop->token.kind == ',' && stop->previous.kind == TOKEN_NUMBER &&
           stop->previous.place.end == stop->token.place.begin &&
           isdigit((unsigned char)place_start(stop->token.place)[1]);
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
        return command_refuse_unknown(place, error);
    if (stop->token.kind == TOKEN_OPEN_STRING) {
        error_at(error, place, "this string has no closing quote");
        return error_hint(error, "a second derivative is written with two apostrophes: u''");
    }
    const Token *bracket = forgotten_bracket(stop);
    if (bracket)
        return error_at(error, bracket->place, "this '%c' is never closed", bracket->kind);
    if (!is_decimal_comma(stop))
        return refuse_unexpected(stop, error);
    error_at(error, place, "a number cannot have a decimal comma");
    return error_hint(error, "write a point: 7.5; a list needs brackets: [7, 5]");
}

static void check_command(Builder *builder, const Node *command)
{
    builder->failed = builder->failed || !arguments_check(command, builder->error);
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
        Node *value = token_value(&builder, stop.token);
        status = yypush_parse(parser, stop.token.kind, &value, &stop.token.place, &builder);
    }
    if (status != 0 && !builder.failed) {
        stop.wanted = builder.wanted ? builder.wanted : "something else";
        builder.failed = !refuse(&stop, error);
        *unfinished = stop.token.kind == TOKEN_END;
    }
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
