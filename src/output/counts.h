/* The size of a study on its present level. */
#ifndef CBM_OUTPUT_COUNTS_H
#define CBM_OUTPUT_COUNTS_H

typedef struct {
    int level, nodes, unknowns;
    int solutions, guesses;
    int adapted_cells, degree; /* the first is 0 on a uniform level */
} Counts;

#endif
