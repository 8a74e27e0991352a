#include "assembly/cut_cells.h"

#include "base/memory.h"
#include "symbolic/function.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_CUT_CELLS = 1000, /* more are small, and their errors mostly cancel */
    HALVINGS = 44,         /* of a step along a ray: to rounding */
};
/* By dimension: the steps along an edge or a ray at which jumps are looked for, and the degree of
 * the rule that spreads the rays over a face. */
static const int STEPS[] = {128, 12, 6}, DEGREE_ACROSS_RAYS[] = {0, 63, 13};
static const double INSIDE = 1e-9; /* a jump that is nearer to a face lies on it */

/* The sum of its functions that jump, each with a weight of its own. On an interval, where all else
 * is exact, a kink counts too. */
static const Expr *add_switches(Arena *arena, const Expr *sum, const Expr *expr, int dimension,
                                int *count)
{
    if (!expr)
        return sum;
    const bool is_kink =
        expr->kind == EXPR_CALL && expr->index == function_find("abs") && dimension == 1;
    if (is_kink || (expr->kind == EXPR_CALL && !function_get(expr->index)->slopes[0])) {
        const Expr *own =
            is_kink ? expr_call(arena, function_find("step"), expr->left, NULL) : expr;
        sum = expr_add(arena, sum,
                       expr_multiply(arena, expr_number(arena, exp(1.0 / ++*count)), own));
    }
    return add_switches(arena, add_switches(arena, sum, expr->left, dimension, count), expr->right,
                        dimension, count);
}

CutCells cut_cells_find(const Quantity *quantity)
{
    const Space *space = quantity->space;
    CutCells cuts = {.switches = *quantity};
    int count = 0;
    cuts.switches.expr = add_switches(&cuts.arena, expr_number(&cuts.arena, 0), quantity->expr,
                                      space->dimension, &count);
    if (count == 0)
        return cuts;
    Quadrature lattice = {0};
    quadrature_add_lattice(&lattice, space->dimension,
                           space->cells.count > MOST_CUT_CELLS ? space->degree
                                                               : STEPS[space->dimension - 1],
                           INSIDE, 0);
    Gauge gauge;
    Error ignored;
    const bool opened = gauge_open(&gauge, &cuts.switches, lattice, false, &ignored);
    cuts.is_cut = NEW(bool, space->cells.count);
    int cut = 0;
    for (int first = 0; opened && first < space->cells.count; first += BLOCK)
        for (int s = 0, read = gauge_read(&gauge, first, BLOCK); s < read; s++) {
            for (int q = 1; q < lattice.count; q++)
                cuts.is_cut[first + s] |= gauge.outputs[0][q * read + s] != gauge.outputs[0][s];
            cut += cuts.is_cut[first + s];
        }
    gauge_close(&gauge);
    if (cut == 0 || cut > MOST_CUT_CELLS) {
        free(cuts.is_cut);
        cuts.is_cut = NULL;
    }
    return cuts;
}

void cut_cells_free(CutCells *cuts)
{
    free(cuts->is_cut);
    arena_free(&cuts->arena);
}

/* A ray runs from the last vertex, at t = 0, to a point of the opposite face. */
typedef struct {
    const QuadraturePoint *ray;
    double low, high;
    double at_low; /* the switches there */
} Bracket;

static void add_on_ray(Quadrature *rule, int dimension, const QuadraturePoint *ray, double t,
                       double weight)
{
    double barycentric[MAX_VERTICES] = {0};
    for (int v = 0; v <= dimension; v++)
        barycentric[v] = v < dimension ? t * ray->barycentric[v] : 1 - t;
    quadrature_add(rule, barycentric, weight);
}

/* In the middle of each bracket. The caller frees them. */
static double *switches_within(const CutCells *cuts, int cell, const Bracket *brackets, int count)
{
    Quadrature middles = {0};
    for (const Bracket *b = brackets; b < brackets + count; b++)
        add_on_ray(&middles, cuts->switches.space->dimension, b->ray, (b->low + b->high) / 2, 0);
    Gauge gauge;
    Error ignored;
    gauge_open(&gauge, &cuts->switches, middles, false, &ignored);
    gauge_read(&gauge, cell, 1);
    double *values = COPY(double, gauge.outputs[0], count);
    gauge_close(&gauge);
    return values;
}

/* In the order of the rays, and along each. Returns their number. */
static int bracket_jumps(const CutCells *cuts, int cell, const Quadrature *rays, int steps,
                         Bracket *brackets)
{
    const int total = rays->count * (steps + 1);
    for (int k = 0; k < total; k++) {
        const double t = (k % (steps + 1) + INSIDE) / (steps + 2 * INSIDE);
        brackets[k] = (Bracket){&rays->points[k / (steps + 1)], t, t, 0};
    }
    double *values = switches_within(cuts, cell, brackets, total);
    int count = 0;
    for (int k = 0; k + 1 < total; k++)
        if (brackets[k].ray == brackets[k + 1].ray && values[k] != values[k + 1])
            brackets[count++] =
                (Bracket){brackets[k].ray, brackets[k].low, brackets[k + 1].low, values[k]};
    free(values);
    for (int halving = 0; halving < HALVINGS && count > 0; halving++) {
        values = switches_within(cuts, cell, brackets, count);
        for (Bracket *b = brackets; b < brackets + count; b++)
            *(values[b - brackets] == b->at_low ? &b->low : &b->high) = (b->low + b->high) / 2;
        free(values);
    }
    return count;
}

Quadrature cut_cell_rule(const CutCells *cuts, int cell, int degree)
{
    const int d = cuts->switches.space->dimension;
    Quadrature rays = quadrature_create(d - 1, DEGREE_ACROSS_RAYS[d - 1], RULE_POSITIVE);
    Quadrature along = quadrature_create(1, degree + d - 1, RULE_POSITIVE), rule = {0};
    Bracket *brackets = NEW(Bracket, rays.count * (STEPS[d - 1] + 1));
    const Bracket *next = brackets,
                  *end = brackets + bracket_jumps(cuts, cell, &rays, STEPS[d - 1], brackets);
    for (const QuadraturePoint *ray = rays.points; ray < rays.points + rays.count; ray++)
        for (double from = 0; from < 1;) {
            const double to = next < end && next->ray == ray ? next++->high : 1;
            for (const QuadraturePoint *p = along.points; p < along.points + along.count; p++) {
                const double t = from + (to - from) * p->barycentric[0];
                add_on_ray(&rule, d, ray, t,
                           ray->weight * p->weight * (to - from) * d * pow(t, d - 1));
            }
            from = to;
        }
    free(brackets);
    quadrature_free(&rays);
    quadrature_free(&along);
    return rule;
}
