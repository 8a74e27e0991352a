#include "lang/eval/known_names.h"

#include "lang/eval/builtins.h"
#include "lang/workspace/unknowns.h"

static void add_names(Vocabulary *vocabulary, const Names *names)
{
    for (int i = 0; i < names->count; i++)
        vocabulary_add(vocabulary, names->items[i]->name);
}

void vocabulary_add_own_names(Vocabulary *vocabulary, const Workspace *workspace)
{
    add_names(vocabulary, &workspace->locals);
    add_names(vocabulary, &workspace->counters);
    add_names(vocabulary, &workspace->state.given.names);
    const Survey survey = survey_equations(&workspace->state.given);
    for (int i = 0; i < survey.count; i++)
        vocabulary_add(vocabulary, survey.unknowns[i].name);
}

void vocabulary_add_built_in_names(Vocabulary *vocabulary)
{
    vocabulary_add(vocabulary, "pi");
    for (int i = 0; i < function_count(); i++)
        vocabulary_add(vocabulary, function_name(i));
    for (int i = 0; builtin_name(i); i++)
        vocabulary_add(vocabulary, builtin_name(i));
}

bool error_suggest_name(Error *error, const Workspace *workspace)
{
    Vocabulary vocabulary = {0};
    vocabulary_add_own_names(&vocabulary, workspace);
    vocabulary_add_built_in_names(&vocabulary);
    return error_suggest(error, &vocabulary);
}
