/* The built-in names, besides the usual functions of symbolic/expr.h. */
#ifndef CBM_LANG_EVAL_BUILTINS_H
#define CBM_LANG_EVAL_BUILTINS_H

#include "lang/eval/evaluate.h"

typedef struct {
    const char *name;
    int least, most; /* arguments; with none, the name stands alone */
    /* `node` is the call, whose items are not yet evaluated, or the name. */
    bool (*evaluate)(Evaluator *evaluator, const Node *node, Value *value);
} Builtin;

/* The built-in of that name, or NULL. */
const Builtin *builtin_find(const char *name);
/* Does it need no brackets here? */
bool builtin_stands_alone(const Evaluator *evaluator, const Builtin *builtin);

/* Is it like zeros(u), after which square brackets pick an item and no solution? */
bool calls_for_list(Evaluator *evaluator, const Node *node);
/* The solution that a call's first argument stands for, if it has eigenvalues; or NULL. */
Solution *dynamic_solution_argument(Evaluator *evaluator, const Node *call, const Study **study);
/* Counting from 0; NULL past the last. */
const char *builtin_name(int position);

#endif
