/* The table of solutions that `list` prints, grouped by symmetry class. */
#ifndef CBM_OUTPUT_TABLE_H
#define CBM_OUTPUT_TABLE_H

#include "base/text.h"
#include "method/solutions/solution.h"
#include "output/counts.h"

typedef struct {
    double min, max, norm;
} FieldMeasures;

/* A solution, or a whole class as its first solution. */
typedef struct {
    int number;
    int first;        /* the number of the first in its class */
    int images, last; /* how many others the row stands for, and the highest number among all */
    int index;
    FieldMeasures fields[MAX_FIELDS];
    double numbers[MAX_UNKNOWNS];
    double energy; /* NAN if there is none */
    double error, error_at_extremes;
    double radius; /* the largest that is proved, if all that it stands for are; otherwise NAN */
    Status status;
} SolutionRow;

typedef struct {
    Counts counts;
    int class_count, classes_left_out;
    int field_count, number_count;
    const char *const *field_names; /* and then those of the numbers */
    bool has_index, has_energy;
    bool has_proofs, is_recorded; /* the radius then stands in place of the error */
    int row_count;
    SolutionRow *rows;
} SolutionTable;

/* With only the digits that its error supports. */
SolutionRow table_rounded_row(const SolutionTable *table, int position);
/* Appends a heading line and the rows. */
void table_print(Text *text, const SolutionTable *table);

#endif
