/* How a command is written. The parser, the interpreter, completion and `help` all read one table
 * of these, which they are given as `commands`. A NULL name ends it. */
#ifndef CBM_LANG_SYNTAX_COMMAND_H
#define CBM_LANG_SYNTAX_COMMAND_H

#include "base/text.h"
#include "lang/syntax/tree.h"
#include "lang/syntax/vocabulary.h"

enum { MAX_OPTIONS = 40 };

typedef enum {
    OPTION_FLAG,     /* the word alone */
    OPTION_WHOLE,    /* a whole number from 0 to `most` */
    OPTION_POSITIVE, /* a number above 0 */
    OPTION_NUMBER,
    OPTION_TEXT,    /* a string */
    OPTION_FORMULA, /* left for the handler to evaluate */
} OptionKind;

typedef struct {
    const char *name;
    OptionKind kind;
    int most;
    const char *help; /* NULL if a topic of `help` explains it, and not its command */
    /* Its word is an option only where it could be no operand, and a user's name hides it. Any new
     * option of a command that takes expressions must yield, so that older scripts still run. */
    bool yields;
    bool repeats; /* it may be given again after each further operand */
} Option;

/* Which words an operand may be, besides an expression. */
typedef enum {
    OPERAND_VALUE,
    OPERAND_SHAPE,
    OPERAND_ELEMENT,
    OPERAND_LIBRARY,
    OPERAND_TOPIC
} OperandKind;

/* The rows in which `help` lists the commands. */
typedef enum {
    GROUP_PROBLEM,
    GROUP_SOLVING,
    GROUP_STEPS,
    GROUP_RESULTS,
    GROUP_FILES,
    GROUP_SCRIPTS,
    GROUP_PROMPT,
    GROUP_COUNT
} CommandGroup;

struct Call;

typedef struct Command {
    const char *name;
    CommandGroup group;
    const char *operands; /* how the arguments that are no options are written, or NULL */
    int least_operands, most_operands;
    OperandKind operand_kind;
    bool changes_study;  /* so `undo` takes it back; a change of definitions is noticed anyway */
    bool takes_bindings; /* an operand may be NAME = EXPR */
    bool yields;         /* alone, its word is a user's name if there is one; as any new one must */
    const Option *options; /* ended by a NULL name; or NULL */
    const char *help, *example;
    bool (*run)(struct Call *call, Error *error);
} Command;

/* What the word at a place names, or NULL. */
const Command *command_at(const Command *commands, Place word);
const Option *command_option_at(const Command *command, Place word);
/* Of a command statement, or of a command written as a call: print(1, 2). */
const Command *command_of(const Command *commands, const Node *statement);

/* Finds what is wrong with the form of such a statement, without running anything. */
bool command_check(const Command *command, const Node *statement, Error *error);
/* Appends how a command is written: `solve [level N, bound X]`. */
void command_print_usage(Text *text, const Command *command);

void vocabulary_add_commands(Vocabulary *vocabulary, const Command *commands);
void vocabulary_add_options(Vocabulary *vocabulary, const Command *command);
/* Returns false. */
bool error_suggest_option(Error *error, const Command *command);

#endif
