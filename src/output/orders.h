/* The table that `convergence` prints. */
#ifndef CBM_OUTPUT_ORDERS_H
#define CBM_OUTPUT_ORDERS_H

#include "base/limits.h"
#include "base/text.h"

typedef struct {
    double size;
    bool has_order; /* not on the first row, nor where the size is lost in noise */
    double order;
} NormOnLevel;

typedef struct {
    int level, nodes;
    int adapted_degree; /* 0 on a uniform level */
    bool refines;       /* the mesh of the level below */
    double longest_edge;
    NormOnLevel l2, h1;
} OrderRow;

typedef struct {
    int number, level; /* of the solution */
    int degree;        /* of the elements */
    bool has_exact;    /* the norms are of its error, and not of u_h - u_H */
    int row_count;
    OrderRow rows[MAX_LEVEL + 1];
} OrderTable;

void orders_print(Text *text, const OrderTable *table);

#endif
