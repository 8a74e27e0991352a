/* The work behind a solution, a new node and a candidate, set out for a class. */
#ifndef CBM_OUTPUT_EXPLAIN_H
#define CBM_OUTPUT_EXPLAIN_H

#include "method/study/inspect.h"

/* Its ancestry across the levels, and its last Newton run. */
void explain_solution(Text *text, const Study *study, const Solution *solution);
/* The local polynomial, its companion matrix and the eigenvalues. Numbers count from 1. */
void explain_node(Text *text, const Study *study, const CandidateList *list, int parent, int node);
/* Its three filter values, and its fate. */
bool explain_candidate(Text *text, const Study *study, const CandidateList *list, int number,
                       const Progress *progress, Error *error);
/* The same in brief for the first candidates, or for `all`. */
bool explain_candidate_list(Text *text, const Study *study, bool all, const Progress *progress,
                            Error *error);

#endif
