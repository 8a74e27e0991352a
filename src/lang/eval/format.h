/* format("%.3f", x): values as text, with the conversions of C. */
#ifndef CBM_LANG_EVAL_FORMAT_H
#define CBM_LANG_EVAL_FORMAT_H

#include "lang/eval/evaluate.h"

bool format_of(Evaluator *evaluator, const Node *call, Value *value);

#endif
