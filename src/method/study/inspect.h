/* A look inside the companion step, for teaching. */
#ifndef CBM_METHOD_STUDY_INSPECT_H
#define CBM_METHOD_STUDY_INSPECT_H

#include "method/study/study.h"
#include "operator/node_polynomial.h"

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

/* The study's candidates; or those that its last Newton step used; or those that its parents would
 * have. Fails, saying what to do, if there are none of these. */
bool study_list_candidates(const Study *study, const Progress *progress, CandidateList *list,
                           Error *error);
void candidate_list_free(CandidateList *list);
/* Positions count from 0. The caller frees the values, [field_count * node + field]. */
double *candidate_list_values(const CandidateList *list, int position);
CandidateFacts candidate_list_facts(const CandidateList *list, int position);
/* The interpolant that parent number `parent`, from 1, is. */
const Solution *candidate_list_parent(const CandidateList *list, int parent);

/* Where Newton's method goes from a candidate. */
typedef struct {
    Fate fate;
    int iterations;
    float steps[RECORDED_STEPS];
    int number;  /* of the study's solution that it reaches, or 0 */
    int novelty; /* otherwise, it reaches the first, second, ... solution that the study lacks */
    double size;
} CandidateFate;

/* Runs from `count` candidates in order, whatever the filter made of them. */
bool candidate_list_fates(const Study *study, const CandidateList *list, const int *positions,
                          int count, const Progress *progress, CandidateFate *fates, Error *error);

typedef struct {
    const double *point;
    const double *held; /* the parent's values there */
    int polynomial_count;
    NodePolynomial polynomials[MAX_FIELDS];
    int choice_count;
    const double *choices; /* [field_count * choice + field], the nearest first */
} NodeFacts;

int candidate_list_new_nodes(const CandidateList *list);
/* Parents and new nodes count from 1. */
void candidate_list_node(const CandidateList *list, int parent, int node, NodeFacts *facts);

#endif
