/* The value of a function at a point, as in u[1](0.5), g(0, 1), or u'(0) in a condition. */
#ifndef CBM_LANG_EVAL_POINT_VALUE_H
#define CBM_LANG_EVAL_POINT_VALUE_H

#include "lang/eval/evaluate.h"

/* `point` has a constant for each item of `call`. */
bool value_at_point(Evaluator *evaluator, const Node *call, Value function, const Value *point,
                    Value *value);
/* 0 or 1 if it is that end of an interval, and unknown; otherwise -1. */
int end_of_extent(const Evaluator *evaluator, const Expr *position);

#endif
