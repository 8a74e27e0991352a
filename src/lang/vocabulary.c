#include "lang/vocabulary.h"

#include "base/memory.h"
#include "lang/builtins.h"
#include "lang/library.h"
#include "lang/survey.h"
#include "lang/topics.h"
#include "lang/words.h"
#include "mesh/shapes.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_WORD = 40 };

void vocabulary_add(Vocabulary *vocabulary, const char *word)
{
    GROW(const char *, vocabulary->words, vocabulary->count, vocabulary->capacity);
    vocabulary->words[vocabulary->count++] = word;
}

void vocabulary_free(Vocabulary *vocabulary)
{
    free((void *)vocabulary->words);
    arena_free(&vocabulary->arena);
    *vocabulary = (Vocabulary){0};
}

void vocabulary_add_commands(Vocabulary *vocabulary)
{
    for (const Command *command = commands; command->name; command++)
        vocabulary_add(vocabulary, command->name);
}

void vocabulary_add_options(Vocabulary *vocabulary, const Command *command)
{
    for (const Option *option = command->options; option && option->name; option++)
        vocabulary_add(vocabulary, option->name);
}

void vocabulary_add_operands(Vocabulary *vocabulary, OperandKind kind)
{
    switch (kind) {
    case OPERAND_VALUE:
        break;
    case OPERAND_SHAPE:
        for (const ShapeWord *shape = shape_words; shape->word; shape++)
            vocabulary_add(vocabulary, shape->word);
        break;
    case OPERAND_ELEMENT:
        vocabulary_add(vocabulary, "P1");
        vocabulary_add(vocabulary, "P2");
        break;
    case OPERAND_LIBRARY:
        for (const LibraryFile *file = library_files; file->name; file++)
            if (!strchr(file->name, '/'))
                vocabulary_add(vocabulary, file->name);
        break;
    case OPERAND_TOPIC:
        vocabulary_add_commands(vocabulary);
        for (const Topic *topic = topics; topic->name; topic++)
            vocabulary_add(vocabulary, topic->name);
        vocabulary_add_operands(vocabulary, OPERAND_LIBRARY);
        break;
    }
}

void vocabulary_print_operands(Text *text, OperandKind kind)
{
    Vocabulary vocabulary = {0};
    vocabulary_add_operands(&vocabulary, kind);
    for (int i = 0; i < vocabulary.count; i++)
        text_printf(text, "%s%s", i ? ", " : "", vocabulary.words[i]);
    vocabulary_free(&vocabulary);
}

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

/* As it must be typed: in quotes, unless it is a name. */
static void add_part(Vocabulary *vocabulary, const char *name)
{
    Text word = {0};
    text_printf(&word, text_is_name(name) ? "%s" : "\"%s\"", name);
    vocabulary_add(vocabulary, arena_string(&vocabulary->arena, text_string(&word)));
    text_free(&word);
}

/* With no sound domain yet, any side of a box may come to exist. */
void vocabulary_add_parts(Vocabulary *vocabulary, const Workspace *workspace)
{
    vocabulary_add(vocabulary, "boundary");
    Error ignored;
    Mesh *mesh = workspace->state.given.domain.left ? domain_preview(workspace, &ignored) : NULL;
    for (int side = 0; !mesh && side < 2 * MAX_DIMENSION; side++)
        vocabulary_add(vocabulary, box_side_name(side));
    for (int i = 0; mesh && i < mesh->part_count; i++)
        if (mesh->parts[i].patch_count > 0)
            add_part(vocabulary, mesh->parts[i].name);
    mesh_free(mesh);
}

/* Did you mean. */

static int least(int a, int b)
{
    return a < b ? a : b;
}

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* How many letters must be added, dropped, changed or swapped with a neighbour, case aside. */
static int edit_distance(Place typed, const char *b)
{
    const char *a = place_start(typed);
    const int rows = typed.end - typed.begin, columns = (int)strlen(b);
    if (rows > LONGEST_WORD || columns > LONGEST_WORD)
        return INT_MAX;
    int cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {0};
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            int best = i + j;
            if (i > 0 && j > 0)
                best = least(1 + least(cost[i - 1][j], cost[i][j - 1]),
                             cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                best = least(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    return cost[rows][columns];
}

static bool begins_with_word(Place typed, const char *word)
{
    const char *start = place_start(typed);
    const size_t length = strlen(word);
    return strncmp(start, word, length) == 0 && !isalnum((unsigned char)start[length]) &&
           start[length] != '_';
}

/* One slip in three letters is forgiven, and two at most; failing that, a word cut short. */
static const char *nearest_word(const Vocabulary *vocabulary, Place typed)
{
    const int length = typed.end - typed.begin;
    const char *nearest = NULL, *longer = NULL;
    int record = least(length / 3, 2) + 1;
    for (int i = 0; i < vocabulary->count; i++) {
        const char *word = vocabulary->words[i];
        if (begins_with_word(typed, word))
            return NULL;
        const int distance = edit_distance(typed, word);
        if (distance < record) {
            record = distance;
            nearest = word;
        }
        if (!longer && length >= 4 && strncmp(word, place_start(typed), (size_t)length) == 0)
            longer = word;
    }
    return nearest ? nearest : longer;
}

bool error_suggest(Error *error, Vocabulary *vocabulary)
{
    static const char question[] = "did you mean";
    const char *word = nearest_word(vocabulary, error->place);
    const Error plain = *error;
    /* A later suggestion comes from one who knows more of the context, and so replaces this. */
    const bool asked = strncmp(plain.hint, question, strlen(question)) == 0;
    if (word)
        error_hint(error, "%s '%s'?%s%s", question, word, asked ? "" : "\n",
                   plain.hint + (asked ? strcspn(plain.hint, "\n") : 0));
    vocabulary_free(vocabulary);
    return false;
}

bool error_suggest_operand(Error *error, OperandKind kind)
{
    Vocabulary vocabulary = {0};
    vocabulary_add_operands(&vocabulary, kind);
    return error_suggest(error, &vocabulary);
}

bool error_suggest_option(Error *error, const Command *command)
{
    Vocabulary vocabulary = {0};
    vocabulary_add_options(&vocabulary, command);
    return error_suggest(error, &vocabulary);
}

bool error_suggest_name(Error *error, const Workspace *workspace)
{
    Vocabulary vocabulary = {0};
    vocabulary_add_own_names(&vocabulary, workspace);
    vocabulary_add_built_in_names(&vocabulary);
    return error_suggest(error, &vocabulary);
}

bool command_refuse_unknown(Place word, const Workspace *workspace, Error *error)
{
    error_at(error, word, "unknown command '%.*s'", PLACE_TEXT(word));
    if (place_reads(word, "exit"))
        return error_hint(error, "did you mean 'quit'?");
    error_hint(error, "'help' lists the commands");
    Vocabulary vocabulary = {0};
    vocabulary_add_commands(&vocabulary);
    for (const Role *opener = openers; opener->word; opener++)
        vocabulary_add(&vocabulary, opener->word);
    if (workspace) {
        vocabulary_add_own_names(&vocabulary, workspace);
        vocabulary_add_built_in_names(&vocabulary);
    }
    return error_suggest(error, &vocabulary);
}
