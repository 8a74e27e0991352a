/* From the syntax of a shape, such as disk(2) or [0, 1] x [0, L], to a Domain. */
#ifndef CBM_LANG_EVAL_SHAPE_H
#define CBM_LANG_EVAL_SHAPE_H

#include "lang/eval/evaluate.h"

/* Replaces `domain` by that at the present values of its parameters; if none was given, by the
 * default one. It must be freed after a failure too. */
bool domain_evaluate(Workspace *workspace, Domain *domain, Error *error);
/* The mesh of that domain. */
Mesh *domain_preview(const Workspace *workspace, Error *error);

/* Is the expression like square, disk(2) or [0, 1]x[0, 1], which are domains and no values? */
bool domain_is_written_in(const Workspace *workspace, const Node *expression);
/* Is it, or does it begin with, a word such as square or disk? */
bool shape_has_word(const Node *shape);
/* Of intervals: with x, or with the star that × is outside the command. */
bool shape_is_product(const Node *shape);
/* Fails, and lists the forms of a domain. */
bool shape_refuse(const Node *shape, Error *error);
void vocabulary_add_shapes(Vocabulary *vocabulary);
/* Sets the extent of an evaluator for a problem, if the domain is a box or a disk. */
bool domain_read_extent(Evaluator *evaluator);

#endif
