/* The one table of commands. The parser, the interpreter, completion and `help` all read it. */
#ifndef CBM_LANG_COMMANDS_H
#define CBM_LANG_COMMANDS_H

#include "base/error.h"

enum { MAX_OPTIONS = 16 };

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
    const char *help;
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

typedef struct {
    const char *name;
    CommandGroup group;
    const char *operands; /* how the arguments that are no options are written, or NULL */
    int least_operands, most_operands;
    OperandKind operand_kind;
    bool changes_study;    /* so `undo` takes it back; a change of definitions is noticed anyway */
    bool takes_bindings;   /* an operand may be NAME = EXPR */
    const Option *options; /* ended by a NULL name; or NULL */
    const char *help, *example;
    bool (*run)(struct Call *call, Error *error);
} Command;

/* Ended by a NULL name. */
extern const Command commands[];

/* What the word at a place names, or NULL. */
const Command *command_at(Place word);
const Option *command_option_at(const Command *command, Place word);

#endif
