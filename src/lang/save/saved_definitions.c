/* Tables of names share their meanings, so each meaning is saved once, after those that it has
 * captured, and a table holds their positions. */
#include "lang/save/saved_definitions.h"

#include "base/memory.h"
#include "files/saved_mesh.h"
#include "lang/parse/parse.h"
#include "lang/problem/declarations.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SAVED_SOURCE = 32 << 20 }; /* more than any script holds */

typedef struct {
    Meaning *meaning;
    int depth; /* of the meanings captured within each other */
} Entry;

typedef struct {
    int count, capacity;
    Entry *entries;
} Pool;

static void pool_add(Pool *pool, Meaning *meaning, int depth)
{
    GROW(Entry, pool->entries, pool->count, pool->capacity);
    pool->entries[pool->count++] = (Entry){meaning, depth};
}

static int pool_position(const Pool *pool, const Meaning *meaning)
{
    for (int i = 0; i < pool->count; i++)
        if (pool->entries[i].meaning == meaning)
            return i;
    return -1;
}

static void pool_free(Pool *pool)
{
    for (int i = 0; i < pool->count; i++)
        meaning_release(pool->entries[i].meaning);
    free(pool->entries);
}

/* Writing. */

static void put_value(Buffer *buffer, const char *name, Value value)
{
    const size_t opened = member_open(buffer, name);
    if (value.kind == VALUE_NUMBER)
        put_reals(buffer, "number", &value.number, 1);
    if (value.kind == VALUE_STRING)
        put_text(buffer, "string", value.string);
    if (value.is_truth)
        put_whole(buffer, "is_truth", true);
    if (value.lists_solutions)
        put_whole(buffer, "lists_solutions", true);
    for (int i = 0; i < value.count; i++)
        put_value(buffer, "item", value.items[i]);
    member_close(buffer, opened);
}

static void append_source(Buffer *buffer, const char *lead, Place place)
{
    buffer_append(buffer, lead, strlen(lead));
    buffer_append(buffer, place_start(place), (size_t)(place.end - place.begin));
}

static void put_names(Buffer *buffer, const char *name, const Pool *pool, const Names *names)
{
    for (int i = 0; i < names->count; i++)
        put_whole(buffer, name, pool_position(pool, names->items[i]));
}

/* The argument of a procedure is put in brackets, within which its lines may have been broken. */
static void put_typed(Buffer *buffer, const Meaning *meaning)
{
    const bool is_argument = place_contains(meaning->body->place, meaning->text);
    const size_t opened = member_open(buffer, is_argument ? "argument" : "definition");
    append_source(buffer, is_argument ? "(" : "", meaning->text);
    buffer_append(buffer, ")", is_argument);
    member_close(buffer, opened);
    if (meaning->kind == MEANING_PROCEDURE)
        put_text(buffer, "folder", meaning->text.source->folder);
}

/* Those that the pool lacks. */
static void put_meanings(Buffer *buffer, Pool *pool, const Names *names)
{
    for (int i = 0; i < names->count; i++) {
        Meaning *meaning = names->items[i];
        if (pool_position(pool, meaning) >= 0)
            continue;
        put_meanings(buffer, pool, &meaning->captured);
        const size_t opened = member_open(buffer, "meaning");
        put_text(buffer, "name", meaning->name);
        if (meaning->kind == MEANING_VALUE)
            put_value(buffer, "value", meaning->value);
        else
            put_typed(buffer, meaning);
        put_names(buffer, "captured", pool, &meaning->captured);
        member_close(buffer, opened);
        pool_add(pool, meaning_share(meaning), 0);
    }
}

static void put_clause(Buffer *buffer, const char *name, Pool *pool, const Clause *clause)
{
    put_meanings(buffer, pool, &clause->captured);
    const size_t opened = member_open(buffer, name);
    const size_t statement = member_open(buffer, "statement");
    if (clause->word)
        buffer_append(buffer, clause->word, strlen(clause->word));
    append_source(buffer, clause->right ? "" : clause->word ? " " : "domain ", clause->left->place);
    if (clause->right)
        append_source(buffer, " = ", clause->right->place);
    if (clause->part)
        append_source(buffer, " on ", clause->part_place);
    member_close(buffer, statement);
    if (clause->part)
        put_text(buffer, "part", clause->part);
    put_whole(buffer, "used", clause->used);
    put_whole(buffer, "yields", clause->yields);
    put_whole(buffer, "follows", clause->follows);
    put_whole(buffer, "is_algebraic", clause->is_algebraic);
    put_names(buffer, "captured", pool, &clause->captured);
    member_close(buffer, opened);
}

static void put_mesh_file(Buffer *buffer, const MeshFile *file)
{
    const size_t opened = member_open(buffer, "mesh_file");
    put_text(buffer, "name", file->name);
    put_mesh(buffer, "mesh", file->mesh);
    member_close(buffer, opened);
}

void put_definitions(Buffer *buffer, const char *name, const Definitions *given)
{
    Pool pool = {0};
    const size_t opened = member_open(buffer, name);
    put_meanings(buffer, &pool, &given->names);
    put_names(buffer, "name", &pool, &given->names);
    put_whole(buffer, "element_degree", given->element_degree);
    put_whole(buffer, "element_is_chosen", given->element_is_chosen);
    if (given->domain.left)
        put_clause(buffer, "domain", &pool, &given->domain);
    if (given->mesh_file)
        put_mesh_file(buffer, given->mesh_file);
    for (int i = 0; i < given->equations.count; i++)
        put_clause(buffer, "equation", &pool, &given->equations.items[i]);
    for (int i = 0; i < given->conditions.count; i++)
        put_clause(buffer, "condition", &pool, &given->conditions.items[i]);
    for (int i = 0; i < given->declarations.count; i++)
        put_clause(buffer, "declaration", &pool, &given->declarations.items[i]);
    member_close(buffer, opened);
    pool_free(&pool);
}

/* Reading. */

typedef struct {
    Arena *arena;
    const Command *commands;
    const char *origin;
    Pool pool;
} Loader;

static Value read_value(Record record, Arena *arena, int depth);

static Value read_list(Record record, Arena *arena, int depth)
{
    int count = 0;
    for (Record rest = record, item; count <= MAX_EXPR_SIZE && record_next(&rest, "item", &item);)
        count++;
    if (!record_check(record, "value", depth <= MAX_CALL_DEPTH && count <= MAX_EXPR_SIZE))
        count = 0;
    Value *items = ARENA_NEW(arena, Value, count);
    Record rest = record, item;
    for (int i = 0; i < count && record_next(&rest, "item", &item); i++)
        items[i] = read_value(item, arena, depth + 1);
    Value list = value_list(items, count);
    list.lists_solutions = record_flag(record, "lists_solutions");
    return list;
}

static Value read_value(Record record, Arena *arena, int depth)
{
    Record saved;
    if (record_find(record, "string", &saved))
        return value_string(record_text(saved, arena));
    if (!record_find(record, "number", &saved))
        return read_list(record, arena, depth);
    const double number = record_real(saved);
    record_check(saved, "number", isfinite(number));
    return record_flag(record, "is_truth") ? value_truth(number != 0) : value_number(number);
}

/* The one statement that a member holds, or NULL. `folder` is where its files would be. */
static const Node *read_statement(const Loader *loader, Record saved, const char *folder)
{
    if (!record_check(saved, saved.name, saved.length <= MAX_SAVED_SOURCE))
        return NULL;
    Source *source =
        source_create(loader->arena, loader->origin, (const char *)saved.bytes, saved.length);
    source->folder = folder;
    Error error;
    const Node *script = parse_source(loader->arena, loader->commands, source, &error);
    if (!script)
        record_refuse(saved, "a stored %s cannot be read: %s", saved.name, error.message);
    return script && record_check(saved, saved.name, script->count == 1) ? script->items[0] : NULL;
}

/* Returns the greatest depth among them. */
static int read_names(const Loader *loader, Record record, const char *name, Names *names)
{
    int depth = 0;
    for (Record rest = record, saved; record_next(&rest, name, &saved);) {
        const int64_t position = record_whole(saved, 0, loader->pool.count - 1);
        if (record.reading->failed || !loader->pool.entries)
            break;
        const Entry *entry = &loader->pool.entries[position];
        names_set(names, meaning_share(entry->meaning));
        depth = entry->depth > depth ? entry->depth : depth;
    }
    return depth;
}

static Meaning *read_parameter(Record saved, const char *name)
{
    Arena arena = {0};
    const Value value = read_value(saved, &arena, 0);
    Meaning *meaning =
        record_check(saved, "value", value_fits(value)) ? meaning_of_value(name, value) : NULL;
    arena_free(&arena);
    return meaning;
}

static Meaning *read_argument(const Loader *loader, Record saved, const char *name,
                              const Names *captured)
{
    const Node *group = read_statement(loader, saved, "");
    return group && record_check(saved, "argument", group->kind == NODE_GROUP)
               ? meaning_of_expression(name, group->left, captured)
               : NULL;
}

static Meaning *read_definition(const Loader *loader, Record record, const char *name,
                                const Names *captured)
{
    Record saved;
    const char *folder =
        record_find(record, "folder", &saved) ? record_text(saved, loader->arena) : "";
    const Node *node = read_statement(loader, record_require(record, "definition"), folder);
    const bool valid = node && (node->kind == NODE_FORMULA || node->kind == NODE_PROCEDURE) &&
                       strcmp(node->text, name) == 0;
    return record_check(record, "definition", valid) ? meaning_of_definition(node, captured) : NULL;
}

static void read_meaning(Loader *loader, Record record)
{
    const char *name = record_text(record_require(record, "name"), loader->arena);
    Names captured = {0};
    const int depth = 1 + read_names(loader, record, "captured", &captured);
    record_check(record, "name", text_is_name(name));
    record_check(record, "captured", depth <= MAX_EXPR_DEPTH);
    Record saved;
    Meaning *meaning = NULL;
    if (record_find(record, "value", &saved))
        meaning = read_parameter(saved, name);
    else if (record_find(record, "argument", &saved))
        meaning = read_argument(loader, saved, name, &captured);
    else
        meaning = read_definition(loader, record, name, &captured);
    names_clear(&captured);
    if (meaning)
        pool_add(&loader->pool, meaning, depth);
}

static bool is_domain(const Node *statement)
{
    if (statement->kind != NODE_COMMAND || strcmp(statement->text, "domain") != 0 ||
        statement->count != 1)
        return false;
    const Node *shape = statement->items[0];
    return shape->kind < NODE_OPTION && (shape->kind != NODE_IN || shape->left->kind == NODE_NAME);
}

static void read_domain(const Loader *loader, Record record, Clause *domain)
{
    const Node *statement = read_statement(loader, record_require(record, "statement"), "");
    if (statement && record_check(record, "domain", is_domain(statement)))
        domain->left = statement->items[0];
    read_names(loader, record, "captured", &domain->captured);
}

static void read_declaration(const Loader *loader, Record record, Clauses *declarations)
{
    const Node *statement = read_statement(loader, record_require(record, "statement"), "");
    Error unfit;
    if (!statement ||
        !record_check(record, "declaration",
                      statement->kind == NODE_COMMAND && statement->count == 1 &&
                          declaration_check_form(statement->text, statement->items[0], &unfit)))
        return;
    Clause clause = {.left = statement->items[0], .word = statement->text};
    read_names(loader, record, "captured", &clause.captured);
    clauses_add(declarations, clause);
}

static MeshFile *read_mesh_file(const Loader *loader, Record record)
{
    const char *name = record_text(record_require(record, "name"), loader->arena);
    Mesh *mesh = record_mesh(record_require(record, "mesh"));
    return mesh ? mesh_file_create(name, mesh) : NULL;
}

static void read_equality(const Loader *loader, Record record, bool is_condition, Clauses *clauses)
{
    const Node *statement = read_statement(loader, record_require(record, "statement"), "");
    if (!statement || !record_check(record, record.name,
                                    statement->kind == NODE_EQUALITY && statement->count == 2))
        return;
    const Node *parts = statement->left;
    Clause clause = {.left = statement->items[0],
                     .right = statement->items[1],
                     .used = record_flag(record, "used"),
                     .yields = record_flag(record, "yields"),
                     .follows = record_flag(record, "follows"),
                     .is_algebraic = record_flag(record, "is_algebraic")};
    if (is_condition)
        clause.part_place = parts ? parts->items[0]->place : clause.left->place;
    if (parts && record_check(record, record.name, is_condition && parts->count == 1))
        clause.part = record_text(record_require(record, "part"), loader->arena);
    if (clause.part && parts->items[0]->kind == NODE_BINDING)
        clause.plane = parts->items[0];
    read_names(loader, record, "captured", &clause.captured);
    clauses_add(clauses, clause);
}

bool record_definitions(Record record, Arena *arena, const Command *commands, const char *origin,
                        Definitions *given)
{
    Loader loader = {.arena = arena, .commands = commands, .origin = origin};
    Record saved;
    for (Record rest = record; record_next(&rest, "meaning", &saved);)
        read_meaning(&loader, saved);
    read_names(&loader, record, "name", &given->names);
    given->element_degree =
        (int)record_whole(record_require(record, "element_degree"), 1, MAX_ELEMENT_DEGREE);
    given->element_is_chosen =
        given->element_degree > 1 || record_flag(record, "element_is_chosen");
    if (record_find(record, "domain", &saved))
        read_domain(&loader, saved, &given->domain);
    if (given->domain.left && record_find(record, "mesh_file", &saved))
        given->mesh_file = read_mesh_file(&loader, saved);
    for (Record rest = record; record_next(&rest, "equation", &saved);)
        read_equality(&loader, saved, false, &given->equations);
    for (Record rest = record; record_next(&rest, "condition", &saved);)
        read_equality(&loader, saved, true, &given->conditions);
    for (Record rest = record; record_next(&rest, "declaration", &saved);)
        read_declaration(&loader, saved, &given->declarations);
    pool_free(&loader.pool);
    return !record.reading->failed;
}
