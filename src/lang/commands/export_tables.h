/* The tables that `export` writes. Their parts live as long as the call. */
#ifndef CBM_LANG_COMMANDS_EXPORT_TABLES_H
#define CBM_LANG_COMMANDS_EXPORT_TABLES_H

#include "files/tabular.h"
#include "lang/run/call.h"
#include "method/study/study.h"

/* Of a list of rows. A first row of text is the heading. */
bool table_of_rows(Call *call, const Node *operand, Value rows, Tabular *table);
/* A row for each chosen solution: the columns of `list` if they are wanted, and then the measures.
 */
typedef struct {
    const SolutionSet *chosen;
    bool has_usual, is_for_print;
    int measure_count;
    const Node **measures;
} TableRequest;
bool table_of_solutions(Call *call, const Study *study, const TableRequest *request,
                        Tabular *table);
Tabular table_of_events(Call *call, const Diagram *diagram);
/* A row for each point of the diagram, with the request's measures. */
bool table_of_branches(Call *call, const Study *study, const TableRequest *request, Tabular *table);

#endif
