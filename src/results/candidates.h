/* What the companion step made of its nodes, and where Newton's method goes from its candidates. */
#ifndef CBM_RESULTS_CANDIDATES_H
#define CBM_RESULTS_CANDIDATES_H

#include "output/explain.h"

/* Numbers count from 1. The caller frees the details, which last no longer than the list. */
NodeDetails *gather_node(const Study *study, const CandidateList *list, int parent, int node);
/* With its fate, whatever the filter made of it. */
bool gather_candidate(const Study *study, const CandidateList *list, int number,
                      const Progress *progress, CandidateRow *candidate, Error *error);
/* Of the first candidates, or of `all`. The table must be freed even if this fails. */
bool gather_candidate_table(const Study *study, bool all, const Progress *progress,
                            CandidateTable *table, Error *error);
void candidate_table_free(CandidateTable *table);

#endif
