#include "files/saved_study.h"

#include "base/memory.h"
#include "files/members.h"
#include "files/saved_diagram.h"
#include "files/saved_dynamics.h"
#include "files/saved_images.h"
#include "files/saved_mesh.h"
#include "method/companion/filters.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

static int value_count(const Study *study)
{
    return study->levels->operators[study->level]->value_count;
}

/* Values are saved in the order of the nodes, which this pins down. */
static uint32_t numbering_checksum(const Space *space)
{
    const Simplices *cells = &space->cells;
    uLong checksum = 0;
    for (int cell = 0; cell < cells->count; cell++) {
        uint8_t bytes[MAX_ELEMENT_NODES * sizeof(uint32_t)];
        for (int a = 0; a < cells->element->node_count; a++)
            bytes_encode(bytes + a * sizeof(uint32_t), sizeof(uint32_t),
                         simplex_nodes(cells, cell)[a]);
        checksum = crc32_z(checksum, bytes, cells->element->node_count * sizeof(uint32_t));
    }
    return (uint32_t)checksum;
}

/* Item `position` of the solutions followed by the guesses. */
static Solution *held_at(const Study *study, int position)
{
    const int count = study->solutions.count;
    return position < count ? study->solutions.items[position]
                            : study->guesses.items[position - count];
}

static int held_count(const Study *study)
{
    return study->solutions.count + study->guesses.count;
}

/* Writing. */

static void put_solution(Buffer *buffer, const char *name, const Study *study,
                         const Solution *solution, const Image *image)
{
    const size_t opened = member_open(buffer, name);
    members_write(buffer, solution_members, solution);
    put_structure(buffer, "traits", traits_members, &solution->traits);
    for (int i = 0; i < solution->stage_count; i++)
        put_structure(buffer, "stage", stage_members, &solution->stages[i]);
    if (image && image->original >= 0)
        put_image(buffer, image);
    else
        put_reals(buffer, "values", solution->values, value_count(study));
    member_close(buffer, opened);
}

/* A parent may have been dropped since its roots were found. */
static void put_parent(Buffer *buffer, const Study *study, const Solution *parent)
{
    int position = 0;
    while (position < held_count(study) && held_at(study, position) != parent)
        position++;
    const size_t opened = member_open(buffer, "parent");
    if (position < held_count(study))
        put_whole(buffer, "position", position);
    else
        put_solution(buffer, "solution", study, parent, NULL);
    member_close(buffer, opened);
}

/* Is it the parent that candidates_create makes when it is given none? */
static bool is_stand_in(const Solution *parent)
{
    return parent->origin == ORIGIN_COMPANION && parent->number == 0 && parent->stage_count == 0;
}

/* Candidates follow from their parents and their filter. */
static void put_candidates(Buffer *buffer, const char *name, const Study *study,
                           const Candidates *candidates)
{
    if (!candidates)
        return;
    const size_t opened = member_open(buffer, name);
    for (int p = 0; p < candidates->parent_count; p++)
        if (!is_stand_in(candidates->parents[p].function))
            put_parent(buffer, study, candidates->parents[p].function);
    if (candidates->unfiltered)
        put_structure(buffer, "filter", filter_members, &candidates->filter);
    member_close(buffer, opened);
}

static void put_adaptation(Buffer *buffer, const Study *study)
{
    const Bisection *bisection = &study->levels->bisection;
    const size_t opened = member_open(buffer, "adaptation");
    put_whole(buffer, "level", study->levels->adapted_level);
    put_whole(buffer, "degree", study_space(study)->degree);
    put_bisection(buffer, "ends", bisection->ends, bisection->count);
    member_close(buffer, opened);
}

void put_level(Buffer *buffer, const Study *study)
{
    if (study_adapted_level(study) > 0)
        put_adaptation(buffer, study);
    put_whole(buffer, "nodes", study_space(study)->node_count);
    put_whole(buffer, "numbering", numbering_checksum(study_space(study)));
}

/* Only what still holds. */
static void put_theorem(Buffer *buffer, const Study *study)
{
    const Theorem *theorem = study->theorem;
    const size_t opened = member_open(buffer, "theorem");
    put_text(buffer, "problem", theorem->problem);
    put_whole(buffer, "is_complete", theorem_completes(theorem, &study->solutions));
    if (isfinite(theorem->bound))
        put_reals(buffer, "bound", &theorem->bound, 1);
    for (int k = 0; k < study->solutions.count; k++) {
        const double radius = theorem_radius(theorem, study->solutions.items[k]);
        put_reals(buffer, "radius", &(double){isnan(radius) ? -1 : radius}, 1);
    }
    member_close(buffer, opened);
}

void put_study(Buffer *buffer, const char *name, const Study *study)
{
    const size_t opened = member_open(buffer, name);
    members_write(buffer, study_members, study);
    for (int field = 0; field < study_model(study)->field_count; field++)
        put_text(buffer, "field", study_model(study)->reduced.fields[field]);
    const Cut cut = study_cut(study);
    if (study_is_widened(study))
        put_structure(buffer, "cut", cut_members, &cut);
    if (study_uniform_degree(study) != study_element_degree(study))
        put_whole(buffer, "uniform_degree", study_uniform_degree(study));
    put_level(buffer, study);
    put_structure(buffer, "verdict", verdict_members, &study->verdict);
    Image *images = put_motions(buffer, study);
    for (int i = 0; i < study->solutions.count; i++)
        put_solution(buffer, "solution", study, study->solutions.items[i], &images[i]);
    free(images);
    for (int i = 0; i < study->guesses.count; i++)
        put_solution(buffer, "guess", study, study->guesses.items[i], NULL);
    put_candidates(buffer, "candidates", study, study->candidates);
    put_candidates(buffer, "spent", study, study->spent);
    if (study->theorem)
        put_theorem(buffer, study);
    if (study->diagram)
        put_diagram(buffer, "diagram", study->diagram);
    put_dynamics(buffer, study);
    member_close(buffer, opened);
}

/* Reading. */

static bool check_fields(Record record, const Model *model)
{
    Arena arena = {0};
    bool same = true;
    int count = 0;
    for (Record rest = record, field; same && record_next(&rest, "field", &field); count++)
        same = count < model->field_count &&
               strcmp(record_text(field, &arena), model->reduced.fields[count]) == 0;
    arena_free(&arena);
    return (same && count == model->field_count) ||
           record_refuse(record, "its unknowns are not those of its problem");
}

/* No `solve` adapts from a level with more cells than this, unless it is level 0. */
static bool read_adaptation(Record record, Study *study)
{
    static const double MOST_CELLS = 6.0 * LARGEST_AUTOMATIC;
    const Mesh *coarse = levels_space(study->levels, 0)->mesh;
    const int level = (int)record_whole(record_require(record, "level"), 1, study->level);
    const int degree = (int)record_whole(record_require(record, "degree"), 1,
                                         element_highest_degree(coarse->dimension));
    Bisection bisection = bisection_open(coarse);
    const bool done =
        record_check(record, "level",
                     level <= study->level &&
                         (level == 1 || ldexp(coarse->cell_count,
                                              coarse->dimension * (level - 1)) <= MOST_CELLS)) &&
        record_bisection(record_require(record, "ends"), &bisection) &&
        study_adapt(study, level, &bisection, degree, record.reading->error);
    bisection_free(&bisection);
    return done;
}

static bool read_uniform_degree(Record record, Study *study)
{
    return record_check(record, "uniform_degree", study_model(study)->dimension > 1) &&
           study_raise_degree(study, (int)record_whole(record, SEARCH_DEGREE, SEARCH_DEGREE),
                              record.reading->error);
}

static bool read_cut(Record record, Study *study)
{
    Cut cut = {0};
    members_read(record, cut_members, &cut);
    return record_check(record, "cut", study_model(study)->problem.unbounded) &&
           study_widen(study, cut, record.reading->error);
}

/* A stray level number must not have a huge mesh built. */
static bool reach_level(Record record, Study *study)
{
    const double nodes = (double)record_whole(record_require(record, "nodes"), 1, MAX_ENTRIES);
    const int64_t numbering = record_whole(record_require(record, "numbering"), 0, UINT32_MAX);
    const double expected =
        levels_size(study->levels, study->level) / study_model(study)->field_count;
    Error *error = record.reading->error;
    if (!record_check(record, "level", expected <= 2 * nodes) ||
        !levels_reach(study->levels, study->level, NULL, error))
        return false;
    const Space *space = study_space(study);
    return (nodes == space->node_count && numbering == numbering_checksum(space)) ||
           error_set(error, "its nodes are not numbered as this cbm numbers those of level %d",
                     study->level);
}

bool record_level(Record record, Study *study)
{
    Record adaptation;
    return (!record_find(record, "adaptation", &adaptation) ||
            read_adaptation(adaptation, study)) &&
           reach_level(record, study);
}

static void read_stages(Record record, const Study *study, Solution *solution)
{
    int level = -1;
    for (Record rest = record, saved; record_next(&rest, "stage", &saved);) {
        Stage stage = {0};
        members_read(saved, stage_members, &stage);
        record_check(saved, "stage",
                     level < stage.level && stage.level <= study->level &&
                         stage.index <= value_count(study));
        solution_add_stage(solution, &stage);
        level = stage.level;
    }
}

/* Never NULL, but sound only if the reading is. It may be an image if the study's record is given.
 */
static Solution *read_solution(Record record, const Record *of_study, const Study *study)
{
    Record image;
    Solution *solution =
        solution_create(of_study && record_find(record, "image", &image)
                            ? record_image(image, *of_study, study)
                            : record_reals(record_require(record, "values"), value_count(study)),
                        ORIGIN_GUESS, 0);
    members_read(record, solution_members, solution);
    members_read(record_require(record, "traits"), traits_members, &solution->traits);
    read_stages(record, study, solution);
    record_check(record, "number", solution->number <= study->last_number);
    record_check(record, "index", solution->index <= value_count(study));
    return solution;
}

static void read_solutions(Record record, Study *study)
{
    int number = 0;
    for (Record rest = record, saved; record_next(&rest, "solution", &saved);) {
        Solution *solution = read_solution(saved, &record, study);
        set_add(&study->solutions, solution);
        record_check(saved, "number", solution->number > number);
        record_check(saved, "degree", solution->traits.degree == study_space(study)->degree);
        number = solution->number;
        if (!solution_stage(solution, study->level))
            record_refuse(saved, "solution %d has no stage on level %d", number, study->level);
    }
    for (Record rest = record, saved; record_next(&rest, "guess", &saved);)
        set_add(&study->guesses, read_solution(saved, NULL, study));
}

static void read_theorem(Record record, Study *study)
{
    Arena arena = {0};
    Theorem *theorem = study->theorem =
        theorem_create(record_text(record_require(record, "problem"), &arena));
    arena_free(&arena);
    theorem->is_recorded = true;
    theorem->is_complete = record_flag(record, "is_complete");
    Record rest = record, member;
    if (record_find(record, "bound", &member))
        theorem->bound = record_real(member);
    record_check(record, "bound", theorem->bound > 0);
    for (int k = 0; k < study->solutions.count &&
                    record_check(record, "radius", record_next(&rest, "radius", &member));
         k++)
        if (record_real(member) >= 0)
            theorem_add(theorem, study->solutions.items[k], record_real(member));
}

static SolutionSet read_parents(Record record, const Study *study)
{
    SolutionSet parents = {0};
    int shared = 0; /* bounded, so that a small file cannot ask for many roots */
    for (Record rest = record, parent, saved; record_next(&rest, "parent", &parent);) {
        if (record_find(parent, "solution", &saved)) {
            set_add(&parents, read_solution(saved, NULL, study));
            continue;
        }
        const int position =
            (int)record_whole(record_require(parent, "position"), 0, held_count(study) - 1);
        if (record_check(parent, "parent", shared++ < held_count(study)))
            set_add(&parents, solution_share(held_at(study, position)));
    }
    return parents;
}

static Candidates *recreate_candidates(Record record, const Study *study, const Progress *progress)
{
    SolutionSet parents = read_parents(record, study);
    Candidates *candidates = record.reading->failed
                                 ? NULL
                                 : candidates_create(study->levels, study->level, &parents,
                                                     progress, record.reading->error);
    set_clear(&parents);
    return candidates;
}

static bool read_candidates(Record record, const char *name, const Study *study,
                            const Progress *progress, Candidates **candidates)
{
    Record saved, conditions;
    if (!record_find(record, name, &saved))
        return !record.reading->failed;
    Filter filter = {0};
    const bool filtered = record_find(saved, "filter", &conditions);
    if (filtered)
        members_read(conditions, filter_members, &filter);
    Candidates *all = recreate_candidates(saved, study, progress);
    *candidates = all && filtered ? candidates_filter(all, &filter, candidates_budget(all),
                                                      progress, record.reading->error)
                                  : candidates_share(all);
    candidates_release(all);
    return *candidates != NULL;
}

bool record_study(Record record, Study *study, const Progress *progress)
{
    members_read(record, study_members, study);
    members_read(record_require(record, "verdict"), verdict_members, &study->verdict);
    if (record_flag(record, "diagram_is_latest")) /* in format 1 */
        study->latest = LATEST_DIAGRAM;
    Record cut, degree;
    if (!check_fields(record, study_model(study)) ||
        (record_find(record, "cut", &cut) && !read_cut(cut, study)) ||
        (record_find(record, "uniform_degree", &degree) && !read_uniform_degree(degree, study)) ||
        !record_level(record, study))
        return false;
    read_solutions(record, study);
    Record theorem, diagram;
    if (record_find(record, "theorem", &theorem))
        read_theorem(theorem, study);
    if (record_find(record, "diagram", &diagram))
        record_diagram(diagram, study);
    record_dynamics(record, study);
    return read_candidates(record, "candidates", study, progress, &study->candidates) &&
           read_candidates(record, "spent", study, progress, &study->spent);
}
