/* Operations on values. `node` is the syntax of the whole operation, for places. */
#ifndef CBM_LANG_EVAL_ARITHMETIC_H
#define CBM_LANG_EVAL_ARITHMETIC_H

#include "lang/eval/evaluate.h"
#include "lang/workspace/coordinate_names.h"

/* A number or a function, as an expression. */
bool scalar_of(Evaluator *evaluator, const Node *node, Value value, const Expr **expr);
/* The reverse. A constant must be finite, and anything within the limits on size. */
bool settle(Evaluator *evaluator, const Node *node, const Expr *expr, Value *value);
bool settle_list(Evaluator *evaluator, const Node *node, Value list, Value *value);
bool refuse_size(Evaluator *evaluator, const Node *node);

/* Lists can be added to each other and scaled, as vectors are. */
bool combine(Evaluator *evaluator, const Node *node, NodeKind operation, Value left, Value right,
             Value *value);
bool negate(Evaluator *evaluator, const Node *node, Value operand, Value *value);
bool add_up(Evaluator *evaluator, const Node *node, Value list, Value *sum);
bool inner_product(Evaluator *evaluator, const Node *node, Value a, Value b, Value *value);
bool differentiate(Evaluator *evaluator, const Node *node, Value operand, Partials partials,
                   Value *value);
/* dn(operand), which only a problem can hold. */
bool differentiate_outward(Evaluator *evaluator, const Node *node, const Expr *operand,
                           Value *value);
/* Function number `function` of one value, or of two if it takes two. */
bool call_function(Evaluator *evaluator, const Node *node, int function, const Value *operands,
                   Value *value);

#endif
