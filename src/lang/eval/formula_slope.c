/* The formula gets an input for its argument, is differentiated by that, and then gets the true
 * argument. */
#include "lang/eval/formula_slope.h"

#include "lang/eval/arithmetic.h"
#include "lang/eval/resolve.h"
#include "symbolic/rewrite.h"

#include <math.h>

const Meaning *primed_formula(Evaluator *evaluator, const Node *call)
{
    const Node *name = node_unprimed(call->left);
    Referent referent;
    const bool is_formula =
        name != call->left && name->kind == NODE_NAME && resolve(evaluator, name, &referent) &&
        referent.kind == REFERS_TO_MEANING && referent.meaning->kind == MEANING_FORMULA;
    return is_formula && referent.meaning->argument_count > 0 ? referent.meaning : NULL;
}

bool refuse_formula_slope(Evaluator *evaluator, const Node *user)
{
    return error_at(evaluator->error, user->place,
                    "a formula that holds an integral, an extreme or a value at a point has no "
                    "derivative here");
}

typedef struct {
    int input;
    const Expr *argument;
} Binding;

static const Expr *bind_input(Arena *arena, const Expr *expr, void *context)
{
    (void)arena;
    const Binding *binding = context;
    return expr->kind == EXPR_PARAMETER && expr->varies && expr->index == binding->input
               ? binding->argument
               : NULL;
}

bool formula_slope(Evaluator *evaluator, const Node *call, const Meaning *formula, Value *value)
{
    if (formula->argument_count != 1)
        return error_at(evaluator->error, call->left->place,
                        "a prime needs a formula of one argument, and '%s' has %d", formula->name,
                        formula->argument_count);
    Arena *arena = &evaluator->arena;
    Binding binding = {.input = MAX_INPUTS + evaluator->calls};
    Value argument;
    /* A plain call first, which refuses a comparison of what is no number. */
    if (!meaning_accepts(formula, call, evaluator->error) ||
        !evaluate(evaluator, call->items[0], &argument) ||
        !scalar_of(evaluator, call->items[0], argument, &binding.argument) ||
        !substitute_formula(evaluator, call, formula, &argument, value))
        return false;
    const double present = binding.argument->uses ? NAN : expr_evaluate(binding.argument, NULL);
    const Value input =
        value_function(expr_input(arena, formula->arguments[0]->text, binding.input, present));
    const Expr *slope = NULL;
    if (!substitute_formula(evaluator, call, formula, &input, value) ||
        !scalar_of(evaluator, call, *value, &slope))
        return false;
    if (slope->uses & USES_NONLOCAL)
        return refuse_formula_slope(evaluator, call);
    for (const Node *prime = call->left; prime->kind == NODE_PRIME && !expr_too_large(slope);
         prime = prime->left)
        slope = expr_input_derivative(arena, slope, binding.input);
    return expr_too_large(slope)
               ? refuse_size(evaluator, call)
               : settle(evaluator, call, expr_rewrite(arena, slope, bind_input, &binding), value);
}
