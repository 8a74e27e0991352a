/* Where a function is extreme or changes its sign, and its integral over the boundary. */
#ifndef CBM_LANG_EVAL_PLACES_H
#define CBM_LANG_EVAL_PLACES_H

#include "lang/eval/evaluate.h"

/* argmin or argmax */
bool extreme_place_of(Evaluator *evaluator, const Node *call, Value *value);
bool zeros_of(Evaluator *evaluator, const Node *call, Value *value);
/* The arguments after the first name parts. */
bool boundary_integral_of(Evaluator *evaluator, const Node *call, Value *value);

#endif
