/* Replaces parts of an expression. */
#ifndef CBM_SYMBOLIC_REWRITE_H
#define CBM_SYMBOLIC_REWRITE_H

#include "symbolic/expr.h"

/* What is to stand for `expr`, or NULL to look at its operands. */
typedef const Expr *Replacement(Arena *arena, const Expr *expr, void *context);

const Expr *expr_rewrite(Arena *arena, const Expr *expr, Replacement *replace, void *context);

#endif
