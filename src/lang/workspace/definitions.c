#include "lang/workspace/definitions.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

void clauses_add(Clauses *clauses, Clause clause)
{
    GROW(Clause, clauses->items, clauses->count, clauses->capacity);
    clauses->items[clauses->count++] = clause;
}

void clauses_remove(Clauses *clauses, int position)
{
    names_clear(&clauses->items[position].captured);
    clauses->count--;
    for (int i = position; i < clauses->count; i++)
        clauses->items[i] = clauses->items[i + 1];
}

static Clause clause_copy(const Clause *clause)
{
    Clause copy = *clause;
    copy.captured = names_copy(&clause->captured);
    return copy;
}

static Clauses clauses_copy(const Clauses *clauses)
{
    Clauses copy = {0};
    for (int i = 0; i < clauses->count; i++)
        clauses_add(&copy, clause_copy(&clauses->items[i]));
    return copy;
}

static void clauses_clear(Clauses *clauses)
{
    while (clauses->count > 0)
        clauses_remove(clauses, clauses->count - 1);
    free(clauses->items);
}

Place clause_place(const Clause *clause)
{
    return place_union(clause->left->place, clause->right->place);
}

static void append_place(Text *text, const char *lead, Place place)
{
    text_append(text, lead);
    text_append_bytes(text, place_start(place), (size_t)(place.end - place.begin));
}

void clause_print(Text *text, const Clause *clause)
{
    if (!clause->right)
        text_printf(text, "%s ", clause->word ? clause->word : "domain");
    append_place(text, "", clause->left->place);
    if (clause->right)
        append_place(text, " = ", clause->right->place);
    if (clause->part && *place_start(clause->part_place) == '"')
        append_place(text, " on ", clause->part_place);
    else if (clause->part)
        text_printf(text, " on %s", clause->part);
}

Definitions definitions_empty(void)
{
    return (Definitions){.element_degree = 1};
}

Definitions definitions_copy(const Definitions *definitions)
{
    return (Definitions){.names = names_copy(&definitions->names),
                         .domain = clause_copy(&definitions->domain),
                         .mesh_file = mesh_file_share(definitions->mesh_file),
                         .element_degree = definitions->element_degree,
                         .element_is_chosen = definitions->element_is_chosen,
                         .equations = clauses_copy(&definitions->equations),
                         .conditions = clauses_copy(&definitions->conditions),
                         .declarations = clauses_copy(&definitions->declarations)};
}

void definitions_clear_problem(Definitions *definitions)
{
    const Names names = definitions->names;
    names_clear(&definitions->domain.captured);
    mesh_file_release(definitions->mesh_file);
    clauses_clear(&definitions->equations);
    clauses_clear(&definitions->conditions);
    clauses_clear(&definitions->declarations);
    *definitions = definitions_empty();
    definitions->names = names;
}

void definitions_clear(Definitions *definitions)
{
    definitions_clear_problem(definitions);
    names_clear(&definitions->names);
}

bool definitions_fix_dimension(const Definitions *definitions)
{
    return definitions->domain.left || definitions->equations.count > 0;
}

bool clause_declares(const Clause *clause, const char *word)
{
    return strcmp(clause->word, word) == 0;
}

int definitions_find_number(const Definitions *definitions, const char *name)
{
    const Clauses *declarations = &definitions->declarations;
    for (int i = 0, position = 0; i < declarations->count; i++) {
        if (!clause_declares(&declarations->items[i], "unknown"))
            continue;
        if (node_is_name(declarations->items[i].left, name))
            return position;
        position++;
    }
    return -1;
}
