/* The value of a function at a point, as in u[1](0.5), g(0, 1), or u'(0) in a condition. */
#ifndef CBM_LANG_EVAL_POINT_VALUE_H
#define CBM_LANG_EVAL_POINT_VALUE_H

#include "lang/eval/evaluate.h"

/* `point` has a constant for each item of `call`. */
bool value_at_point(Evaluator *evaluator, const Node *call, Value function, const Value *point,
                    Value *value);

#endif
