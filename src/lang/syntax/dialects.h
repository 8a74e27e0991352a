/* Spellings from textbooks, MATLAB, NumPy, SymPy and Mathematica: du/dx, diff(u, x, 2), Sin[x].
 *
 * Each could also be made of the user's own names, which are not known yet. So the node stays as
 * it is, and gets a translation beside it. */
#ifndef CBM_LANG_SYNTAX_DIALECTS_H
#define CBM_LANG_SYNTAX_DIALECTS_H

#include "lang/syntax/tree.h"

/* Each returns the node that it is given. */
Node *dialect_call(Builder *builder, Node *call);
Node *dialect_index(Builder *builder, Node *index);
Node *dialect_quotient(Builder *builder, Node *quotient);
/* Refuses a chain of powers with a .^ in it, which MATLAB groups the other way. */
Node *dialect_power(Builder *builder, Node *power, Place sign);

/* The built-in name that a foreign one stands for, or NULL. */
const char *dialect_function(const char *name);
/* The t of the dt that du/dt is translated to; of other names, NULL. */
const char *dialect_variable(const Node *name);
/* Of such a name, if its variable is no coordinate. Returns false. */
bool dialect_refuse_variable(const Node *name, Error *error);
/* Adds the cure to an error about the count of arguments, as in Log[2, 8]. Returns false. */
bool dialect_explain_arguments(const Node *call, Error *error);
/* The name in u[a] or u''[a]; of any other node, NULL. */
const Node *dialect_indexed_name(const Node *node);
/* Of such a node, if it is Mathematica's way to write an argument. Returns false. */
bool dialect_refuse_square_brackets(const Node *index, Error *error);
/* integral(f on left, top) is integral(f, left, top). */
Node *dialect_integral(Builder *builder, Place place, const Node *callee, const Node *integrand,
                       const Node *parts);

#endif
