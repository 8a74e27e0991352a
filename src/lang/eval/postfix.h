/* What follows an operand directly: brackets, a prime or an exponent.
 *
 * Only the value of `a` tells whether a(b) is a call, a value at a point or a product. If it is a
 * product, a prime or an exponent after it belongs to the last factor: p(1 - u)^2 is p*(1 - u)^2.
 */
#ifndef CBM_LANG_EVAL_POSTFIX_H
#define CBM_LANG_EVAL_POSTFIX_H

#include "lang/eval/evaluate.h"

/* lead*last, or `last` alone. */
typedef struct {
    bool has_lead;
    bool is_named; /* `last` is written like a function, as u, g' and dx(u) are */
    Value lead, last;
} Product;

bool evaluate_product(Evaluator *evaluator, const Node *node, Product *product);
bool evaluate_application(Evaluator *evaluator, const Node *node, Product *product);
bool evaluate_prime(Evaluator *evaluator, const Node *node, Product *product);
bool evaluate_power(Evaluator *evaluator, const Node *node, Product *product);
/* The right operand of a quotient or a power, where a product without a star is ambiguous. */
bool evaluate_unbroken(Evaluator *evaluator, const Node *operation, Value *value);

#endif
