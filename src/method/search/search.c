#include "method/search/search.h"

#include "base/memory.h"
#include "base/ranks.h"
#include "linalg/vector.h"
#include "method/search/starts.h"

#include <math.h>
#include <stdlib.h>

enum {
    SEEDS_AT_ONCE = 8,
    FEWEST_SMOOTH_MODES = 8,
    MOST_SMOOTH_MODES = 80,
    SOFT_MODES = 2,
    FIRST_TICKETS = 4
};

/* The search ends after this many random starts without news, at the least; more where they are so
 * cheap that they all cost CHEAP, more for each class, and more the longer the last news took. */
static const double FEWEST_QUIET = 64, MOST_CHEAP_QUIET = 1000, CHEAP = 20000, QUIET_FOR_EACH = 12;
static const double QUIET_AMONG_SUSPECTS = 12;
/* A solution this much rougher than a level is meant for is likely a ghost, and no news. */
static const double TOO_ROUGH = 1.6;
/* The starts of one pass span this factor in height. Beyond the highest, the data are lost in
 * rounding. */
static const double HEIGHT_FACTOR = 4, HIGHEST_START = 1e12;

typedef enum {
    START_PUSH,
    START_MODE,
    START_SHARP_MODE,
    START_RANDOM_PUSH,
    START_SMOOTH,
    START_BUMPS,
    START_KINDS
} StartKind;

typedef struct {
    StartKind kind;
    int seed, mode;
    double sign;
} Plan;

typedef struct {
    LevelWork *work;
    const SearchOptions *options;
    Stock stock;
    double roughest;     /* that counts as news */
    SolutionSet waiting; /* news that are not seeds yet */
    int next_waiting;
    int next_seed, next_push, next_mode; /* how far the systematic starts have come */
    int runs, random_runs, last_news, last_random_news;
    double run_cost;
    int finds[START_KINDS];
    Random random;
    Plan plans[BATCH];
} Search;

Roughness roughness_up_to(const Levels *levels, int level, double height)
{
    const System *system = levels_system(levels, level);
    const int m = system->field_count;
    double *u = NEW(double, system->size);
    Roughness roughest = {0};
    /* A system's fields are rarely all at their largest in one place. */
    for (int k = m > 1 ? 0 : -2; k <= (m > 1 ? 1 : 2); k++) {
        for (int row = 0; row < system->size; row++)
            u[row] = k * height / 2 * levels->scales.unit[row % m];
        const Roughness roughness = roughness_of(levels->at[level].gauge, u);
        roughest = roughness.all >= roughest.all ? roughness : roughest;
    }
    free(u);
    return roughest;
}

static void start_constant(void *context, int position, Solver *solver, Run *run)
{
    const System *system = solver_system(solver);
    const int serial = *(const int *)context + position;
    Random random = random_stream(6, (uint64_t)serial);
    for (int i = 0; i < system->field_count; i++) {
        const double size = exp(random_between(
            &random, log(0.1 * fmax(solver->levels->scales.smallest, 1e-3)), log(4)));
        const int kind = random_below(&random, 8);
        for (int row = i; row < system->size; row += system->field_count)
            run->values[row] = solver->levels->scales.unit[i] * (kind == 0   ? 0
                                                                 : kind <= 2 ? -size
                                                                             : size);
    }
}

bool search_constants(LevelWork *work, Error *error)
{
    const System *system = levels_system(work->levels, work->level);
    const int count = system->size > 1000 ? BATCH / 4 : BATCH;
    for (int done = 0, last_news = 0; done <= 3 * last_news && done < 30 * BATCH; done += count) {
        Run runs[BATCH];
        for (int i = 0; i < count; i++)
            runs[i] = (Run){.origin = ORIGIN_CONSTANT};
        if (!runs_solve(work, runs, count, start_constant, &done, error))
            return false;
        const int before = work->found.set.count;
        runs_merge(work, runs, count);
        last_news =
            work->found.set.count > before && system->size <= 1000 ? done + count : last_news;
    }
    return true;
}

static bool is_news(const Search *search, const Solution *solution)
{
    return solution->traits.size <= 1.2 * search->options->bound &&
           solution->traits.roughness <= search->roughest;
}

/* Queues the news among the catalogue's solutions from that position on. */
static bool take_news(Search *search, const SolutionSet *set, int first)
{
    const int before = search->waiting.count;
    for (int i = first; i < set->count; i++)
        if (is_news(search, set->items[i])) {
            const Stage *stage = solution_stage(set->items[i], search->work->level);
            search->stock.height = fmax(search->stock.height, stage ? stage->height : 0);
            set_add(&search->waiting, solution_share(set->items[i]));
        }
    return search->waiting.count > before;
}

typedef struct {
    Search *search;
    double costs[SEEDS_AT_ONCE];
} Sowing;

static void sow(void *context, int position, int worker)
{
    Sowing *sowing = context;
    Search *search = sowing->search;
    Solver *solver = work_solver(search->work, worker);
    solver->cost = 0;
    search->stock.seeds[search->stock.seed_count + position] =
        seed_create(solver, search->waiting.items[search->next_waiting + position]);
    sowing->costs[position] = solver->cost;
}

static void share_seed(void *context, int position, int owner)
{
    Sowing *sowing = context;
    const Search *search = sowing->search;
    Seed *seed = &search->stock.seeds[search->stock.seed_count + position];
    const size_t size = (size_t)levels_system(search->work->levels, search->work->level)->size;
    ranks_copy(owner, &sowing->costs[position], sizeof(double));
    ranks_copy(owner, &seed->index, sizeof seed->index);
    ranks_copy(owner, &seed->modes.count, sizeof seed->modes.count);
    if (!seed->modes.real) {
        seed->modes.real = NEW(double, seed->modes.count);
        seed->modes.vectors = NEW(double, seed->modes.count *size);
    }
    ranks_copy(owner, seed->modes.real, seed->modes.count * sizeof(double));
    ranks_copy(owner, seed->modes.vectors, seed->modes.count * size * sizeof(double));
}

static void make_seeds(Search *search)
{
    Stock *stock = &search->stock;
    const int left = search->waiting.count - search->next_waiting;
    const int count = left < SEEDS_AT_ONCE ? left : SEEDS_AT_ONCE;
    GROW(Seed, stock->seeds, stock->seed_count + count, stock->seed_capacity);
    Sowing sowing = {search, {0}};
    for (int i = 0; i < count; i++)
        stock->seeds[stock->seed_count + i] =
            (Seed){.solution = search->waiting.items[search->next_waiting + i]};
    ranks_run(count, search->work->workers, sow, share_seed, &sowing);
    for (int i = 0; i < count; i++) {
        Spectrum *modes = &stock->seeds[stock->seed_count++].modes;
        if (search->options->suspects && modes->count > SOFT_MODES)
            modes->count = SOFT_MODES;
        search->work->cost += sowing.costs[i];
    }
    search->next_waiting += count;
}

/* A solution of index i is made of about the first i modes; twice as many leave room for the next.
 */
static void update_smooth_modes(Search *search)
{
    Stock *stock = &search->stock;
    Solver *solver = work_solver(search->work, 0);
    int highest = 0;
    for (int s = 0; s < stock->seed_count; s++)
        highest = stock->seeds[s].index > highest ? stock->seeds[s].index : highest;
    const int unknowns = solver_system(solver)->size - solver_system(solver)->fixed_count;
    const int needed =
        (int)fmin(fmin(unknowns, MOST_SMOOTH_MODES), 1.3 * highest + FEWEST_SMOOTH_MODES);
    if (stock->smooth.count >= needed || (stock->smooth.real && stock->smooth.count == 0))
        return;
    int unstable = 0;
    for (int k = 0; stock->smooth.real && k < stock->smooth.count; k++)
        unstable += stock->smooth.real[k] < 0;
    const int stable = stock->smooth.real ? needed + needed / 4 - unstable : needed;
    spectrum_free(&stock->smooth);
    stock->smooth =
        spectrum_compute(solver, stock->plain, &(SpectrumRequest){stable, 1e-2, true, 0});
}

/* Zero, or the problem's unit if zero lies outside a function's domain. */
static double *plain_function(Solver *solver)
{
    const System *system = solver_system(solver);
    double *u = NEW(double, system->size);
    system_impose(system, u);
    solver_evaluate(solver, u);
    for (int row = 0; row < system->size && !vector_is_finite(system->size, solver->residual);
         row++)
        u[row] =
            system->fixed[row] ? u[row] : solver->levels->scales.unit[row % system->field_count];
    return u;
}

static void start_planned(void *context, int position, Solver *solver, Run *run)
{
    const Search *search = context;
    const Stock *stock = &search->stock;
    const Plan *plan = &search->plans[position];
    Random random = random_stream(7 + (uint64_t)solver->level +
                                      (MAX_LEVEL + 1) * (uint64_t)search->options->attempt,
                                  (uint64_t)search->runs + position);
    run->mirrored =
        solver->levels->round && (plan->kind < START_RANDOM_PUSH || random_below(&random, 4));
    if (plan->kind == START_PUSH)
        start_push(stock, &stock->seeds[plan->seed], plan->mode, plan->sign, solver, &random, run);
    else if (plan->kind == START_RANDOM_PUSH)
        start_random_push(stock, solver, &random, run);
    else if (plan->kind == START_SMOOTH)
        start_smooth(stock, solver, &random, run);
    else if (plan->kind == START_BUMPS)
        start_bumps(stock, solver, &random, run);
    else
        start_mode(stock, plan->mode, plan->kind == START_SHARP_MODE, plan->sign, solver, &random,
                   run);
}

/* The kinds that have found more are drawn more often. */
static StartKind draw_kind(Search *search)
{
    if (search->options->suspects)
        return START_RANDOM_PUSH;
    const int first = search->stock.seed_count > 0 ? START_RANDOM_PUSH : START_SMOOTH;
    int tickets = 0;
    for (int kind = first; kind < START_KINDS; kind++)
        tickets += FIRST_TICKETS + search->finds[kind];
    int kind = first - 1;
    for (int ticket = random_below(&search->random, tickets); ticket >= 0;
         ticket -= FIRST_TICKETS + search->finds[kind])
        kind++;
    return (StartKind)kind;
}

/* Most of a batch may go to the systematic starts: every smooth mode and every mode of every
 * seed, both ways. Returns how many. */
static int plan_systematic(Search *search)
{
    const Stock *stock = &search->stock;
    int count = 0;
    for (; count < BATCH / 4 && search->next_mode < 4 * stock->smooth.count; search->next_mode++)
        search->plans[count++] = (Plan){search->next_mode & 2 ? START_SHARP_MODE : START_MODE, 0,
                                        search->next_mode / 4, search->next_mode % 2 ? -1 : 1};
    while (count < BATCH * 3 / 4 && search->next_seed < stock->seed_count) {
        if (search->next_push < 2 * stock->seeds[search->next_seed].modes.count) {
            search->plans[count++] = (Plan){START_PUSH, search->next_seed, search->next_push / 2,
                                            search->next_push % 2 ? -1 : 1};
            search->next_push++;
        } else {
            search->next_seed++;
            search->next_push = 0;
        }
    }
    return count;
}

static bool is_patient(const Search *search)
{
    const double quiet = search->random_runs - search->last_random_news;
    if (search->options->suspects)
        return quiet < QUIET_AMONG_SUSPECTS * search->options->effort;
    const double cheap = search->runs > 0 ? CHEAP * search->runs / search->run_cost : 0;
    return quiet < search->options->effort *
                       (fmax(FEWEST_QUIET, fmin(cheap, MOST_CHEAP_QUIET)) +
                        QUIET_FOR_EACH * search->waiting.count + search->last_random_news);
}

static bool run_batch(Search *search, int count, int random_count, Error *error)
{
    LevelWork *work = search->work;
    Run runs[BATCH] = {{0}};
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

static bool run_search(Search *search, SearchReport *report, Error *error)
{
    LevelWork *work = search->work;
    const double last_cost = work->cost + search->options->budget;
    for (;;) {
        if (search->next_seed + 1 >= search->stock.seed_count)
            make_seeds(search);
        if (!search->options->suspects)
            update_smooth_modes(search);
        const int systematic = plan_systematic(search);
        const bool can_draw = !search->options->suspects || search->stock.seed_count > 0;
        const int random_count = can_draw && is_patient(search)
                                     ? (search->options->suspects ? BATCH / 4 : BATCH - systematic)
                                     : 0;
        if (systematic + random_count == 0 && search->next_waiting == search->waiting.count)
            return true;
        if (work->cost >= last_cost || work->found.set.count >= search->options->most_found) {
            report->cut_by_budget = true;
            return true;
        }
        for (int i = 0; i < random_count; i++)
            search->plans[systematic + i].kind = draw_kind(search);
        if (!run_batch(search, systematic + random_count, random_count, error))
            return false;
    }
}

double search_first_height(const Levels *levels, double bound)
{
    const double reach = bound / scales_largest_unit(&levels->scales);
    return isfinite(reach) && levels->growth.oscillates ? reach : fmin(1, reach);
}

double search_goal(const Levels *levels, int level, double bound)
{
    if (isinf(bound) || growth_restores(&levels->growth))
        return 0;
    const double limit = roughness_limit(levels_system(levels, level)->space);
    const double wanted = bound / scales_largest_unit(&levels->scales) / OVERSHOOT;
    double height = fmin(1, wanted);
    while (height < wanted &&
           roughness_up_to(levels, level, fmin(wanted, M_SQRT2 * height)).all <= limit &&
           height < HIGHEST_START)
        height = fmin(wanted, M_SQRT2 * height);
    return height;
}

/* One pass, with starts of about that height. It adds to the report. */
static bool search_at_height(LevelWork *work, const SearchOptions *options, SearchReport *report,
                             Error *error)
{
    const Levels *levels = work->levels;
    const System *system = levels_system(levels, work->level);
    const double height = options->height;
    const Roughness typical = roughness_up_to(levels, work->level, height);
    Search search = {
        .work = work,
        .options = options,
        .stock = {.found = &work->found,
                  .plain = plain_function(work_solver(work, 0)),
                  .height = height,
                  .width = 1 / fmax(typical.wavenumber, 3 * levels->scales.wavenumber)},
        .roughest = TOO_ROUGH * fmax(roughness_limit(system->space), typical.all)};
    const int before = work->found.set.count;
    take_news(&search, options->suspects ? options->suspects : &work->found.set, 0);
    const bool finished = run_search(&search, report, error);
    report->runs += search.runs;
    report->height = search.stock.height;
    report->quiet_runs =
        search.runs - search.last_news + (search.last_news ? 0 : report->quiet_runs);
    report->found += work->found.set.count - before;
    for (int s = 0; s < search.stock.seed_count; s++)
        spectrum_free(&search.stock.seeds[s].modes);
    free(search.stock.seeds);
    free(search.stock.plain);
    spectrum_free(&search.stock.smooth);
    set_clear(&search.waiting);
    return finished;
}

bool search_level(LevelWork *work, const SearchOptions *options, SearchReport *report, Error *error)
{
    const System *system = levels_system(work->levels, work->level);
    *report = (SearchReport){0};
    if (system->fixed_count == system->size)
        return true;
    const double last_cost = work->cost + options->budget;
    for (SearchOptions pass = *options;; pass.attempt++) {
        if (!search_at_height(work, &pass, report, error))
            return false;
        if (report->height >= options->goal || report->cut_by_budget)
            return true;
        pass.height = fmin(options->goal, HEIGHT_FACTOR * report->height);
        pass.budget = last_cost - work->cost;
    }
}
