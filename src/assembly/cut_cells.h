/* Rules for the cells within which an integrand jumps. */
#ifndef CBM_ASSEMBLY_CUT_CELLS_H
#define CBM_ASSEMBLY_CUT_CELLS_H

#include "assembly/gauge.h"

typedef struct {
    Arena arena;
    Quantity switches; /* constant wherever the integrand is smooth */
    bool *is_cut;      /* for each cell; NULL if there is none, or they are too many to matter */
} CutCells;

CutCells cut_cells_find(const Quantity *quantity);
void cut_cells_free(CutCells *cuts);
/* Of that degree along each of some rays from a vertex, piece by piece between the jumps. */
Quadrature cut_cell_rule(const CutCells *cuts, int cell, int degree);

#endif
