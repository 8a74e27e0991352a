#include "proof/rectangle.h"

#include "base/memory.h"
#include "proof/jets.h"

enum { BOXES_ALONG = 16 };
static const double DATA_TOLERANCE = 1e-13; /* of a coefficient's size */

static uint64_t bit_of(int i, int j)
{
    return (uint64_t)1 << variable_of(0, i, j);
}

/* Is it a constant other than zero, times that variable? */
static bool is_multiple_of(Formulas *graph, int formula, int variable)
{
    const int factor = formula_derivative(graph, formula, variable);
    return formula_with(graph, formula, (uint64_t)1 << variable, ZERO) == ZERO &&
           formula_value(graph, factor) && !arb_contains_zero(formula_value(graph, factor));
}

static bool read_conditions(Rectangle *rectangle, Translation *typed)
{
    for (int side = 0; side < 2 * MOST_AXES; side++) {
        const int condition = typed->conditions[side][0], axis = side / 2;
        rectangle->is_dirichlet[axis][side % 2] =
            is_multiple_of(&typed->graph, condition, variable_of(0, 0, 0));
        if (!rectangle->is_dirichlet[axis][side % 2] &&
            !is_multiple_of(&typed->graph, condition, variable_of(0, !axis, axis)))
            return false;
    }
    return true;
}

/* Returns the rest of the equation, or -1. */
static int read_diffusion(Rectangle *rectangle, Formulas *graph, int equation)
{
    const int first = formula_derivative(graph, equation, variable_of(0, 2, 0));
    if (formula_value(graph, first) && arb_is_positive(formula_value(graph, first)))
        equation = formula_difference(graph, ZERO, equation);
    for (int axis = 0; axis < MOST_AXES; axis++) {
        const int factor = formula_derivative(graph, equation, variable_of(0, 2 * !axis, 2 * axis));
        if (!formula_value(graph, factor) || !arb_is_negative(formula_value(graph, factor)))
            return -1;
        arb_neg(rectangle->diffusion[axis], formula_value(graph, factor));
    }
    const int rest = formula_with(graph, equation, bit_of(2, 0) | bit_of(0, 2), ZERO);
    return graph->nodes[rest].uses & (bit_of(1, 0) | bit_of(0, 1) | bit_of(1, 1)) ? -1 : rest;
}

/* The largest Taylor coefficient of that order along an axis, in the variable 2s - 1. */
static bool bound_coefficient(mag_t largest, const Formulas *graph, int formula, int axis,
                              int order)
{
    Jets jets = jets_create(graph, &formula, 1, order);
    arb_set_d(jets_variable(&jets, axis) + 1, 0.5);
    bool finite = true;
    for (int box = 0; box < BOXES_ALONG * BOXES_ALONG && finite; box++) {
        const int corner[] = {box / BOXES_ALONG, box % BOXES_ALONG};
        for (int k = 0; k < MOST_AXES; k++)
            ball_between(jets_variable(&jets, k), (double)corner[k] / BOXES_ALONG,
                         (corner[k] + 1.0) / BOXES_ALONG);
        for (int k = 0; k <= order && finite; k++)
            finite = jets_advance(&jets, k);
        bound_raise(largest, jets_of(&jets, formula) + order);
    }
    jets_free(&jets);
    return finite;
}

/* "Existence on a rectangle", (6). */
static bool interpolate(arb_mat_t series, mag_t error, const Formulas *graph, int formula)
{
    const int n = (int)arb_mat_nrows(series);
    BOUND(across);
    BOUND(binomial);
    if (!bound_coefficient(error, graph, formula, 0, n) ||
        !bound_coefficient(across, graph, formula, 1, n))
        return false;
    mag_mul_ui(across, across, (ulong)n * (ulong)n);
    mag_add(error, error, across);
    mag_mul_2exp_si(error, error, n);
    BALL(x);
    arb_bin_uiui(x, 2 * (ulong)n, (ulong)n, BITS);
    arb_get_mag_lower(binomial, x);
    mag_div(error, error, binomial);

    GaussGrid grid;
    gauss_open(&grid, n);
    Jets jets = jets_create(graph, &formula, 1, 0);
    MATRIX(values, n, n);
    bool finite = true;
    for (int k = 0; k < n * n && finite; k++) {
        arb_set(jets_variable(&jets, 0), AT(grid.points, 0, k / n));
        arb_set(jets_variable(&jets, 1), AT(grid.points, 0, k % n));
        finite = jets_advance(&jets, 0);
        arb_set(AT(values, k / n, k % n), jets_of(&jets, formula));
    }
    series_interpolate(series, &grid, values);
    jets_free(&jets);
    gauss_close(&grid);
    return finite;
}

/* Keeps the best of some degrees. */
static bool enclose_coefficient(Rectangle *rectangle, int j, const Formulas *graph, int formula)
{
    static const int terms[] = {1, 8, 24, 40, 64};
    BOUND(size);
    mag_inf(rectangle->errors[j]);
    for (int k = 0; k < LENGTH(terms); k++) {
        MATRIX(series, terms[k], terms[k]);
        BOUND(error);
        if (!interpolate(series, error, graph, formula))
            return false;
        series_size(size, series);
        const bool suffices = mag_get_d(error) <= DATA_TOLERANCE * mag_get_d(size);
        series_trim(series, DATA_TOLERANCE * mag_get_d(size), error);
        if (mag_cmp(error, rectangle->errors[j]) < 0) {
            arb_mat_swap(rectangle->series[j], series);
            mag_set(rectangle->errors[j], error);
        }
        if (suffices)
            break;
    }
    return true;
}

static bool read_problem(Rectangle *rectangle, Translation *typed, Error *why)
{
    Formulas *graph = &typed->graph;
    for (int axis = 0; axis < MOST_AXES; axis++) {
        arb_ptr centre = AT(rectangle->frame, axis, 0), radius = centre + 1;
        arb_mul_2exp_si(radius, formula_value(graph, typed->lengths[axis]), -1);
        arb_add(centre, formula_value(graph, typed->origins[axis]), radius, BITS);
    }
    if (!read_conditions(rectangle, typed))
        return error_set(why, "on a rectangle, each side must have u = 0 or dn(u) = 0");
    int rest = read_diffusion(rectangle, graph, typed->equations[0]),
        coefficients[HIGHEST_POWER + 1];
    if (rest < 0)
        return error_set(why, "on a rectangle, the only derivatives may be u_xx and u_yy, with "
                              "constant coefficients");
    for (int j = 0; j == 0 || rest != ZERO; j++) { /* rest is the j-th derivative over j! */
        if (j > HIGHEST_POWER)
            return error_set(
                why, "on a rectangle, the equation must be a polynomial in u, of degree %d at most",
                HIGHEST_POWER);
        coefficients[rectangle->degree = j] = formula_with(graph, rest, bit_of(0, 0), ZERO);
        rest = formula_derivative(graph, rest, variable_of(0, 0, 0));
        rest = rest == ZERO ? ZERO : formula_quotient(graph, rest, formula_whole(graph, j + 1));
    }
    if (graph->is_too_large)
        return error_set(why, "its formulas are too long");
    for (int j = 0; j <= rectangle->degree; j++)
        if (!enclose_coefficient(rectangle, j, graph, coefficients[j]))
            return error_set(
                why, "a coefficient could not be shown to be analytic on the closed rectangle");
    return true;
}

bool rectangle_create(Rectangle *rectangle, const Statement *statement, Error *why)
{
    *rectangle = (Rectangle){0};
    arb_mat_init(rectangle->frame, MOST_AXES, 2);
    for (int axis = 0; axis < MOST_AXES; axis++)
        arb_init(rectangle->diffusion[axis]);
    for (int j = 0; j <= HIGHEST_POWER; j++) {
        arb_mat_init(rectangle->series[j], 1, 1);
        mag_init(rectangle->errors[j]);
    }
    if (statement->field_count > 1)
        return error_set(why, "on a rectangle, a proof needs a single equation");
    Translation typed;
    const bool done =
        statement_translate(statement, &typed, why) && read_problem(rectangle, &typed, why);
    formulas_free(&typed.graph);
    return done;
}

void rectangle_free(Rectangle *rectangle)
{
    arb_mat_clear(rectangle->frame);
    for (int axis = 0; axis < MOST_AXES; axis++)
        arb_clear(rectangle->diffusion[axis]);
    for (int j = 0; j <= HIGHEST_POWER; j++) {
        arb_mat_clear(rectangle->series[j]);
        mag_clear(rectangle->errors[j]);
    }
}

/* At 1, P_k is 1 and its slope k (k + 1) / 2. At -1 they alternate in sign. */
void rectangle_basis(const Rectangle *rectangle, int axis, arb_mat_t basis)
{
    for (slong k = 0; k < arb_mat_ncols(basis); k++) {
        slong at[2][3];
        for (int end = 0; end < 2; end++)
            for (slong i = 0; i < 3; i++)
                at[end][i] = (rectangle->is_dirichlet[axis][end] ? 1 : (k + i) * (k + i + 1)) *
                             (end == 0 && i == 1 ? -1 : 1);
        const slong determinant = at[0][1] * at[1][2] - at[0][2] * at[1][1];
        arb_one(AT(basis, k, k));
        arb_set_si(AT(basis, k + 1, k), at[0][2] * at[1][0] - at[0][0] * at[1][2]);
        arb_set_si(AT(basis, k + 2, k), at[0][0] * at[1][1] - at[0][1] * at[1][0]);
        for (slong i = 1; i < 3; i++)
            arb_div_si(AT(basis, k + i, k), AT(basis, k + i, k), determinant, BITS);
    }
}
