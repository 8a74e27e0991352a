/* The table of solutions that `list` prints, grouped by symmetry class. */
#ifndef CBM_OUTPUT_TABLE_H
#define CBM_OUTPUT_TABLE_H

#include "method/study/study.h"

typedef enum {
    TABLE_FITTING, /* a row for each solution if they are few, and otherwise for each class */
    TABLE_BRIEF,   /* the same, but no more than a screenful */
    TABLE_CLASSES,
    TABLE_ALL
} TableStyle;

/* Appends a heading line and the rows. */
bool table_print(Text *text, const Study *study, TableStyle style, const Progress *progress,
                 Error *error);
/* One measure of one field, with rounding noise shown as zero. */
bool table_measure(const Study *study, const Solution *solution, int field, Measure measure,
                   double *result, Error *error);

#endif
