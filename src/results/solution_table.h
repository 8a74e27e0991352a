/* The rows of the table of solutions. */
#ifndef CBM_RESULTS_SOLUTION_TABLE_H
#define CBM_RESULTS_SOLUTION_TABLE_H

#include "method/study/study.h"
#include "output/table.h"

typedef enum {
    TABLE_FITTING, /* a row for each solution if they are few, and otherwise for each class */
    TABLE_BRIEF,   /* the same, but no more than a screenful */
    TABLE_CLASSES,
    TABLE_ALL
} TableStyle;

/* Only the solutions that get a row are measured. The table must be freed even if this fails. */
bool gather_table(const Study *study, TableStyle style, const Progress *progress,
                  SolutionTable *table, Error *error);
void solution_table_free(SolutionTable *table);

#endif
