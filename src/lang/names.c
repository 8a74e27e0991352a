#include "lang/names.h"

#include "base/memory.h"
#include "output/wording.h"

#include <stdlib.h>
#include <string.h>

static Meaning *meaning_create(MeaningKind kind, const char *name)
{
    Meaning *meaning = NEW(Meaning, 1);
    *meaning = (Meaning){.kind = kind, .name = name, .references = 1};
    return meaning;
}

Meaning *meaning_of_value(const char *name, Value value)
{
    Meaning *meaning = meaning_create(MEANING_VALUE, name);
    meaning->value = value_copy(&meaning->arena, value);
    return meaning;
}

Meaning *meaning_of_expression(const char *name, const Node *expression, const Names *locals)
{
    Meaning *meaning = meaning_create(MEANING_FORMULA, name);
    meaning->body = expression;
    meaning->text = expression->place;
    meaning->captured = names_copy(locals);
    return meaning;
}

Meaning *meaning_of_definition(const Node *definition, const Names *locals)
{
    Meaning *meaning = meaning_of_expression(definition->text, definition->left, locals);
    meaning->kind = definition->kind == NODE_FORMULA ? MEANING_FORMULA : MEANING_PROCEDURE;
    meaning->argument_count = definition->count;
    meaning->arguments = definition->items;
    meaning->text = definition->place;
    return meaning;
}

Meaning *meaning_share(Meaning *meaning)
{
    if (meaning)
        meaning->references++;
    return meaning;
}

void meaning_release(Meaning *meaning)
{
    if (!meaning || --meaning->references > 0)
        return;
    names_clear(&meaning->captured);
    arena_free(&meaning->arena);
    free(meaning);
}

void meaning_print(Text *text, const Meaning *meaning)
{
    if (meaning->kind == MEANING_VALUE) {
        const char *quote = meaning->value.kind == VALUE_STRING ? "\"" : "";
        text_printf(text, "%s = %s", meaning->name, quote);
        value_print(text, meaning->value);
        text_printf(text, "%s\n", quote);
        return;
    }
    const bool is_formula = meaning->kind == MEANING_FORMULA;
    const char *start = place_start(meaning->text);
    const int length =
        is_formula ? meaning->text.end - meaning->text.begin : (int)strcspn(start, "{");
    text_printf(text, "%.*s%s\n", length, start, is_formula ? "" : "{ ... }");
}

bool meaning_accepts(const Meaning *meaning, const Node *call, Error *error)
{
    const int wanted = meaning->argument_count;
    if (call->count == wanted)
        return true;
    error_at(error, call->place, "'%s' takes %d argument%s, not %d", meaning->name, wanted,
             plural(wanted), call->count);
    return error_hint(error, "it was defined as: %.*s", PLACE_TEXT(meaning->text));
}

static int position_of(const Names *names, const char *name)
{
    for (int i = 0; i < names->count; i++)
        if (strcmp(names->items[i]->name, name) == 0)
            return i;
    return -1;
}

Meaning *names_find(const Names *names, const char *name)
{
    const int position = position_of(names, name);
    return position < 0 ? NULL : names->items[position];
}

void names_set(Names *names, Meaning *meaning)
{
    int position = position_of(names, meaning->name);
    if (position < 0) {
        GROW(Meaning *, names->items, names->count, names->capacity);
        position = names->count++;
    } else {
        meaning_release(names->items[position]);
    }
    names->items[position] = meaning;
}

void names_remove(Names *names, const char *name)
{
    const int position = position_of(names, name);
    if (position < 0)
        return;
    meaning_release(names->items[position]);
    names->count--;
    for (int i = position; i < names->count; i++)
        names->items[i] = names->items[i + 1];
}

Names names_copy(const Names *names)
{
    if (names->count == 0)
        return (Names){0};
    for (int i = 0; i < names->count; i++)
        meaning_share(names->items[i]);
    return (Names){names->count, names->count, COPY(Meaning *, names->items, names->count)};
}

void names_clear(Names *names)
{
    for (int i = 0; i < names->count; i++)
        meaning_release(names->items[i]);
    free((void *)names->items);
    *names = (Names){0};
}

bool text_is_name(const char *text)
{
    static const char letters[] = "0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    return text[0] > '9' && text[strspn(text, letters)] == '\0';
}
