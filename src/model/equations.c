/* Gives each unknown its equation, signed so that it diffuses, and divides constant diffusion out.
 */
#include "model/normal_form.h"

#include "model/elimination.h"

typedef struct {
    Algebra *algebra;
    Model *model;
    const DivergenceForm *typed;
    DivergenceForm *rows; /* the equation of each field */
    bool matched[MAX_FIELDS];
    bool general[MAX_FIELDS];         /* the flux of that field is no semilinear one */
    Polynomial reactions[MAX_FIELDS]; /* f */
} System;

static bool diffuses(const DivergenceForm *form, int field)
{
    for (int axis = 0; axis < MAX_DIMENSION; axis++)
        if (form->diffusion[field][axis].count > 0)
            return true;
    return false;
}

static bool is_constant(Polynomial polynomial)
{
    for (int i = 0; i < polynomial.count; i++)
        if (monomial_uses(polynomial.monomials[i]))
            return false;
    return true;
}

static double constant_value(Polynomial polynomial)
{
    double sum = 0;
    for (int i = 0; i < polynomial.count; i++)
        sum += monomial_constant(polynomial.monomials[i]);
    return sum;
}

static bool is_uniform(const System *system, const Polynomial *diffusion)
{
    return is_constant(diffusion[0]) && diffusion_is_isotropic(system->algebra, diffusion);
}

static bool has_rate(const DivergenceForm *form)
{
    for (int field = 0; field < MAX_FIELDS; field++)
        if (form->rates[field].count > 0)
            return true;
    return false;
}

/* Has the diffusion of that field a part that holds no field? */
static bool diffuses_at_rest(const DivergenceForm *form, int field)
{
    const Polynomial *diffusion = &form->diffusion[field][0];
    for (int i = 0; i < diffusion->count; i++)
        if (!(monomial_uses(diffusion->monomials[i]) & USES_FIELD))
            return true;
    return false;
}

typedef struct {
    bool at_rest;  /* the diffusion must not vanish with the fields */
    bool by_rates; /* a time derivative must go with the diffusion of the same unknown */
} Matching;

static bool may_match(const System *system, int equation, int field, Matching matching)
{
    const FieldRole *roles = system->model->roles;
    const DivergenceForm *form = &system->typed[equation];
    if (roles[equation].order < 2 || roles[field].order < 2 || roles[equation].next)
        return field == equation;
    return (matching.at_rest ? diffuses_at_rest : diffuses)(form, field) &&
           !(matching.by_rates && has_rate(form) && form->rates[roles[field].unknown].count == 0);
}

/* Finds a permutation with a nonzero diagonal. The order typed comes first. */
static bool match_from(System *system, int equation, Matching matching)
{
    const int count = system->model->field_count;
    if (equation == count)
        return true;
    const DivergenceForm *form = &system->typed[equation];
    for (int field = 0; field < count; field++) {
        if (system->matched[field] || !may_match(system, equation, field, matching))
            continue;
        system->rows[field] = *form;
        system->matched[field] = true;
        if (match_from(system, equation + 1, matching))
            return true;
        system->matched[field] = false;
    }
    return false;
}

static bool refuse_singular(const System *system, Place place)
{
    return algebra_fail(system->algebra, place,
                        "no combination of the equations may cancel all second derivatives",
                        "the diffusion matrix is singular");
}

static bool match_equations(System *system)
{
    bool some_lack_rates = false;
    const int count = system->model->field_count;
    for (int i = 0; i < count; i++) {
        const DivergenceForm *form = &system->typed[i];
        const int order = system->model->roles[i].order;
        bool any = order == 0;
        for (int field = 0; field < count; field++)
            any = any || diffuses(form, field);
        some_lack_rates = some_lack_rates || !has_rate(form);
        if (!any && (order == 1 || system->model->roles[i].unknown != i))
            return algebra_fail(system->algebra, form->place,
                                "solve the equation for it, with a coefficient other than zero",
                                "the highest derivative in this equation is no factor of any term");
        if (!any)
            return algebra_fail(system->algebra, form->term_places[i],
                                "give the second derivative a coefficient other than zero",
                                "the diffusion in this equation is zero%s",
                                count > 1 ? ", so the diffusion matrix is singular" : "");
    }
    /* Cahn and Hilliard's u_t = lap w has another equation that holds at every instant. */
    if (match_from(system, 0, (Matching){true, true}) ||
        match_from(system, 0, (Matching){false, true}) ||
        (some_lack_rates && match_from(system, 0, (Matching){false, false})))
        return true;
    for (int i = 0; i < count; i++)
        if (has_rate(&system->typed[i]))
            return algebra_fail(
                system->algebra, system->typed[i].place,
                "write each as u_t = lap u + ..., with another unknown on the left",
                "each time derivative must go with the diffusion of the same unknown");
    return refuse_singular(system, system->typed[count - 1].place);
}

static bool check_elliptic(const System *system, int field)
{
    const Problem *problem = &system->model->reduced;
    const Polynomial *diffusion = system->rows[field].diffusion[field];
    bool signs[2] = {false, false};
    for (int axis = 0; axis < problem->dimension && system->model->roles[field].order > 0; axis++) {
        if (diffusion[axis].count == 0)
            return algebra_fail(system->algebra, system->rows[field].term_places[field],
                                "use lap, or a domain with fewer dimensions",
                                "the equation is not elliptic: it has no second derivative of %s "
                                "along %s",
                                problem->fields[field], problem->axes[axis]);
        if (!is_constant(diffusion[axis]))
            continue;
        signs[constant_value(diffusion[axis]) > 0] = true;
        if (signs[0] && signs[1])
            return algebra_fail(system->algebra, diffusion[axis].monomials[0].place,
                                "the second derivatives along all axes must have the same sign",
                                "the equation is not elliptic: the second derivatives of %s have "
                                "opposite signs",
                                problem->fields[field]);
    }
    return true;
}

static bool is_semilinear(const System *system, int i)
{
    const DivergenceForm *rows = system->rows;
    for (int axis = 0; axis < system->model->dimension; axis++) {
        const Polynomial *own = &rows[i].diffusion[i][axis];
        for (int k = 0; k < own->count; k++)
            if (monomial_uses(own->monomials[k]) & USES_FIELD)
                return false;
        if (rows[i].mixed[axis].count > 0)
            return false;
    }
    /* A matrix can be divided out only where its row and column are constant. */
    for (int j = 0; j < system->model->field_count; j++)
        if (j != i && diffuses(&rows[i], j) &&
            (system->general[j] || !is_uniform(system, rows[i].diffusion[j]) ||
             !is_uniform(system, rows[i].diffusion[i]) ||
             !is_uniform(system, rows[j].diffusion[j])))
            return false;
    return true;
}

static void find_general_rows(System *system)
{
    const int count = system->model->field_count;
    for (int pass = 0; pass < count; pass++)
        for (int i = 0; i < count; i++)
            system->general[i] = !is_semilinear(system, i);
}

/* 1 or -1: the factor that gives an equation the form -d(k d u) with k > 0, as far as constants
 * tell. Where they do not, it stays as typed. */
static double diffusing_sign(const Polynomial *diffusion, int dimension)
{
    for (int axis = 0; axis < dimension; axis++)
        if (is_constant(diffusion[axis]))
            return constant_value(diffusion[axis]) > 0 ? -1 : 1;
    for (int i = 0; i < diffusion[0].count; i++)
        if (monomial_constant(diffusion[0].monomials[i]) < 0)
            return 1;
    return -1;
}

/* Sets k, and row i of D. Diffusion that stays in k counts as 1 there. */
static void set_diffusion(const System *system, int i, double sign, double *matrix_row)
{
    Algebra *algebra = system->algebra;
    const DivergenceForm *row = &system->rows[i];
    const bool uniform = is_uniform(system, row->diffusion[i]);
    const bool isotropic = uniform || diffusion_is_isotropic(algebra, row->diffusion[i]);
    const Expr **k = system->model->equations[i].diffusion;
    for (int axis = 0; axis < MAX_DIMENSION; axis++) {
        if (axis > 0 && (isotropic || axis >= system->model->dimension)) {
            k[axis] = k[0];
            continue;
        }
        const Expr *expr =
            uniform ? expr_number(algebra->arena, 1)
                    : polynomial_expr(algebra,
                                      polynomial_scale(algebra, -sign, row->diffusion[i][axis]));
        k[axis] = expr_placed(algebra->arena, expr, row->term_places[i]);
    }
    for (int axis = 0; axis < MAX_DIMENSION; axis++)
        system->model->equations[i].conductivities[i][axis] = k[axis];
    for (int j = 0; j < system->model->field_count; j++) {
        matrix_row[j] = uniform ? -sign * constant_value(row->diffusion[j][0]) : (double)(i == j);
        const Expr *formula =
            polynomial_expr(algebra, polynomial_scale(algebra, -sign, row->diffusion[j][0]));
        system->model->inertia_formulas[i][j] =
            uniform && formula->varies ? formula : expr_number(algebra->arena, matrix_row[j]);
    }
}

/* Row i of the inverse of D, applied to the signed reactions; in symbols where it is a division. */
static Polynomial normal_reaction(const System *system, int i, const double *signs)
{
    Algebra *algebra = system->algebra;
    const DivergenceForm *row = &system->rows[i];
    Polynomial sum = {0};
    bool coupled = false;
    for (int j = 0; j < system->model->field_count; j++)
        coupled = coupled || (j != i && diffuses(row, j));
    if (system->model->roles[i].order == 0)
        return row->reaction;
    if (!coupled && !system->general[i] && is_uniform(system, row->diffusion[i]))
        return polynomial_divide(algebra, row->reaction,
                                 polynomial_scale(algebra, -1, row->diffusion[i][0]));
    for (int j = 0; j < system->model->field_count; j++) {
        const Expr *formula = system->model->inertia_formulas[i][j];
        const Monomial weight = formula->varies
                                    ? monomial_from_expr(algebra, formula, 1)
                                    : (Monomial){.number = system->model->inertia[i][j]};
        polynomial_add(
            algebra, &sum, signs[j],
            polynomial_multiply(algebra, system->rows[j].reaction, polynomial_of(algebra, weight)));
    }
    return sum;
}

/* What multiplies du/dt in the equation of field j, signed as that is. If no rate was typed, each
 * typed equation has that of its own unknown. Otherwise those without one hold at every instant. */
static const Expr *rate_in(const System *system, int j, int unknown, double sign, bool are_typed)
{
    const FieldRole *role = &system->model->roles[j];
    if (are_typed)
        return polynomial_expr(system->algebra, polynomial_scale(system->algebra, sign,
                                                                 system->rows[j].rates[unknown]));
    return expr_number(system->algebra->arena,
                       role->order > 0 && !role->next && role->unknown == unknown);
}

static bool apply_rates(const System *system, const double *signs)
{
    Algebra *algebra = system->algebra;
    Model *model = system->model;
    const int count = model->field_count;
    bool are_typed = false;
    for (int j = 0; j < count; j++)
        are_typed = are_typed || has_rate(&system->rows[j]);
    for (int j = 0; j < count && are_typed; j++)
        if (expr_evaluate(rate_in(system, j, model->roles[j].unknown, signs[j], true), NULL) < 0)
            return algebra_fail(algebra, system->rows[j].place,
                                "check the sign of the highest derivative: u_t = lap u and "
                                "u_t = -lap lap u diffuse",
                                "this equation diffuses backward in time, so it has no dynamics");
    for (int i = 0; i < count && (are_typed || model->is_reduced); i++) {
        const Expr *row[MAX_FIELDS];
        for (int k = 0; k < count; k++) {
            row[k] = expr_number(algebra->arena, 0);
            for (int j = 0; j < count; j++)
                row[k] = expr_add(algebra->arena, row[k],
                                  expr_multiply(algebra->arena, model->inertia_formulas[i][j],
                                                rate_in(system, j, k, signs[j], are_typed)));
        }
        for (int k = 0; k < count; k++) {
            model->inertia_formulas[i][k] = row[k];
            model->inertia[i][k] = expr_evaluate(row[k], NULL);
        }
    }
    return true;
}

/* In a frame that moves with the speed c, du/dt becomes du/dt + c u'. */
static void add_drift(System *system, int i)
{
    Algebra *algebra = system->algebra;
    const Model *model = system->model;
    Arena *arena = algebra->arena;
    const Expr *speed =
        expr_unknown_number(arena, model->reduced.fields[model->drift], model->drift);
    for (int j = 0; j < model->problem.field_count; j++) {
        const Expr *slope = expr_partial(arena, expr_field(arena, model->reduced.fields[j], j), 0);
        const Expr *term =
            expr_multiply(arena, model->inertia_formulas[i][j], expr_multiply(arena, speed, slope));
        Polynomial sum = {0};
        polynomial_add(algebra, &sum, 1, system->reactions[i]);
        polynomial_add(algebra, &sum, 1, expand(algebra, term));
        system->reactions[i] = sum;
    }
}

/* Sets the diffusion of field i and its row of D. Returns the sign that its equation gets. */
static double set_highest_terms(const System *system, int i, double *matrix_row)
{
    Model *model = system->model;
    Arena *arena = system->algebra->arena;
    double sign = 1;
    if (model->roles[i].order == 0) {
        const Expr *one = expr_placed(arena, expr_number(arena, 1), system->rows[i].place);
        for (int axis = 0; axis < MAX_DIMENSION; axis++)
            model->equations[i].diffusion[axis] = one;
    } else if (system->general[i]) {
        sign = general_flux_build(system->algebra, &system->rows[i], i, &model->equations[i]);
    } else {
        sign = diffusing_sign(system->rows[i].diffusion[i], model->dimension);
        set_diffusion(system, i, sign, matrix_row);
        return sign;
    }
    matrix_row[i] = 1;
    for (int j = 0; j < model->field_count; j++)
        model->inertia_formulas[i][j] = expr_number(arena, matrix_row[j]);
    return sign;
}

static bool divide_out_diffusion(System *system)
{
    Algebra *algebra = system->algebra;
    Model *model = system->model;
    const int count = model->field_count;
    double signs[MAX_FIELDS] = {0}, matrix[MAX_FIELDS * MAX_FIELDS] = {0};
    for (int i = 0; i < count; i++)
        signs[i] = set_highest_terms(system, i, matrix + (ptrdiff_t)i * count);
    const Elimination inverse = eliminate(&algebra->scratch, matrix, count, count);
    if (inverse.rank < count)
        return refuse_singular(system, system->rows[inverse.origin[inverse.rank]].place);
    invert_formulas(algebra->arena, model->inertia_formulas, count);
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < count; j++)
            model->inertia[i][j] = inverse.transform[i][j];
        algebra->place = system->rows[i].place;
        system->reactions[i] = normal_reaction(system, i, signs);
    }
    if (!apply_rates(system, signs))
        return false;
    for (int i = 0; i < count; i++) {
        algebra->place = system->rows[i].place;
        if (model->drift)
            add_drift(system, i);
        model->equations[i].reaction = polynomial_terms(algebra, system->reactions[i]);
        if (model->roles[i].order == 0)
            model->equations[i].own_slope = expr_derivative(
                algebra->arena, sum_expr(algebra->arena, &model->equations[i].reaction), i, -1);
    }
    return !algebra->failed;
}

static Polynomial nonlinear_part(Algebra *algebra, Polynomial reaction)
{
    Polynomial part = {0};
    for (int i = 0; i < reaction.count; i++) {
        const int degree = monomial_degree(reaction.monomials[i]);
        if (degree != 0 && degree != 1)
            polynomial_add_monomial(algebra, &part, reaction.monomials[i]);
    }
    return polynomial_prune(algebra, expand_spatial_sums(algebra, part));
}

/* The left null space of the matrix with a column for each nonlinear function of x and u. */
static void find_combinations(const System *system)
{
    Algebra *algebra = system->algebra;
    Model *model = system->model;
    const int count = model->field_count;
    Polynomial parts[MAX_FIELDS], columns = {0};
    for (int i = 0; i < count; i++) {
        parts[i] = nonlinear_part(algebra, system->reactions[i]);
        for (int k = 0; k < parts[i].count; k++)
            polynomial_position(algebra, &columns,
                                monomial_from(parts[i].monomials[k], ATOM_SPATIAL));
    }
    double *matrix = ARENA_NEW(&algebra->scratch, double, count *columns.count);
    for (int i = 0; i < count; i++)
        for (int k = 0; k < parts[i].count; k++) {
            const Monomial term = parts[i].monomials[k];
            const int j = polynomial_position(algebra, &columns, monomial_from(term, ATOM_SPATIAL));
            matrix[i * columns.count + j] += monomial_constant(term);
        }
    const Elimination reduced = eliminate(&algebra->scratch, matrix, count, columns.count);
    model->nonlinear_equation = reduced.origin[0];
    model->combination_count = count - reduced.rank;
    for (int c = 0; c < model->combination_count; c++)
        for (int i = 0; i < count; i++)
            model->weights[c][i] = reduced.transform[reduced.rank + c][i];
}

bool equations_build(Algebra *algebra, Model *model)
{
    const int count = model->field_count;
    DivergenceForm *typed = ARENA_NEW(&algebra->scratch, DivergenceForm, count);
    for (int i = 0; i < count; i++)
        if (!divergence_form_build(algebra, model, i, &typed[i]))
            return false;
    System system = {.algebra = algebra,
                     .model = model,
                     .typed = typed,
                     .rows = ARENA_NEW(&algebra->scratch, DivergenceForm, count)};
    if (!match_equations(&system))
        return false;
    for (int i = 0; i < count; i++)
        if (!check_elliptic(&system, i))
            return false;
    find_general_rows(&system);
    if (!divide_out_diffusion(&system))
        return false;
    if (!model_is_quasilinear(model) && model->point_count == 0)
        find_combinations(&system);
    return !algebra->failed;
}
