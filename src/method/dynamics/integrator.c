#include "method/dynamics/integrator.h"

#include "base/memory.h"
#include "base/random.h"
#include "linalg/vector.h"

#include <float.h>
#include <ida/ida.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdlib.h>

/* The matrix and the linear solver are empty shells around the Solver. */
typedef struct Library {
    SUNContext context;
    void *ida;
    N_Vector x, velocity;
    SUNMatrix matrix;
    SUNLinearSolver linear;
} Library;

enum { SUCCESS = 0, TRY_A_SHORTER_STEP = 1 };

static void linearise_at(Integrator *integrator, const double *x, double shift)
{
    vector_copy(integrator->solver->op->free_count, x, integrator->solver->x);
    solver_linearise(integrator->solver, shift);
    integrator->way = 0;
}

/* What IDA calls. */

static int residual(double time, N_Vector x, N_Vector velocity, N_Vector result, void *context)
{
    (void)time;
    Solver *solver = ((Integrator *)context)->solver;
    const int n = solver->op->free_count;
    double *sum = N_VGetArrayPointer(result);
    vector_copy(n, N_VGetArrayPointer(x), solver->x);
    solver_evaluate(solver);
    evaluation_mass(solver->at, N_VGetArrayPointer(velocity), sum);
    vector_add(n, 1, solver->at->residual, sum);
    return vector_is_finite(n, sum) ? SUCCESS : TRY_A_SHORTER_STEP;
}

static int linearise(double time, double shift, N_Vector x, N_Vector velocity, N_Vector value,
                     SUNMatrix matrix, void *context, N_Vector a, N_Vector b, N_Vector c)
{
    (void)time, (void)velocity, (void)value, (void)matrix, (void)a, (void)b, (void)c;
    linearise_at(context, N_VGetArrayPointer(x), shift);
    return SUCCESS;
}

/* The correction also takes out whatever the point has lost of its symmetry. */
static int correct(SUNLinearSolver linear, SUNMatrix matrix, N_Vector result, N_Vector side,
                   double tolerance)
{
    (void)matrix, (void)tolerance;
    const Integrator *integrator = linear->content;
    Solver *solver = integrator->solver;
    const int n = solver->op->free_count;
    vector_copy(n, N_VGetArrayPointer(side), solver_spare(solver, 0));
    if (!solver_solve(solver, solver_spare(solver, 0), solver->step, FIRST_SOLVE))
        return TRY_A_SHORTER_STEP;
    if (integrator->symmetries->count > 1) {
        vector_add(n, 1, solver->x, solver->step);
        subgroup_average(integrator->symmetries, solver->op, solver->step, solver_spare(solver, 1));
        vector_add(n, -1, solver->x, solver->step);
    }
    vector_copy(n, solver->step, N_VGetArrayPointer(result));
    return SUCCESS;
}

/* Errors are measured against the way that a few steps go, if that is less than the height. Next to
 * a saddle, long implicit steps would otherwise damp the very disturbance that should grow. No less
 * is asked than rounding leaves. */
static int weigh(N_Vector x, N_Vector weights, void *context)
{
    const Integrator *integrator = context;
    const Operator *op = integrator->solver->op;
    const double height =
        scaled_reference(op->scales, operator_amplitude(op, N_VGetArrayPointer(x)));
    const double way = integrator->speed * fmax(SAFETY * integrator->step, 1 / integrator->rate);
    const double rounding =
        height * fmax(FINEST_TIME_ERROR, DBL_EPSILON * op->largest_rate * integrator->step);
    const double allowed =
        fmin(integrator->tolerance * height, fmax(integrator->tolerance * way, rounding));
    double *values = N_VGetArrayPointer(weights);
    for (int k = 0; k < op->free_count; k++)
        values[k] = (integrator->has_rate[op->fields[k]] ? 1 : DBL_EPSILON) / allowed;
    return SUCCESS;
}

static SUNLinearSolver_Type is_direct(SUNLinearSolver linear)
{
    (void)linear;
    return SUNLINEARSOLVER_DIRECT;
}

static SUNMatrix_ID is_custom(SUNMatrix matrix)
{
    (void)matrix;
    return SUNMATRIX_CUSTOM;
}

static int leave_alone(SUNMatrix matrix)
{
    (void)matrix;
    return SUCCESS;
}

/* It is told to print nothing. */
static void library_open(Library *library)
{
#if SUNDIALS_VERSION_MAJOR < 7
    SUNContext_Create(NULL, &library->context);
    library->ida = IDACreate(library->context);
    IDASetErrFile(library->ida, NULL);
#else
    SUNContext_Create(SUN_COMM_NULL, &library->context);
    SUNContext_ClearErrHandlers(library->context);
    library->ida = IDACreate(library->context);
#endif
}

static bool connect_library(Integrator *integrator)
{
    const int n = integrator->solver->op->free_count;
    Library *library = integrator->library = NEW(Library, 1);
    library_open(library);
    library->x = N_VMake_Serial(n, integrator->x, library->context);
    library->velocity = N_VMake_Serial(n, integrator->velocity, library->context);
    library->matrix = SUNMatNewEmpty(library->context);
    library->linear = SUNLinSolNewEmpty(library->context);
    if (!library->ida || !library->x || !library->velocity || !library->matrix || !library->linear)
        return false;
    library->matrix->ops->getid = is_custom;
    library->matrix->ops->zero = leave_alone;
    library->linear->content = integrator;
    library->linear->ops->gettype = is_direct;
    library->linear->ops->solve = correct;
    return IDAInit(library->ida, residual, 0, library->x, library->velocity) == SUCCESS &&
           IDASetUserData(library->ida, integrator) == SUCCESS &&
           IDAWFtolerances(library->ida, weigh) == SUCCESS &&
           IDASetLinearSolver(library->ida, library->linear, library->matrix) == SUCCESS &&
           IDASetJacFn(library->ida, linearise) == SUCCESS &&
           IDASetMaxErrTestFails(library->ida, MOST_SHORTENINGS) == SUCCESS &&
           IDASetMaxConvFails(library->ida, MOST_SHORTENINGS) == SUCCESS &&
           IDASetInitStep(library->ida, integrator->step) == SUCCESS;
}

/* The start. */

static void measure_speed(Integrator *integrator)
{
    const Operator *op = integrator->solver->op;
    integrator->speed = 0;
    for (int k = 0; k < op->free_count; k++)
        if (integrator->has_rate[op->fields[k]] &&
            fabs(integrator->velocity[k]) > integrator->speed)
            integrator->speed = fabs(integrator->velocity[k]);
}

/* Whatever it starts from, an implicit Euler step ends at a state and a velocity that meet the
 * equations. */
static bool take_euler_step(Integrator *integrator)
{
    Solver *solver = integrator->solver;
    const Operator *op = solver->op;
    const int n = op->free_count;
    vector_zero(n, integrator->velocity);
    for (int k = 0; k < EXPLORING_PATIENCE; k++) {
        double *side = solver_spare(solver, 0);
        solver_linearise(solver, 1 / integrator->step);
        evaluation_mass(solver->at, integrator->velocity, side);
        vector_add(n, 1, solver->at->residual, side);
        if (!vector_is_finite(n, side) || !solver_solve(solver, side, solver->step, EXACT_SOLVE))
            return false;
        subgroup_average(integrator->symmetries, op, solver->step, solver_spare(solver, 1));
        vector_add(n, -1, solver->step, solver->x);
        vector_add(n, -1 / integrator->step, solver->step, integrator->velocity);
        if (k > 0 &&
            operator_amplitude(op, solver->step) <=
                NEWTON_ACCURACY * scaled_reference(op->scales, operator_amplitude(op, solver->x)))
            return true;
    }
    return false;
}

/* The first step may jump onto a constraint, so the second gives the velocity. */
Integrator *integrator_open(Solver *solver, const Subgroup *symmetries, double time,
                            double tolerance)
{
    const Operator *op = solver->op;
    Integrator *integrator = NEW(Integrator, 1);
    *integrator = (Integrator){.x = NEW(double, solver->size),
                               .velocity = NEW(double, solver->size),
                               .error = NEW(double, solver->size),
                               .solver = solver,
                               .symmetries = symmetries,
                               .tolerance = tolerance,
                               .rate = solver_rate(solver)};
    for (int i = 0; i < op->field_count; i++)
        integrator->has_rate[i] = operator_has_rate(op, i);
    integrator->step = tolerance / integrator->rate;
    integrator->time = integrator->origin = time + 2 * integrator->step;
    subgroup_average(symmetries, op, solver->x, solver_spare(solver, 1));
    solver_begin(solver, true);
    bool started = true;
    for (int k = 0; k < 2 && started; k++)
        started = take_euler_step(integrator);
    vector_copy(op->free_count, solver->x, integrator->x);
    measure_speed(integrator);
    if (started && connect_library(integrator))
        return integrator;
    integrator_close(integrator);
    return NULL;
}

void integrator_close(Integrator *integrator)
{
    if (!integrator)
        return;
    Library *library = integrator->library;
    if (library) {
        IDAFree(&library->ida);
        N_VDestroy(library->x);
        N_VDestroy(library->velocity);
        SUNMatFreeEmpty(library->matrix);
        SUNLinSolFreeEmpty(library->linear);
        SUNContext_Free(&library->context);
    }
    free(library);
    free(integrator->x);
    free(integrator->velocity);
    free(integrator->error);
    free(integrator);
}

static double own_clock(const Integrator *integrator)
{
    double clock = 0;
    IDAGetCurrentTime(integrator->library->ida, &clock);
    return clock;
}

bool integrator_step(Integrator *integrator, double until)
{
    const Library *library = integrator->library;
    if (integrator->step < SHORTEST_STEP_ON_CLOCK * own_clock(integrator)) {
        integrator->origin = integrator->time;
        IDAReInit(library->ida, 0, library->x, library->velocity);
        IDASetInitStep(library->ida, integrator->step * NEAR);
    }
    double clock = own_clock(integrator);
    if (isfinite(until))
        IDASetStopTime(library->ida, until - integrator->origin);
    const int status = IDASolve(library->ida, clock + integrator->step, &clock, library->x,
                                library->velocity, IDA_ONE_STEP);
    if (status < 0)
        return false;
    IDAGetLastStep(library->ida, &integrator->step);
    integrator->time = status == IDA_TSTOP_RETURN ? until : integrator->origin + clock;
    measure_speed(integrator);
    return true;
}

/* Each value errs by a fixed random share of its own change. The factors of J + s B that are at
 * hand give implicit Euler steps of length 1 / s, but must keep up: a stable orbit may be unstable
 * at each of its states. */
void integrator_spread_error(Integrator *integrator)
{
    Solver *solver = integrator->solver;
    const Operator *op = solver->op;
    const double share = SAFETY * integrator->tolerance * integrator->step;
    Random random = random_stream(STREAM_GAP, 0);
    for (int k = 0; k < op->free_count; k++)
        integrator->error[k] +=
            random_between(&random, -share, share) * fabs(integrator->velocity[k]);
    integrator->way += integrator->speed * integrator->step;
    if (integrator->way >
        SMALL_CHANGE * scaled_reference(op->scales, operator_amplitude(op, integrator->x)))
        linearise_at(integrator, integrator->x, solver->shift);
    integrator->lag = fmin(integrator->lag + integrator->step, 2 * FEW / solver->shift);
    double *side = solver_spare(solver, 0);
    while (integrator->lag > 0) {
        integrator->lag -= 1 / solver->shift;
        evaluation_mass(solver->at, integrator->error, side);
        vector_scale(op->free_count, solver->shift, side);
        if (solver_solve(solver, side, solver->step, ROUGH_SOLVE))
            vector_copy(op->free_count, solver->step, integrator->error);
    }
    subgroup_average(integrator->symmetries, op, integrator->error, solver_spare(solver, 1));
}

void integrator_recall(const Integrator *integrator, double ago, double *x)
{
    const Library *library = integrator->library;
    N_Vector state = N_VMake_Serial(integrator->solver->op->free_count, x, library->context);
    IDAGetDky(library->ida, own_clock(integrator) - ago, 0, state);
    N_VDestroy(state);
}
