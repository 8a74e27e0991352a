/* The table of solutions that `list` prints. */
#ifndef CBM_OUTPUT_TABLE_H
#define CBM_OUTPUT_TABLE_H

#include "method/study.h"

/* Appends a heading line, and a row for each field of each solution. */
bool table_print(Text *text, const Study *study, Error *error);
/* Appends a column for each of these measures of one field. */
bool table_print_measures(Text *text, const Study *study, const Solution *solution, int field,
                          const Measure *measures, int count, Error *error);
/* Appends their titles. */
void table_print_titles(Text *text, const Measure *measures, int count);

#endif
