/* Where functions need smaller cells. */
#ifndef CBM_OPERATOR_LOCAL_ERROR_H
#define CBM_OPERATOR_LOCAL_ERROR_H

#include "operator/operator.h"

/* For each cell, the largest relative error that one degree less would make of any function there.
 * That counts as zero where it is rounding, and where the cell is too small to be split. */
typedef struct {
    int count;
    double *errors;   /* the caller frees them */
    double misplaced; /* the share of the domain on the wrong side of a jump in the data */
} LocalErrors;

/* Of one function. */
typedef struct {
    double largest;     /* of its errors */
    double at_extremes; /* the error that its own degree makes where it is lowest or highest */
    double mean;        /* the L2 error that its own degree makes, with none from afar */
    double decay; /* by which a degree more multiplies the errors: on an interval at most, otherwise
                     in L2 */
    double pollution; /* the square of the error in H1, about which a singular point spreads far */
    /* The largest error that spreads undiminished: that of a misplaced jump, or on an interval one
     * that hardly decays. */
    double singular;
} Smoothness;

/* The most by which one of the user's functions changes within a cell, over the height. */
double function_largest_rise(const Operator *op, const double *u);

LocalErrors local_errors_open(const Operator *op);
/* The same, beginning with the errors that jumps in the data make of every function. */
LocalErrors local_errors_of_jumps(const Operator *op);
Smoothness local_errors_add(LocalErrors *local, const Operator *op, const double *u);

#endif
