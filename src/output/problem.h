/* How a problem was understood. */
#ifndef CBM_OUTPUT_PROBLEM_H
#define CBM_OUTPUT_PROBLEM_H

#include "method/study/study.h"

/* Appends a line for each equation, expanded. */
void problem_print_equations(Text *text, const Model *model);
/* Appends a line for each unknown that has no condition on some part of the boundary. */
void problem_print_free_parts(Text *text, const Study *study);

#endif
