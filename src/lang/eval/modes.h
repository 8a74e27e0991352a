/* The eigenvalues and eigenfunctions of a solution. */
#ifndef CBM_LANG_EVAL_MODES_H
#define CBM_LANG_EVAL_MODES_H

#include "lang/eval/evaluate.h"

bool eigenvalues_of(Evaluator *evaluator, const Node *call, Value *value);
bool mode_of(Evaluator *evaluator, const Node *call, Value *value);
/* It then solves no system. */
bool field_is_mode(const Evaluator *evaluator, Field field);

#endif
