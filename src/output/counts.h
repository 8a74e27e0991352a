/* The size of a study on its present level. */
#ifndef CBM_OUTPUT_COUNTS_H
#define CBM_OUTPUT_COUNTS_H

typedef struct {
    int level, nodes, unknowns;
    int solutions, guesses;
} Counts;

#endif
