#include "lang/workspace/names.h"

#include "base/memo.h"
#include "base/memory.h"
#include "output/wording.h"

#include <stdlib.h>
#include <string.h>

enum { LONG_TABLE = 16, SLOTS_PER_ITEM = 2 };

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

bool meaning_append(Meaning *meaning, Value item)
{
    Value *list = &meaning->value;
    const int size =
        (meaning->capacity ? meaning->size : value_size(*list)) + value_size(value_list(&item, 1));
    if (meaning->references > 1 || size > MAX_LIST_ITEMS)
        return false;
    if (list->count >= meaning->capacity) {
        meaning->capacity = 2 * list->count + 1;
        meaning->items = ARENA_NEW(&meaning->arena, Value, meaning->capacity);
        memcpy(meaning->items, list->items, (size_t)list->count * sizeof(Value));
    }
    meaning->items[list->count] = value_copy(&meaning->arena, item);
    meaning->size = size;
    *list = value_list(meaning->items, list->count + 1);
    return true;
}

void meaning_print(Text *text, const Meaning *meaning)
{
    if (meaning->kind == MEANING_VALUE) {
        text_printf(text, "%s = ", meaning->name);
        value_print_as_typed(text, meaning->value);
        text_append(text, "\n");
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

/* The slot that has the name, or else the empty one where it belongs. */
static int *slot_of(const Names *names, const char *name)
{
    const uint64_t count = (uint64_t)names->capacity * SLOTS_PER_ITEM;
    uint64_t i = hash_string(name) % count;
    while (names->slots[i] && strcmp(names->items[names->slots[i] - 1]->name, name) != 0)
        i = (i + 1) % count;
    return &names->slots[i];
}

static void build_index(Names *names)
{
    free(names->slots);
    names->slots = names->count < LONG_TABLE ? NULL : NEW(int, names->capacity *SLOTS_PER_ITEM);
    for (int i = 0; names->slots && i < names->count; i++)
        *slot_of(names, names->items[i]->name) = i + 1;
}

static int position_of(const Names *names, const char *name)
{
    if (names->slots)
        return *slot_of(names, name) - 1;
    for (int i = 0; i < names->count; i++)
        if (strcmp(names->items[i]->name, name) == 0)
            return i;
    return -1;
}

Meaning *names_find(const Names *names, const char *name)
{
    const int position = position_of(names, name);
    if (position < 0)
        return NULL;
    names->items[position]->was_looked_up = true;
    return names->items[position];
}

static void add_name(Names *names, Meaning *meaning)
{
    const int capacity = names->capacity;
    GROW(Meaning *, names->items, names->count, names->capacity);
    names->items[names->count++] = meaning;
    if (names->slots && names->capacity == capacity)
        *slot_of(names, meaning->name) = names->count;
    else
        build_index(names);
}

void names_set(Names *names, Meaning *meaning)
{
    const int position = position_of(names, meaning->name);
    if (position < 0) {
        add_name(names, meaning);
        return;
    }
    meaning_release(names->items[position]);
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
    build_index(names);
}

Names names_copy(const Names *names)
{
    if (names->count == 0)
        return (Names){0};
    Names copy = {names->count, names->capacity, NEW(Meaning *, names->capacity), NULL};
    for (int i = 0; i < names->count; i++)
        copy.items[i] = meaning_share(names->items[i]);
    if (names->slots)
        copy.slots = COPY(int, names->slots, names->capacity *SLOTS_PER_ITEM);
    return copy;
}

void names_clear(Names *names)
{
    for (int i = 0; i < names->count; i++)
        meaning_release(names->items[i]);
    free((void *)names->items);
    free(names->slots);
    *names = (Names){0};
}

bool text_is_name(const char *text)
{
    static const char letters[] = "0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    return text[0] > '9' && text[strspn(text, letters)] == '\0';
}
