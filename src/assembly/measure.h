/* Values, extremes, norms and integrals of expressions in finite element functions. */
#ifndef CBM_ASSEMBLY_MEASURE_H
#define CBM_ASSEMBLY_MEASURE_H

#include "assembly/system.h"
#include "model/stretching.h"

/* An expression whose EXPR_FIELD number i stands for fields[i]. */
typedef struct {
    const Space *space;
    const Expr *expr;
    const Field *fields;
    int field_count;
    /* A field that crosses zero by less than this share of its size only touches it. */
    double ripple;
    const System *system; /* that the fields solve; or NULL */
} Quantity;

typedef enum { MEASURE_MIN, MEASURE_MAX, MEASURE_INTEGRAL, MEASURE_NORM, MEASURE_H1_NORM } Measure;

typedef struct {
    double value, point[MAX_DIMENSION];
} Extreme;

/* Where its fields put the mesh. Fails if they disagree, as solutions with an unknown end do. */
bool quantity_frame(const Quantity *quantity, Frame *frame, Error *error);
/* The same quantity, in the coordinates of the mesh. */
bool quantity_fit(const Quantity *quantity, Arena *arena, Quantity *fitted, Frame *frame,
                  Error *error);
/* Each fails on a second derivative of a field and on a value that is not finite. */
bool quantity_measure(const Quantity *quantity, Measure measure, double *result, Error *error);
bool quantity_extreme(const Quantity *quantity, Measure measure, Extreme *extreme, Error *error);
/* Fails outside the domain. On its boundary, the gradient of a solution is that of flux.h. */
bool quantity_at(const Quantity *quantity, const double *point, double *result, Error *error);
/* On an interval, at that many even steps across each cell, with its ends as they are seen from
 * inside. */
bool quantity_in_cells(const Quantity *quantity, int per_cell, double *values, Error *error);
/* Sets values[stride * n] for each node n; a gradient there is the mean over the cells around. */
bool quantity_at_nodes(const Quantity *quantity, double *values, int stride, Error *error);

#endif
