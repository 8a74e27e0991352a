/* `evolve`, and the solutions in which paths end. */
#include "method/study/dynamics.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "method/accuracy/adapt.h"
#include "method/dynamics/evolve.h"
#include "method/stability/continuum.h"
#include "method/stability/stability.h"
#include "method/study/steps.h"
#include "operator/assumptions.h"
#include "operator/families.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>

bool study_require_dynamics(const Study *study, Error *error)
{
    if (study_model(study)->has_dynamics)
        return true;
    error_set(error, "this problem has no dynamics");
    return error_hint(error, "an odd order, initial values or an unknown domain make it the steady "
                             "state of no diffusion");
}

/* Its cut was chosen for steady states, and on the whole line the model draws them to x = 0. */
bool study_can_flow(const Study *study, Error *error)
{
    if (!study_model(study)->problem.unbounded)
        return study_require_dynamics(study, error);
    error_set(error, "a path cannot be followed on an unbounded interval");
    return error_hint(error, "choose a finite one, so long that nothing reaches its ends");
}

bool study_has_rate(const Study *study, int field)
{
    return operator_has_rate(study->levels->operators[0], field);
}

/* The end of a path. */

static bool is_on_mesh_of(const Study *study, const Evolution *path)
{
    return path->levels == study->levels && path->level == study->level;
}

/* As where a mass is conserved. Sets the guess's rate. */
static bool is_on_continuum(const Study *study, Solution *guess)
{
    Solver *solver = solver_create(study->levels, study->level, NULL);
    solver_load(solver, guess->values);
    solver->holds_phase = solver_is_on_family(solver);
    guess->traits.rate = solver_rate(solver);
    solver_begin(solver, true);
    Stage stage = {0};
    stability_watch(solver, NULL, &stage);
    const bool is =
        fabs(stage.gap) < FLAT_GAP * guess->traits.rate && lies_on_continuum(solver, stage.gap);
    solver_free(solver);
    return is;
}

/* With a stage, Newton's method holds the phase of a family, and does not slide along a continuum.
 */
static void prepare_guess(const Study *study, Solution *guess)
{
    guess->traits.on_continuum = !study->levels->linear && is_on_continuum(study, guess);
    if (guess->traits.rotates || guess->traits.on_continuum)
        solution_add_stage(guess, &(Stage){.level = study->level,
                                           .change = NAN,
                                           .gap = NAN,
                                           .index = INDEX_UNKNOWN,
                                           .flat = guess->traits.on_continuum});
}

static Solution *end_as_guess(const Study *study, const Evolution *path)
{
    const double *u = evolution_last(path)->u;
    Solution *guess = solution_create(
        is_on_mesh_of(study, path)
            ? function_create(study->levels->operators[study->level], u)
            : levels_carry(path->levels, path->level, u, study->levels, study->level),
        ORIGIN_FLOW, study->level);
    guess->traits.rotates = levels_are_round(study->levels) &&
                            rotation_moves(study->levels, study->level, guess->values);
    prepare_guess(study, guess);
    return guess;
}

/* By Newton's method from its end, which must not go far. */
static bool look_up(const Study *study, Evolution *path, const Progress *progress, Error *error)
{
    LevelWork work = study_open_work(study, progress);
    Solution *guess = end_as_guess(study, path);
    Run run = {.parent = guess, .origin = ORIGIN_FLOW, .continues = true};
    const bool done = runs_solve(&work, &run, 1, NULL, NULL, error);
    path->rest = REST_UNKNOWN;
    path->reached = 0;
    if (done && group_relates(NULL, work.op, 0, run.values, guess->values,
                              SMALL_CHANGE *
                                  fmax(path->reference, function_height(work.op, guess->values)))) {
        const double norm = run.outcome.traits.norm;
        runs_merge(&work, &run, 1);
        const Fate fate = run.outcome.newton.fate;
        path->reached = fate == FATE_REPEATED ? run.found->number : 0;
        path->rest = fate == FATE_EXCLUDED   ? REST_EXCLUDED
                     : fate == FATE_NEW      ? REST_NEW
                     : fate != FATE_REPEATED ? REST_UNKNOWN
                     : run.found->traits.on_continuum &&
                             fabs(run.found->traits.norm - norm) > SAME_SOLUTION * norm
                         ? REST_ON_CONTINUUM
                         : REST_LISTED;
    } else if (done) {
        free(run.values);
    }
    solution_release(guess);
    work_close(&work);
    return done;
}

/* On the path's mesh, with its solutions as guesses. */
static void move_to_path(Study *moved, const Study *study, const Evolution *path)
{
    set_clear(&moved->solutions);
    study_replace_levels(moved, levels_share(path->levels));
    moved->level = path->level;
    study_carry_as_guesses(study, &study->solutions, moved);
    for (int i = 0; i < moved->guesses.count; i++)
        if (study->solutions.items[i]->status == STATUS_DEGENERATE)
            prepare_guess(moved, moved->guesses.items[i]);
}

/* It works on a copy, which replaces the study only if that loses nothing. The mesh of a path that
 * has adapted holds all that the study's does. */
static bool join(Study *study, const Evolution *path, const Progress *progress, Error *error)
{
    Study *trial = study_copy(study);
    set_clear(&trial->guesses);
    study_forget_candidates(trial);
    if (!is_on_mesh_of(study, path) && (path->levels->uniform || study->solutions.count == 0))
        move_to_path(trial, study, path);
    set_add(&trial->guesses, end_as_guess(trial, path));
    NewtonReport report;
    const bool done = study_newton(trial, progress, &report, error);
    bool gains = done && trial->solutions.count > study->solutions.count;
    for (int i = 0; i < study->solutions.count; i++)
        gains = gains && set_find(&trial->solutions, study->solutions.items[i]->number);
    if (gains) {
        study_add_images(trial, study->last_number, progress);
        study_carry_as_guesses(study, &study->guesses, trial);
        const Study before = *study;
        *study = *trial;
        *trial = before;
    }
    study_free(trial);
    return done;
}

bool study_receive(Study *study, Evolution *path, const Progress *progress, Error *error)
{
    if (study->solutions.count > 0 && !look_up(study, path, progress, error))
        return false;
    if (path->reached > 0 || path->rest == REST_EXCLUDED)
        return true;
    const int last_number = study->last_number;
    if (!join(study, path, progress, error))
        return false;
    if (study->last_number > last_number) {
        const bool done = look_up(study, path, progress, error);
        path->rest = path->reached > last_number ? REST_NEW
                     : path->reached             ? path->rest
                                                 : REST_UNKNOWN;
        return done;
    }
    const Operator *op = path->levels->operators[path->level];
    path->rest = assumptions_hold(op, evolution_last(path)->u, SAME_SOLUTION, true) ? REST_UNKNOWN
                                                                                    : REST_EXCLUDED;
    return true;
}

/* The start. */

/* Its fields, such as u[2], go to the other space first. */
static bool sample_on(Quantity quantity, const Space *space, double *values, int stride,
                      Error *error)
{
    const bool moves = space != quantity.space && quantity.field_count > 0;
    Interpolation across = moves ? interpolation_create(quantity.space, space) : (Interpolation){0};
    Field *fields = COPY(Field, quantity.fields, quantity.field_count);
    double **carried = NEW(double *, quantity.field_count);
    for (int k = 0; moves && k < quantity.field_count; k++) {
        carried[k] =
            interpolation_apply(&across, fields[k].stride, fields[k].values - fields[k].unknown);
        fields[k].values = carried[k] + fields[k].unknown;
    }
    quantity.space = space;
    quantity.fields = fields;
    quantity.system = NULL;
    const bool done = quantity_at_nodes(&quantity, values, stride, error);
    for (int k = 0; k < quantity.field_count; k++)
        free(carried[k]);
    free((void *)carried);
    free(fields);
    interpolation_free(&across);
    return done;
}

static bool sample_formulas(const void *context, const Levels *levels, int level, double *u,
                            Error *error)
{
    const Quantity *starts = context;
    const int m = levels->model->field_count;
    for (int i = 0; i < m; i++)
        if (starts[i].expr && !sample_on(starts[i], levels_space(levels, level), u + i, m, error))
            return false;
    return true;
}

static int cheap_level(const Levels *levels, int lowest)
{
    while (levels_size(levels, lowest + 1) <= CHEAP_LEVEL)
        lowest++;
    return lowest;
}

/* A uniform level that the user has chosen stays, since u[k] is at rest only there. */
static Levels *first_levels(const Study *study, const Start *start, const SolveOptions *options,
                            double accuracy, int *level, const Progress *progress, Error *error)
{
    Levels *levels = study->levels;
    const bool is_adapted = study->level > 0 && study->level == levels->adapted_level;
    const bool has_mesh = study->solutions.count > 0;
    const int degree = is_adapted ? study_space(study)->degree
                                  : adapt_degree(levels_uniform(levels), &(SolveOptions){0});
    if (options->level == LEVEL_AUTOMATIC && degree > 1 &&
        (is_adapted || (!has_mesh && !options->keeps_degree))) {
        Levels *adapted = levels_for_start(levels, start, degree, accuracy, progress, error);
        *level = adapted ? adapted->adapted_level : 0;
        return adapted;
    }
    *level = options->level != LEVEL_AUTOMATIC ? options->level
             : has_mesh                        ? study->level
                                               : cheap_level(levels, study->level);
    levels = options->level == LEVEL_AUTOMATIC ? levels : levels_base(levels);
    return levels_reach(levels, *level, progress, error) ? levels_share(levels) : NULL;
}

/* The relative difference of their last states, or of the times at which they blew up; the first
 * path is on the finer level. */
static double difference_at_end(const Evolution *fine, const Evolution *coarse)
{
    if (fine->end == FLOW_BLEW_UP)
        return fabs(1 - evolution_last(coarse)->time / evolution_last(fine)->time);
    const Operator *op = fine->levels->operators[fine->level];
    double *u = levels_move(fine->levels, evolution_last(coarse)->u, coarse->level, fine->level);
    vector_add(op->value_count, -1, evolution_last(fine)->u, u);
    const double difference =
        function_amplitude(op, u) / scaled_reference(op->scales, fine->reference);
    free(u);
    return difference;
}

/* Beside a front at which the diffusion vanishes, polynomials of high degree swing to where it is
 * negative. Linear elements hardly do, and two levels of them tell the error. NULL if they fail
 * too. */
static Evolution *evolve_with_low_degree(Levels *levels, const Start *start,
                                         const EvolveOptions *options, const Progress *progress)
{
    Error unfit;
    const int level = cheap_level(levels, 1);
    Evolution *paths[2] = {0};
    bool holds = levels_reach(levels, level, progress, &unfit);
    for (int k = 0; k < 2 && holds; k++) {
        paths[k] = evolve(levels, level - 1 + k, start, options, progress, &unfit);
        holds = paths[k] && paths[k]->end != FLOW_FAILED;
    }
    if (holds)
        paths[1]->error = difference_at_end(paths[1], paths[0]);
    evolution_release(paths[0]);
    if (holds)
        return paths[1];
    evolution_release(paths[1]);
    return NULL;
}

static bool begins_at_front(const Levels *levels, int level, const Start *start, double accuracy)
{
    const Operator *op = levels->operators[level];
    double *u = function_create(op, NULL);
    Error unfit;
    const bool begins = op->is_quasilinear &&
                        start->sample(start->context, levels, level, u, &unfit) &&
                        diffusion_at_least(op, u, accuracy) <= 0;
    free(u);
    return begins;
}

/* Adapted levels come first, unless the start shows that they would fail. */
static Evolution *evolve_as_fits(Levels *levels, int level, const Start *start,
                                 const EvolveOptions *options, const Progress *progress,
                                 Error *error)
{
    Levels *base = levels_base(levels);
    const bool may_fall_back = levels->uniform != NULL;
    const bool is_front = may_fall_back && begins_at_front(levels, level, start, options->accuracy);
    Evolution *plain = is_front ? evolve_with_low_degree(base, start, options, progress) : NULL;
    if (plain)
        return plain;
    Evolution *path = evolve(levels, level, start, options, progress, error);
    if (may_fall_back && !is_front && (!path || path->end == FLOW_FAILED))
        plain = evolve_with_low_degree(base, start, options, progress);
    if (plain)
        evolution_release(path);
    return plain ? plain : path;
}

bool study_evolve(Study *study, const Quantity *starts, double until, const SolveOptions *options,
                  const Progress *progress, Error *error)
{
    const Start start = {sample_formulas, starts, 0};
    const double accuracy = options->accuracy > 0
                                ? fmax(options->accuracy, SAFETY * FINEST_TIME_ERROR)
                                : FLOW_ACCURACY[study_model(study)->dimension - 1];
    const EvolveOptions wanted = {.until = until,
                                  .accuracy = accuracy,
                                  .effort = options->effort,
                                  .rest = AT_REST,
                                  .keeps_moments = true,
                                  .shows_progress = true};
    int level = 0;
    Levels *levels = first_levels(study, &start, options, accuracy, &level, progress, error);
    Evolution *path =
        levels ? evolve_as_fits(levels, level, &start, &wanted, progress, error) : NULL;
    levels_release(levels);
    if (!path)
        return false;
    const bool done = path->end != FLOW_SETTLED || study_receive(study, path, progress, error);
    evolution_release(study->evolution);
    study->evolution = path;
    study->latest = LATEST_EVOLUTION;
    return done && progress_continue(progress, error);
}

/* Its states as solutions. */

Study *study_of_moments(const Study *study)
{
    Evolution *evolution = study->evolution;
    Study *moments = NEW(Study, 1);
    *moments = (Study){.levels = levels_share(evolution->levels),
                       .level = evolution->level,
                       .evolution = evolution_share(evolution),
                       .connections = connections_share(study->connections),
                       .last_number = study->last_number};
    if (is_on_mesh_of(study, evolution)) {
        moments->solutions = set_copy(&study->solutions);
        return moments;
    }
    study_carry_as_guesses(study, &study->solutions, moments);
    moments->solutions = moments->guesses;
    moments->guesses = (SolutionSet){0};
    for (int i = 0; i < moments->solutions.count; i++) {
        Solution *solution = moments->solutions.items[i];
        solution->index = study->solutions.items[i]->index;
        solution_add_stage(solution, &(Stage){.level = moments->level, .index = solution->index});
    }
    return moments;
}

Solution *study_set_moment(Study *moments, double time)
{
    SolutionSet *set = &moments->solutions;
    if (moments->holds_moment)
        set_remove(set, set->count - 1);
    moments->holds_moment = true;
    const Operator *op = moments->levels->operators[moments->level];
    Solution *state =
        solution_create(evolution_state(moments->evolution, time), ORIGIN_FLOW, moments->level);
    state->number = moments->last_number + 1;
    state->traits.size = function_size(op, state->values);
    solution_add_stage(state, &(Stage){.level = moments->level, .index = INDEX_UNKNOWN});
    set_add(set, state);
    return state;
}
