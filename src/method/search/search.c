/* A search is a stream of batches. Systematic starts come first: every smooth mode, and every mode
 * of every solution found, both ways. Random ones fill the rest, until enough in a row bring no
 * news. */
#include "method/search/search.h"

#include "base/memory.h"
#include "base/ranks.h"
#include "linalg/vector.h"
#include "method/search/starts.h"
#include "operator/functions.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

typedef enum {
    START_PUSH,
    START_MODE,
    START_SHARP_MODE,
    START_RANDOM_PUSH, /* the random kinds begin here */
    START_SMOOTH,
    START_SPOTS,
    START_FOLD, /* and those for a crowd here */
    START_SPLICE,
    START_KINDS
} StartKind;

typedef struct {
    StartKind kind;
    int known, mode;
    double sign;
} Plan;

/* One pass, with starts of about one height. */
typedef struct {
    LevelWork *work;
    const SearchOptions *options;
    int pass;
    Ingredients from;
    double roughest;                      /* that counts as news */
    SolutionSet news;                     /* the first from.count of them have their modes */
    int next_known, next_push, next_mode; /* how far the systematic starts have come */
    int runs, random_runs, last_news, last_random_news;
    double run_cost;
    int finds[START_KINDS];
    Random random;
    int length; /* of the next batch, at most */
    Plan plans[LONG_BATCH];
} Search;

/* Constants. */

/* The first two go where f is known to push outward, if that is far from the problem's scale. */
static void plan_constant(void *context, int position, Solver *solver, Run *run)
{
    const int serial = *(const int *)context + position;
    start_constant(&(Start){NULL, solver, random_stream(STREAM_CONSTANTS, (uint64_t)serial), run});
    if (serial < 2 && solver->levels->growth.far_pushes[serial] != 0)
        operator_set_constant(solver->op, &solver->levels->growth.far_pushes[serial], solver->x);
    start_complete(solver);
}

/* A user's mesh may be large on level 0, and then gets one short batch. */
bool search_constants(LevelWork *work, Error *error)
{
    const bool cheap = work->op->value_count <= CHEAP_LEVEL;
    const int count = cheap ? BATCH : SHORT_BATCH;
    for (int done = 0, last_news = 0; done <= FEW * last_news && done < MOST_QUIET; done += count) {
        Run runs[BATCH] = {{0}};
        if (!runs_solve(work, runs, count, plan_constant, &done, error))
            return false;
        const int before = work->found.set.count;
        runs_merge(work, runs, count);
        if (cheap && work->found.set.count > before)
            last_news = done + count;
    }
    return true;
}

/* The ingredients. */

/* Queues the news among a set's solutions from that position on. What is much rougher than the
 * level is meant for is likely a ghost. */
static bool take_news(Search *search, const SolutionSet *set, int first)
{
    const int before = search->news.count;
    for (int i = first; i < set->count; i++) {
        Solution *solution = set->items[i];
        if (!(solution->traits.size <= COARSE_OVERSHOOT * search->options->bound &&
              solution->traits.roughness <= search->roughest))
            continue;
        if (search->work->levels->scales.middle == 0)
            search->from.height =
                fmax(search->from.height, function_amplitude(search->work->op, solution->values));
        set_add(&search->news, solution_share(solution));
    }
    return search->news.count > before;
}

typedef struct {
    LevelWork *work;
    Pushable *known;
    double costs[SHORT_BATCH];
} ModeBatch;

static void find_modes(void *context, int position, int worker)
{
    ModeBatch *batch = context;
    Solver *solver = work_solver(batch->work, worker);
    batch->known[position] = pushable_create(solver, batch->known[position].solution);
    batch->costs[position] = solver->cost;
}

static void share_modes(void *context, int position, int owner)
{
    ModeBatch *batch = context;
    Pushable *known = &batch->known[position];
    Spectrum *modes = &known->modes;
    const size_t size = (size_t)batch->work->op->size + MAX_PHASES;
    ranks_copy(owner, &batch->costs[position], sizeof(double));
    ranks_copy(owner, &known->index, sizeof known->index);
    ranks_copy(owner, &modes->count, sizeof modes->count);
    if (!modes->real) {
        modes->real = NEW(double, modes->count);
        modes->vectors = NEW(double, (modes->count * size));
    }
    ranks_copy(owner, modes->real, modes->count * sizeof(double));
    ranks_copy(owner, modes->vectors, modes->count * size * sizeof(double));
}

static void add_pushables(Search *search)
{
    Ingredients *from = &search->from;
    const int count = (int)fmin(SHORT_BATCH, search->news.count - from->count);
    GROW(Pushable, from->known, from->count + count, from->capacity);
    ModeBatch batch = {.work = search->work, .known = from->known + from->count};
    for (int i = 0; i < count; i++)
        batch.known[i] = (Pushable){.solution = search->news.items[from->count + i]};
    ranks_run(count, search->work->workers, find_modes, share_modes, &batch);
    for (int i = 0; i < count; i++) {
        if (search->options->suspects && batch.known[i].modes.count > 2)
            batch.known[i].modes.count = 2;
        search->work->cost += batch.costs[i];
    }
    from->count += count;
}

/* A solution of index i is made of about the first i modes, and some more leave room for the next.
 */
static void update_smooth_modes(Search *search)
{
    Ingredients *from = &search->from;
    const bool computed = from->smooth.real != NULL;
    int highest = 0;
    for (int k = 0; k < from->count; k++)
        highest = from->known[k].index > highest ? from->known[k].index : highest;
    const int needed = (int)fmin(fmin(search->work->op->free_count, MOST_SMOOTH_MODES),
                                 SPARE_MODES * highest + PUSHED_MODES);
    if (from->smooth.count >= needed || (computed && from->smooth.count == 0))
        return;
    int stable = computed ? (int)(SPARE_MODES * needed) : needed;
    for (int k = 0; computed && k < from->smooth.count; k++)
        stable -= from->smooth.real[k] < 0;
    spectrum_free(&from->smooth);
    Solver *solver = work_solver(search->work, 0);
    vector_copy(solver->op->size, from->plain, solver->x);
    solver->holds_numbers = solver->op->is_reduced;
    from->smooth = spectrum_compute(
        solver, &(SpectrumRequest){.stable = stable, .tolerance = MODE_TOLERANCE, .vectors = true});
}

/* The middle, or the problem's unit if that lies outside a function's domain. */
static double *plain_function(Solver *solver)
{
    vector_zero(solver->size, solver->x);
    for (int k = 0; k < solver->op->free_count; k++)
        solver->x[k] = solver->levels->scales.middle;
    start_complete(solver);
    solver_evaluate(solver);
    const bool defined = vector_is_finite(solver->op->free_count, solver->at->residual);
    double *x = COPY(double, solver->x, solver->size);
    for (int k = 0; !defined && k < solver->op->free_count; k++)
        x[k] = 1;
    return x;
}

/* The plans. */

/* On a round domain, a run that may turn creeps along its circle of solutions and seldom arrives.
 * So most keep a mirror, and a few are free to find what has none. */
static void start_planned(void *context, int position, Solver *solver, Run *run)
{
    const Search *search = context;
    const Plan *plan = &search->plans[position];
    const int stream = STREAM_SEARCH + solver->level + (MAX_LEVEL + 1) * search->pass;
    Start start = {
        &search->from, solver,
        random_stream((uint64_t)stream, (uint64_t)search->runs + position +
                                            (uint64_t)search->options->is_again * INT_MAX),
        run};
    run->mirrored = levels_are_round(solver->levels) &&
                    (plan->kind < START_RANDOM_PUSH || random_below(&start.random, SELDOM));
    if (plan->kind == START_PUSH)
        start_push(&start, &search->from.known[plan->known], plan->mode, plan->sign);
    else if (plan->kind == START_RANDOM_PUSH)
        start_random_push(&start);
    else if (plan->kind == START_SMOOTH)
        start_smooth(&start);
    else if (plan->kind == START_SPOTS)
        start_spots(&start);
    else if (plan->kind == START_FOLD || plan->kind == START_SPLICE)
        start_splice(&start, plan->kind == START_FOLD);
    else
        start_mode(&start, plan->mode, plan->kind == START_SHARP_MODE, plan->sign);
    if (plan->kind > START_RANDOM_PUSH)
        start_numbers(&start);
    start_complete(solver);
}

/* The kinds that have found more are drawn more often. */
static StartKind draw_kind(Search *search)
{
    if (search->options->suspects)
        return START_RANDOM_PUSH;
    int kind = search->from.count > 0 ? START_RANDOM_PUSH : START_SMOOTH;
    int tickets = 0;
    for (int other = kind; other < (search->from.crowd ? START_KINDS : START_FOLD); other++)
        tickets += FIRST_TICKETS + search->finds[other];
    for (int ticket = random_below(&search->random, tickets);
         (ticket -= FIRST_TICKETS + search->finds[kind]) >= 0;)
        kind++;
    return (StartKind)kind;
}

/* Lanes stand idle at the end of a batch. But a run cannot fall into what its own batch finds, so
 * the first batches, which find most, are short. */
static int batch_length(const Search *search)
{
    return work_has_lockstep(search->work) ? (int)fmin(LONG_BATCH, BATCH + search->runs) : BATCH;
}

/* Returns how many there are. They leave a part of the batch to chance; and most of it in a crowd,
 * where the budget may end long before they do. */
static int plan_systematic(Search *search)
{
    const Ingredients *from = &search->from;
    int count = 0;
    for (; count < SHORT_BATCH && search->next_mode / 2 < 2 * from->smooth.count;
         search->next_mode++) {
        const int shape = search->next_mode / 2;
        search->plans[count++] = (Plan){shape % 2 ? START_SHARP_MODE : START_MODE, 0, shape / 2,
                                        search->next_mode % 2 ? -1 : 1};
    }
    const int most = search->length / SELDOM * (from->crowd ? 1 : SELDOM - 1);
    while (count < most && search->next_known < from->count) {
        if (search->next_push < 2 * from->known[search->next_known].modes.count) {
            search->plans[count++] = (Plan){START_PUSH, search->next_known, search->next_push / 2,
                                            search->next_push % 2 ? -1 : 1};
            search->next_push++;
        } else {
            search->next_known++;
            search->next_push = 0;
        }
    }
    return count;
}

/* The random starts without news that end the search: more where they are cheap, more for each
 * class, and more the longer the last news took. */
static double quiet_runs_wanted(const Search *search)
{
    if (search->options->suspects)
        return search->from.count > 0 ? QUIET_FOR_EACH : 0;
    const double cheap = search->runs > 0 ? QUIET_COST * search->runs / search->run_cost : 0;
    return fmax(2 * BATCH, fmin(cheap, MOST_QUIET)) + QUIET_FOR_EACH * search->news.count +
           search->last_random_news;
}

static int plan_random(Search *search, int first)
{
    const bool hunts = search->last_news == 0 || search->work->op->dimension == 1;
    const double wanted =
        search->options->effort * (1 + hunts * search->options->hunts) * quiet_runs_wanted(search) -
        (search->random_runs - search->last_random_news);
    if (wanted <= 0)
        return 0;
    const int count = search->options->suspects
                          ? SHORT_BATCH
                          : (int)fmin(search->length - first, fmax(BATCH, ceil(wanted)));
    for (int i = 0; i < count; i++)
        search->plans[first + i].kind = draw_kind(search);
    return count;
}

/* The passes. */

static bool run_batch(Search *search, int count, int random_count, Error *error)
{
    LevelWork *work = search->work;
    Run runs[LONG_BATCH] = {{0}};
    const double cost = work->cost;
    progress_show(work->progress, "level %d: searching, %d runs, %d classes", work->level,
                  search->runs, work->found.set.count);
    if (!runs_solve(work, runs, count, start_planned, search, error))
        return false;
    const int before = work->found.set.count;
    runs_merge(work, runs, count);
    for (int i = 0; i < count; i++)
        search->finds[search->plans[i].kind] += runs[i].outcome.newton.fate == FATE_NEW;
    search->runs += count;
    search->random_runs += random_count;
    search->run_cost += work->cost - cost;
    if (take_news(search, &work->found.set, before)) {
        search->last_news = search->runs;
        search->last_random_news = search->random_runs;
    }
    return true;
}

static bool run_batches(Search *search, double last_cost, SearchReport *report, Error *error)
{
    const LevelWork *work = search->work;
    for (;;) {
        if (search->next_known + 1 >= search->from.count)
            add_pushables(search);
        if (!search->options->suspects)
            update_smooth_modes(search);
        search->from.crowd = search->news.count >= CROWD ? &search->news : NULL;
        search->length = batch_length(search);
        const int systematic = plan_systematic(search);
        const int random_count = plan_random(search, systematic);
        if (systematic + random_count == 0 && search->from.count == search->news.count)
            return true;
        report->cut_by_budget =
            work->cost >= last_cost || work->found.set.count >= search->options->most_found;
        if (report->cut_by_budget)
            return true;
        if (!run_batch(search, systematic + random_count, random_count, error))
            return false;
    }
}

static Search search_open(LevelWork *work, const SearchOptions *options, int pass, double height)
{
    const Roughness typical = roughness_up_to(work->op, height);
    Search search = {
        .work = work,
        .options = options,
        .pass = pass,
        .from = {.group = work->found.group,
                 .plain = plain_function(work_solver(work, 0)),
                 .height = height,
                 .width = 1 / fmax(typical.wavenumber, FEW * work->levels->scales.wavenumber)},
        .roughest = TOO_ROUGH * fmax(roughness_limit(work->op), typical.all)};
    take_news(&search, options->suspects ? options->suspects : &work->found.set, 0);
    return search;
}

static bool holds_zero(const SolutionSet *set)
{
    for (int i = 0; i < set->count; i++)
        if (set->items[i]->traits.size == 0)
            return true;
    return false;
}

static void search_close(Search *search, SearchReport *report)
{
    report->runs += search->runs;
    report->quiet_runs =
        search->runs - search->last_news + (search->last_news ? 0 : report->quiet_runs);
    report->height = search->from.height;
    if (search->work->levels->scales.middle == 0 && !holds_zero(&search->work->found.set))
        for (int k = 0; k < search->from.smooth.count; k++)
            report->gap_at_zero = fmin(report->gap_at_zero, fabs(search->from.smooth.real[k]));
    for (int k = 0; k < search->from.count; k++)
        spectrum_free(&search->from.known[k].modes);
    free(search->from.known);
    free(search->from.plain);
    spectrum_free(&search->from.smooth);
    set_clear(&search->news);
}

/* The height whose starts reach the bound, or the most that this level resolves if that is less. */
static double last_height(const LevelWork *work, double bound)
{
    const double wanted =
        fmin(bound / scales_largest_unit(&work->levels->scales) / OVERSHOOT, 1 / NEWTON_ACCURACY);
    double height = fmin(1, wanted);
    while (height < wanted && roughness_up_to(work->op, fmin(wanted, M_SQRT2 * height)).all <=
                                  roughness_limit(work->op))
        height = fmin(wanted, M_SQRT2 * height);
    return height;
}

bool search_level(LevelWork *work, const SearchOptions *options, SearchReport *report, Error *error)
{
    *report = (SearchReport){.gap_at_zero = INFINITY};
    if (work->op->free_count == 0)
        return true;
    const int before = work->found.set.count;
    const double last_cost = work->cost + options->budget;
    const double goal = options->reaches_bound && !work->levels->growth.confined
                            ? last_height(work, options->bound)
                            : 0;
    double height = search_first_height(work->levels, options->bound);
    for (int pass = 0;; pass++) {
        Search search = search_open(work, options, pass, height);
        const bool finished = run_batches(&search, last_cost, report, error);
        search_close(&search, report);
        report->found = work->found.set.count - before;
        if (!finished || report->height >= goal || report->cut_by_budget)
            return finished;
        height = fmin(goal, HEIGHT_FACTOR * report->height);
    }
}
