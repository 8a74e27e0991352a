#include "assembly/sharing.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* Data are compared on levels that show their size, and through which every finer one is reached.
 */
enum { FEWEST_NODES_FOR_DATA = 12, MOST_NODES_FOR_DATA = 1000 };
static const double PERIODIC_ENOUGH = 1e-6; /* of their size */

typedef struct {
    double key;
    int node;
} SideNode;

static int compare_keys(const void *first, const void *second)
{
    const double a = ((const SideNode *)first)->key, b = ((const SideNode *)second)->key;
    return (a > b) - (a < b);
}

/* In an order that opposite sides share. The caller frees them. */
static SideNode *nodes_of_side(const Space *space, int side, int *count)
{
    static const double incommensurate[MAX_DIMENSION] = {1, M_SQRT2, M_E};
    const int n = element_node_count(space->dimension - 1, space->degree);
    bool *listed = NEW(bool, space->node_count);
    SideNode *nodes = NEW(SideNode, space->node_count);
    *count = 0;
    for (long k = 0; k < (long)space->mesh->facet_count * n; k++) {
        const int node = space->facet_nodes[k];
        if (space->mesh->facet_patch[k / n] != side || listed[node])
            continue;
        listed[node] = true;
        nodes[*count].node = node;
        for (int axis = 0; axis < space->dimension; axis++)
            nodes[*count].key +=
                axis == side / 2 ? 0 : incommensurate[axis] * space_point(space, node)[axis];
        ++*count;
    }
    free(listed);
    qsort(nodes, (size_t)*count, sizeof *nodes, compare_keys);
    return nodes;
}

/* At a state that is no special one. */
static double datum_at(const Expr *datum, const double *point)
{
    double state[MAX_FIELDS * MAX_DIMENSION];
    for (int k = 0; k < LENGTH(state); k++)
        state[k] = M_LN2 / (k + 1);
    return expr_evaluate(datum, &(ExprPoint){point, state, state, NULL});
}

/* Data with a jump are meant to have another where the period ends. */
static bool check_datum(const System *system, const Expr *datum, int axis, const int *opposite,
                        Error *error)
{
    const int count = system->space->node_count;
    double size = 0, mismatch = 0;
    for (int node = 0; node < count && datum->uses & USES_COORDINATE && !datum->jumps; node++) {
        const double *here = space_point(system->space, node);
        const double *there = space_point(system->space, opposite[node]);
        double between[MAX_DIMENSION] = {0}; /* a sine may vanish at every node */
        for (int k = 0; k < system->space->dimension; k++)
            between[k] = here[k] + M_LN2 * (there[k] - here[k]);
        const double value = datum_at(datum, here);
        size = fmax(size, fmax(fabs(value), fabs(datum_at(datum, between))));
        mismatch = fmax(mismatch, fabs(value - datum_at(datum, there)));
    }
    if (!(mismatch > PERIODIC_ENOUGH * size))
        return true;
    const char *name = system->model->problem.axes[axis];
    error_at(error, datum->place,
             "the data are not periodic in %s: this differs by %.2g between the two sides", name,
             mismatch);
    return error_hint(error, "the domain must be a whole number of its periods long");
}

static bool check_data(System *system, int axis, const int *opposite, Error *error)
{
    const int count = system->space->node_count;
    bool periodic = true;
    for (int i = 0;
         i < system->field_count && count >= FEWEST_NODES_FOR_DATA && count <= MOST_NODES_FOR_DATA;
         i++) {
        const Equation *equation = &system->model->equations[i];
        periodic =
            periodic && check_datum(system, equation->diffusion[axis], axis, opposite, error);
        for (const Term *term = equation->reaction.terms;
             term < equation->reaction.terms + equation->reaction.count; term++)
            periodic =
                periodic && (system->model->roles[i].is_number ||
                             check_datum(system,
                                         expr_placed(&system->arena,
                                                     expr_multiply(&system->arena,
                                                                   term->coefficient, term->factor),
                                                     term->coefficient->place),
                                         axis, opposite, error));
    }
    return periodic;
}

/* Moves each node's source from the high side of that axis to the low one. */
static bool join_sides(System *system, int axis, int *sources, Error *error)
{
    const Space *space = system->space;
    int counts[2];
    SideNode *low = nodes_of_side(space, 2 * axis, &counts[0]);
    SideNode *high = nodes_of_side(space, 2 * axis + 1, &counts[1]);
    int *opposite = NEW(int, space->node_count);
    for (int node = 0; node < space->node_count; node++)
        opposite[node] = node;
    for (int k = 0; k < counts[0] && counts[0] == counts[1]; k++)
        opposite[high[k].node] = low[k].node;
    for (int node = 0; node < space->node_count; node++)
        sources[node] = opposite[sources[node]];
    const bool joined = counts[0] == counts[1]
                            ? check_data(system, axis, opposite, error)
                            : error_set(error, "the mesh differs between two periodic sides");
    free(opposite);
    free(low);
    free(high);
    return joined;
}

/* Where just one of two partners is fixed, its row is the equation of the other. */
static void set_equations(System *system)
{
    const int m = system->field_count;
    system->equations = NEW(int, system->size);
    for (int row = 0; row < system->size; row++) {
        const int partner = row - row % m + system->model->roles[row % m].partner;
        system->equations[row] =
            system->fixed[partner] ? -1 : system->sources[system->fixed[row] ? partner : row];
    }
}

bool share_values(System *system, Error *error)
{
    const Model *model = system->model;
    const int m = system->field_count, count = system->space->node_count;
    if (!model->is_reduced && !model->problem.periodic)
        return true;
    int *nodes = NEW(int, count);
    for (int node = 0; node < count; node++)
        nodes[node] = node;
    bool joined = true;
    for (int axis = 0; axis < model->dimension && joined; axis++)
        joined = !(model->problem.periodic >> axis & 1) || join_sides(system, axis, nodes, error);
    system->sources = NEW(int, system->size);
    for (int row = 0; row < system->size; row++) {
        const FieldRole *role = &model->roles[row % m];
        const int source = (role->is_number    ? 0
                            : role->order == 1 ? row / m
                                               : nodes[row / m]) *
                               m +
                           row % m;
        system->sources[row] = system->fixed[row] || system->fixed[source] ? row : source;
    }
    free(nodes);
    set_equations(system);
    return joined;
}
