/* A look inside the companion step, for teaching. */
#ifndef CBM_METHOD_INSPECT_H
#define CBM_METHOD_INSPECT_H

#include "method/study.h"

typedef enum { KEPT, REMOVED_BY_LOCALITY, REMOVED_BY_CONVERGENCE } Judgement;

/* The candidates that the filter has looked at, in the order of its walk. Those beyond its bound
 * are never made. With no filter so far, the first of them all. */
typedef struct {
    struct Candidates *walked;
    int count;
    int parent_count;
    Filter filter;
    FilterReport filtered;
} CandidateList;

typedef struct {
    int parent; /* from 1 */
    int far_roots;
    double locality, convergence, size; /* |F(v)| / |F(w)|, |F(v)| / h^2 and max |v| */
    Judgement judgement;
} CandidateFacts;

/* Fails, saying what to do, if the study has no candidates. */
bool study_list_candidates(const Study *study, const Progress *progress, CandidateList *list,
                           Error *error);
void candidate_list_free(CandidateList *list);
/* Positions count from 0. The caller frees the values, [field_count * node + field]. */
double *candidate_list_values(const CandidateList *list, int position);
CandidateFacts candidate_list_facts(const CandidateList *list, int position);
/* The interpolant that parent number `parent`, from 1, is. */
const Solution *candidate_list_parent(const CandidateList *list, int parent);

#endif
