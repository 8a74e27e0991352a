/* Operands that several commands take: solutions, and formulas for the unknowns. */
#ifndef CBM_LANG_RUN_OPERANDS_H
#define CBM_LANG_RUN_OPERANDS_H

#include "lang/run/call.h"

/* For each solution, whether the operands choose it, by number or by a condition; or NULL on
 * failure. Operands of the form NAME = EXPR are passed over. The array lives as long as the call.
 */
const bool *choose_solutions(Call *call, const Study *study);

/* Reads `u = EXPR`, or a bare EXPR if there is one unknown, into that unknown's place. */
bool read_field_formula(Call *call, const Node *operand, const Expr **formulas);
/* Makes a bare u the field of that solution, or of none. */
void set_subject(Evaluator *evaluator, const Solution *solution, const Node *user);
/* Of the function just evaluated: does it differ between solutions, if only by its domain? */
bool depends_on_subject(const Evaluator *evaluator, Value function, const Study *study);
bool formula_quantity(Evaluator *evaluator, const Node *formula, const Solution *subject,
                      Quantity *quantity);
bool formula_at_nodes(Workspace *workspace, const Node *formula, const Solution *subject,
                      double *values, Error *error);
/* As it was typed. */
const char *operand_text(Arena *arena, const Node *operand);

#endif
