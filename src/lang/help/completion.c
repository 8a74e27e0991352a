#include "lang/help/completion.h"

#include "grammar/parser.h"
#include "lang/eval/known_names.h"
#include "lang/help/operand_words.h"
#include "lang/parse/parse.h"
#include "lang/parse/word_roles.h"
#include "lang/problem/boundary_parts.h"

#include <string.h>

/* Is this where an argument of the command begins? */
static bool starts_argument(const Prospect *prospect)
{
    return prospect->command && (prospect->previous == TOKEN_COMMAND || prospect->previous == ',');
}

static bool takes_option(const Prospect *prospect)
{
    return prospect->command && prospect->command->options && prospect->allows[TOKEN_OPTION] &&
           (!prospect->option || prospect->option->kind == OPTION_FLAG);
}

static bool takes_value(const Prospect *prospect)
{
    if (starts_argument(prospect))
        return prospect->command->most_operands > 0 &&
               prospect->command->operand_kind == OPERAND_VALUE;
    return prospect->allows[TOKEN_NUMBER] &&
           !(prospect->option && prospect->option->kind == OPTION_FLAG);
}

/* Only after `on` does the grammar take a string but no number. */
static bool takes_part(const Prospect *prospect)
{
    return prospect->allows[TOKEN_STRING] && !prospect->allows[TOKEN_NUMBER];
}

static void add_roles(Vocabulary *keywords, const Role *roles, const Prospect *prospect)
{
    for (; roles->word; roles++)
        if (prospect->allows[roles->kind])
            vocabulary_add(keywords, roles->word);
}

static void add_keywords(Vocabulary *keywords, const Command *commands, const Prospect *prospect)
{
    if (prospect->allows[TOKEN_COMMAND])
        vocabulary_add_commands(keywords, commands);
    if (prospect->allows[TOKEN_ELSE])
        vocabulary_add(keywords, "else");
    add_roles(keywords, openers, prospect);
    if (takes_option(prospect))
        vocabulary_add_options(keywords, prospect->command);
    else
        add_roles(keywords, infixes, prospect);
}

static void keep_matches(Vocabulary *vocabulary, const char *stem)
{
    int kept = 0;
    for (int i = 0; i < vocabulary->count; i++)
        if (strncmp(vocabulary->words[i], stem, strlen(stem)) == 0)
            vocabulary->words[kept++] = vocabulary->words[i];
    vocabulary->count = kept;
}

Completions completions_find(const Workspace *workspace, const char *before, const char *stem)
{
    const Command *commands = workspace->language->commands;
    const Prospect prospect = parse_prospect(commands, before);
    Completions found = {0};
    add_keywords(&found.keywords, commands, &prospect);
    keep_matches(&found.keywords, stem);
    /* Built-in names and further factors are so many that they give way to any keyword. */
    const bool open = found.keywords.count == 0;
    const bool takes_factor = open && *stem && prospect.allows[TOKEN_JUXTAPOSED];
    if (takes_value(&prospect) || takes_factor) {
        vocabulary_add_own_names(&found.names, workspace);
        if (open)
            vocabulary_add_built_in_names(&found.names);
    } else if (takes_part(&prospect)) {
        vocabulary_add_parts(&found.names, workspace);
    } else if (starts_argument(&prospect)) {
        vocabulary_add_operands(&found.names, commands, prospect.command->operand_kind);
    }
    keep_matches(&found.names, stem);
    return found;
}

void completions_free(Completions *completions)
{
    vocabulary_free(&completions->keywords);
    vocabulary_free(&completions->names);
}
