/* A root b^p, with 0 < p < 1, has an infinite slope where b vanishes and no value beyond. Solutions
 * with a dead core stay just there, so the discrete equations have b (b^2 + d^2)^((p - 1)/2) in its
 * place. Here d is what b changes by as each field changes by its *width*, which is an input. */
#ifndef CBM_SYMBOLIC_SOFTEN_H
#define CBM_SYMBOLIC_SOFTEN_H

#include "symbolic/expr.h"

/* The widths follow the model's own inputs. */
enum { FIRST_WIDTH = MAX_INPUTS, INPUTS_WITH_WIDTHS = MAX_INPUTS + MAX_FIELDS };

/* Is it a root of something that the fields can bring to zero? Its base is then `left`. */
bool expr_is_root(const Expr *expr);
bool expr_has_root(const Expr *expr);
const Expr *expr_soften(Arena *arena, const Expr *expr);

#endif
