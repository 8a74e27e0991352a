/* Reads the arguments of any command, as its row in the table describes them. */
#ifndef CBM_LANG_RUN_CALL_H
#define CBM_LANG_RUN_CALL_H

#include "lang/eval/evaluate.h"
#include "lang/syntax/command.h"

/* What a handler gets. The options have been evaluated and checked; the operands are syntax. */
typedef struct Call {
    Workspace *workspace;
    const Command *command;
    const Node *statement;
    Evaluator evaluator;
    int operand_count;
    const Node **operands;
    const Node *options[MAX_OPTIONS]; /* in the table's order; NULL if not given */
    Value values[MAX_OPTIONS];
} Call;

/* Takes a command statement, or a command written as a call: print(1, 2). */
bool run_command(Workspace *workspace, const Node *statement, Error *error);

bool option_given(const Call *call, const char *name);
/* The expression after the option's name, or NULL. */
const Node *option_syntax(const Call *call, const char *name);
/* NULL if it was not given. */
const char *option_text(const Call *call, const char *name);
double option_number(const Call *call, const char *name, double otherwise);
#endif
