/* A quantity at chosen points of the cells, in the coordinates of the mesh. */
#ifndef CBM_ASSEMBLY_GAUGE_H
#define CBM_ASSEMBLY_GAUGE_H

#include "assembly/measure.h"
#include "fem/sampler.h"

/* An expression, and perhaps its gradient, ready to be evaluated at a rule's points. */
typedef struct {
    const Quantity *quantity;
    Sampler sampler;
    Program *program;
    double *scratch;
    Samples samples;
    bool has_root;
    int output_count;
    const double *outputs[1 + MAX_DIMENSION]; /* [point][cell] of the last block */
} Gauge;

/* Takes over the rule. The gauge must be closed even if this fails. */
bool gauge_open(Gauge *gauge, const Quantity *quantity, Quadrature rule, bool with_gradient,
                Error *error);
void gauge_close(Gauge *gauge);
/* Evaluates on up to `most` cells from `first`, and returns on how many. */
int gauge_read(Gauge *gauge, int first, int most);

/* Can that expression in its fields be evaluated? */
bool gauge_accepts(const Quantity *quantity, const Expr *expr, Error *error);
bool gauge_require_finite(const Quantity *quantity, double value, Error *error);
bool gauge_at_point(const Quantity *quantity, const double *point, double *result, Error *error);
bool gauge_at_nodes(const Quantity *quantity, double *values, int stride, Error *error);

#endif
