/* The work behind a solution, a new node and a candidate, set out for a class. */
#ifndef CBM_OUTPUT_EXPLAIN_H
#define CBM_OUTPUT_EXPLAIN_H

#include "method/study/inspect.h"

/* Nodes, parents and candidates are numbered from 1. */
typedef struct {
    const Problem *problem;
    int node, node_count; /* among the new ones */
    int parent, parent_count;
    double bound;
    NodeFacts facts;
} NodeDetails;

typedef struct {
    int number;
    CandidateFacts facts;
    CandidateFate fate; /* in a table, only of one that was kept */
} CandidateRow;

typedef struct {
    int row_count;
    CandidateRow *rows;
    int left_out;        /* though the filter has looked at them */
    double beyond_bound; /* how many were never made */
    double bound;
} CandidateTable;

/* Its ancestry across the levels, and its last Newton run. `degree` is that of the elements. */
void explain_solution(Text *text, const Solution *solution, int degree, int adapted_level);
/* The local polynomial, its companion matrix and the eigenvalues. */
void explain_node(Text *text, const NodeDetails *details);
/* Its three filter values, and its fate. */
void explain_candidate(Text *text, const CandidateRow *candidate, const Filter *filter);
/* The same in brief. */
void explain_candidate_table(Text *text, const CandidateTable *table);

#endif
