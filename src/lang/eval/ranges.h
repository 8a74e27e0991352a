/* Lists of evenly spaced numbers. */
#ifndef CBM_LANG_EVAL_RANGES_H
#define CBM_LANG_EVAL_RANGES_H

#include "lang/eval/evaluate.h"

/* 1..7, and 0..1 step 0.1 */
bool evaluate_range(Evaluator *evaluator, const Node *node, Value *value);
/* Of a range with no step. */
bool range_ends(Evaluator *evaluator, const Node *node, double *first, double *last);
bool linspace_of(Evaluator *evaluator, const Node *call, Value *value);

#endif
