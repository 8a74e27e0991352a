/* f'(u): the derivative of a formula by its one argument. */
#ifndef CBM_LANG_EVAL_FORMULA_SLOPE_H
#define CBM_LANG_EVAL_FORMULA_SLOPE_H

#include "lang/eval/evaluate.h"

/* The formula of a call like f'(u) or f''(2); otherwise NULL. */
const Meaning *primed_formula(Evaluator *evaluator, const Node *call);
bool formula_slope(Evaluator *evaluator, const Node *call, const Meaning *formula, Value *value);
/* For a formula that measures its argument. Returns false. */
bool refuse_formula_slope(Evaluator *evaluator, const Node *user);

#endif
