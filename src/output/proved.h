/* A theorem as a sentence for a paper. */
#ifndef CBM_OUTPUT_PROVED_H
#define CBM_OUTPUT_PROVED_H

#include "base/text.h"

#include <stdbool.h>

/* As much of one as holds of the present list. */
typedef struct {
    const char *problem; /* NULL if that is nothing */
    const char *field;   /* the first */
    int listed, proved;
    double radius; /* the largest */
    bool is_complete, is_recorded;
    double bound;
} Proved;

/* A number of one digit that is no smaller. */
double radius_rounded_up(double radius);
void proved_print(Text *text, const Proved *proved);

#endif
