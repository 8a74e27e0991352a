/* Brackets after a name that takes no arguments: a formula's own variables, or else a factor. */
#ifndef CBM_LANG_EVAL_IMPLICIT_PRODUCTS_H
#define CBM_LANG_EVAL_IMPLICIT_PRODUCTS_H

#include "lang/eval/evaluate.h"

/* Is it like f(u) after def f = u - u^3? `formula` and `items` are the values of the call's parts.
 */
bool lists_own_variables(const Node *call, Value formula, const Value *items);
/* Of name(factor), which is a product: warns if the factor looks like an argument. */
void question_product(Evaluator *evaluator, const Node *call, Value named, Value factor);
/* Of any NODE_MULTIPLY: warns if it is like u^2(x) or e^2u. */
void question_power_product(Evaluator *evaluator, const Node *product);

#endif
