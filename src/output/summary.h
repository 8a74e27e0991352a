/* What `solve` says when it has finished: the table, and how far to trust it. */
#ifndef CBM_OUTPUT_SUMMARY_H
#define CBM_OUTPUT_SUMMARY_H

#include "method/levels/verdict.h"
#include "output/console.h"
#include "output/proved.h"
#include "output/table.h"

typedef struct {
    Counts counts;
    const Verdict *verdict;
    Proved proved;
    SolutionTable table;
    bool is_unbounded, has_assumptions;
    bool has_translates; /* the families are of those, and not of rotations */
} Summary;

/* Without the table. */
void summary_print_verdict(Text *text, const Summary *summary);
/* A quiet console gets only the reasons for doubt, as warnings, and so needs no table. */
void summary_print(const Console *console, const Summary *summary);

#endif
