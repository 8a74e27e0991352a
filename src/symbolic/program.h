/* Expressions compiled for evaluation at many points at once. Constants are folded, common parts
 * computed once and whole powers multiplied out. Threads may share a Program. */
#ifndef CBM_SYMBOLIC_PROGRAM_H
#define CBM_SYMBOLIC_PROGRAM_H

#include "symbolic/expr.h"

typedef struct Program Program;

/* One array for each variable, with a value for each point; unused ones may be NULL. */
typedef struct {
    const double *const *coordinates; /* [axis] */
    const double *const *fields;      /* [field] */
    const double *const *gradients;   /* [MAX_DIMENSION * field + axis] */
    const double *const *tables;      /* [index] */
    const double *inputs;             /* one value each, for all points; NULL as in ExprPoint */
} ProgramInput;

/* Partial derivatives must be first ones, of bare fields. The expressions are not kept. */
Program *program_compile(const Expr *const *outputs, int output_count);
void program_free(Program *program);

/* The scratch space that a run needs, in doubles for each point. */
int program_registers(const Program *program);
/* For each point, with a call of a function counted as the many that it takes. */
int program_operations(const Program *program);
/* Sets results[k] to an array of the values of output k, which lies in `scratch` or is an input.
 * Allocates nothing. */
void program_run(const Program *program, const ProgramInput *input, int point_count,
                 double *scratch, const double **results);

#endif
