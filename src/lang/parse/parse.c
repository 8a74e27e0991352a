#include "lang/parse/parse.h"

#include "base/memory.h"
#include "grammar/parser.h"
#include "lang/parse/decimal_commas.h"
#include "lang/parse/syntax_errors.h"
#include "lang/parse/word_roles.h"

#include <stdlib.h>
#include <string.h>

_Static_assert((int)TOKEN_UNKNOWN_COMMAND < TOKEN_KINDS, "a Prospect has room for the last token");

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
    case TOKEN_SUBSCRIPT:
        return word_value(builder, token);
    default:
        return NULL;
    }
}

static void check_command(Builder *builder, const Node *statement)
{
    builder->failed = builder->failed || !command_check(command_of(builder->commands, statement),
                                                        statement, builder->error);
}

static int push_token(yypstate *parser, Builder *builder, Token token)
{
    Node *value = token_value(builder, token);
    return yypush_parse(parser, token.kind, &value, &token.place, builder);
}

static const Node *parse(Arena *arena, const Command *commands, const Source *source,
                         bool *unfinished, Error *error)
{
    Builder builder = {
        .arena = arena, .error = error, .commands = commands, .check_command = check_command};
    yypstate *parser = yypstate_new();
    if (!parser) {
        error_set(error, "out of memory");
        return NULL;
    }
    Token *tokens = tokens_scan(source);
    Words words = words_start(commands, tokens);
    Stop stop = {.commands = commands, .tokens = tokens};
    int status = YYPUSH_MORE;
    while (status == YYPUSH_MORE && !builder.failed) {
        stop.previous = words.previous;
        stop.token = words_next(&words);
        stop.first = words.first;
        status = push_token(parser, &builder, stop.token);
    }
    if (status != 0 && !builder.failed) {
        stop.wanted = builder.wanted ? builder.wanted : "something else";
        builder.failed = !refuse_syntax(&stop, error);
        *unfinished = stop.token.kind == TOKEN_END;
    }
    builder.failed = builder.failed || !commas_check(tokens, error);
    yypstate_delete(parser);
    free(tokens);
    return builder.failed ? NULL : builder.tree;
}

const Node *parse_source(Arena *arena, const Command *commands, const Source *source, Error *error)
{
    bool unfinished = false;
    return parse(arena, commands, source, &unfinished, error);
}

bool parse_needs_more(const Command *commands, const char *text)
{
    Arena arena = {0};
    Error error;
    bool unfinished = false;
    parse(&arena, commands, source_create(&arena, "", text, strlen(text)), &unfinished, &error);
    arena_free(&arena);
    return unfinished;
}

int parse_entry_length(const Command *commands, const char *text)
{
    Arena arena = {0};
    Token *tokens = tokens_scan(source_create(&arena, "", text, strlen(text)));
    Words words = words_start(commands, tokens);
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
    Words words = words_start(builder->commands, tokens);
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

Prospect parse_prospect(const Command *commands, const char *text)
{
    yypstate *parser = yypstate_new();
    if (!parser)
        return (Prospect){0};
    Arena arena = {0};
    Error ignored;
    Builder builder = {
        .arena = &arena, .error = &ignored, .commands = commands, .check_command = check_command};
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
