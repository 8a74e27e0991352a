/* Operands that several commands take: solutions, and formulas for the unknowns. */
#ifndef CBM_LANG_COMMANDS_OPERANDS_H
#define CBM_LANG_COMMANDS_OPERANDS_H

#include "lang/run/call.h"

/* For each solution, whether the operands choose it, by number or by a condition; or NULL on
 * failure. Operands of the form NAME = EXPR are passed over. The array lives as long as the call.
 */
const bool *choose_solutions(Call *call, const Study *study);

/* Reads `u = EXPR`, or a bare EXPR if there is one unknown, into that unknown's place. */
bool read_field_formula(Call *call, const Node *operand, const Expr **formulas);

#endif
