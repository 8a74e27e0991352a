/* The words that could stand somewhere, for completion and for "did you mean". */
#ifndef CBM_LANG_VOCABULARY_H
#define CBM_LANG_VOCABULARY_H

#include "lang/commands.h"
#include "lang/workspace.h"

/* A zeroed vocabulary is empty and ready. It owns only the words in its arena. */
typedef struct {
    int count, capacity;
    const char **words;
    Arena arena;
} Vocabulary;

void vocabulary_add(Vocabulary *vocabulary, const char *word);
void vocabulary_free(Vocabulary *vocabulary);

void vocabulary_add_commands(Vocabulary *vocabulary);
void vocabulary_add_options(Vocabulary *vocabulary, const Command *command);
/* The words that a command takes in place of a value. */
void vocabulary_add_operands(Vocabulary *vocabulary, OperandKind kind);
/* Appends them, with commas. */
void vocabulary_print_operands(Text *text, OperandKind kind);
/* Parameters, formulas, procedures and unknowns. */
void vocabulary_add_own_names(Vocabulary *vocabulary, const Workspace *workspace);
void vocabulary_add_built_in_names(Vocabulary *vocabulary);
void vocabulary_add_parts(Vocabulary *vocabulary, const Workspace *workspace);

/* If the word to blame is a slip for one of these, begins the error's hint by asking so. Frees the
 * vocabulary and returns false. */
bool error_suggest(Error *error, Vocabulary *vocabulary);
bool error_suggest_operand(Error *error, OperandKind kind);
bool error_suggest_option(Error *error, const Command *command);
bool error_suggest_name(Error *error, const Workspace *workspace);
/* `workspace` may be NULL; with it, the word may also be a slip for a name. */
bool command_refuse_unknown(Place word, const Workspace *workspace, Error *error);

#endif
