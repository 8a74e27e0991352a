/* What `show` tells about one solution. */
#ifndef CBM_OUTPUT_SHOW_H
#define CBM_OUTPUT_SHOW_H

#include "assembly/measure.h"
#include "base/text.h"
#include "method/solutions/reports.h"
#include "method/solutions/solution.h"

enum { MEASURE_COUNT = MEASURE_H1_NORM + 1 };

typedef struct {
    const Solution *solution; /* with its index, if that can be had */
    int level;
    int field_count, number_count;
    const char *const *field_names;
    double measures[MAX_FIELDS][MEASURE_COUNT];
    Spectrum spectrum;
    double energy; /* NAN if there is none */
    int image_count;
    int *images; /* the numbers of the others in its class */
} SolutionDetails;

void show_print(Text *text, const SolutionDetails *details);

#endif
