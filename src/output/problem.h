/* How a problem was understood. */
#ifndef CBM_OUTPUT_PROBLEM_H
#define CBM_OUTPUT_PROBLEM_H

#include "base/text.h"
#include "model/model.h"

enum { MOST_PARTS_LISTED = 8 };

/* Where an unknown has no condition. */
typedef struct {
    const char *field;
    int count;
    const char *names[MOST_PARTS_LISTED];
    bool has_more; /* of the boundary, beyond these parts */
} FreeParts;

/* Appends a line for each equation, expanded. */
void problem_print_equations(Text *text, const Model *model);
/* Appends a line, unless there are none. */
void problem_print_free_parts(Text *text, const FreeParts *parts);

#endif
