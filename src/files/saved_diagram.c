#include "files/saved_diagram.h"

#include "base/memory.h"
#include "files/members.h"
#include "files/saved_mesh.h"
#include "method/continuation/seeds.h"

#include <math.h>

static void put_branch(Buffer *buffer, const Diagram *diagram, const Branch *branch)
{
    const size_t opened = member_open(buffer, "branch");
    members_write(buffer, branch_members, branch);
    for (const BranchPoint *point = branch->points; point < branch->points + branch->count;
         point++) {
        const size_t inner = member_open(buffer, "point");
        members_write(buffer, point_members, point);
        put_reals(buffer, "x", point->x, diagram->size + 1);
        member_close(buffer, inner);
    }
    member_close(buffer, opened);
}

void put_diagram(Buffer *buffer, const char *name, const Diagram *diagram)
{
    const size_t opened = member_open(buffer, name);
    put_text(buffer, "parameter", diagram->parameter);
    members_write(buffer, diagram_members, diagram);
    if (diagram->trace_degree > 0) {
        put_whole(buffer, "trace_degree", diagram->trace_degree);
        put_bisection(buffer, "ends", diagram->midpoint_ends, diagram->midpoint_count);
    }
    for (int e = 0; e < diagram->event_count; e++)
        put_structure(buffer, "event", event_members, &diagram->events[e]);
    for (int b = 0; b < diagram->branch_count; b++)
        put_branch(buffer, diagram, &diagram->branches[b]);
    member_close(buffer, opened);
}

static void read_branch(Record record, const Diagram *diagram, Branch *branch)
{
    *branch = (Branch){0};
    members_read(record, branch_members, branch);
    for (Record rest = record, saved; record_next(&rest, "point", &saved);) {
        GROW(BranchPoint, branch->points, branch->count, branch->capacity);
        BranchPoint *point = &branch->points[branch->count++];
        members_read(saved, point_members, point);
        point->x = record_reals(record_require(saved, "x"), diagram->size + 1);
        record_check(saved, "event", point->event < diagram->event_count);
    }
    record_check(record, "point", branch->count > 0);
}

static bool read_adaptation(Record record, const Mesh *coarse, Diagram *diagram)
{
    Record degree;
    if (!record_find(record, "trace_degree", &degree))
        return true;
    diagram->trace_degree = (int)record_whole(degree, 2, element_highest_degree(coarse->dimension));
    Bisection bisection = bisection_open(coarse);
    const bool done = record_bisection(record_require(record, "ends"), &bisection);
    diagram->midpoint_count = bisection.count;
    diagram->midpoint_ends = COPY(int, bisection.ends, 2L * bisection.count);
    bisection_free(&bisection);
    return done && !record.reading->failed;
}

/* The points' size must be the tracing level's, and a stray number must not have a huge mesh built.
 */
static bool check_level(Record record, Levels *levels, Diagram *diagram)
{
    if (!read_adaptation(record, levels_space(levels, 0)->mesh, diagram))
        return false;
    const int uniform = diagram->trace_level - (diagram->trace_degree > 0);
    const bool plausible = uniform >= 0 && diagram->trace_level <= diagram->level &&
                           (uniform == 0 || levels_size(levels, uniform) <=
                                                2.0 * fmax(diagram->size, LARGEST_TRACING)) &&
                           (diagram->size < 100000 || (size_t)diagram->size < record.length);
    Levels *traced = plausible ? diagram_adapt(levels, diagram, record.reading->error) : NULL;
    const bool fits =
        traced && traced->operators[diagram->trace_level]->value_count == diagram->size;
    levels_release(traced);
    return record_check(record, "trace_level", fits);
}

void record_diagram(Record record, Study *study)
{
    Diagram *diagram = study->diagram = NEW(Diagram, 1);
    Arena arena = {0};
    diagram->references = 1;
    diagram->parameter = string_copy(record_text(record_require(record, "parameter"), &arena));
    arena_free(&arena);
    members_read(record, diagram_members, diagram);
    if (!record_check(record, "parameter",
                      model_uses_parameter(study_model(study), diagram->parameter)) ||
        !record_check(record, "to",
                      diagram->from < diagram->to && isfinite(diagram->to - diagram->from)))
        return;
    Levels *levels = diagram_uniform(levels_base(study->levels), diagram, record.reading->error);
    const bool fits =
        record_check(record, "cut.reach", levels) && check_level(record, levels, diagram);
    levels_release(levels);
    if (!fits)
        return;
    for (Record rest = record, saved; record_next(&rest, "event", &saved);) {
        GROW(Event, diagram->events, diagram->event_count, diagram->event_capacity);
        members_read(saved, event_members, &diagram->events[diagram->event_count++]);
    }
    for (Record rest = record, saved; record_next(&rest, "branch", &saved);) {
        GROW(Branch, diagram->branches, diagram->branch_count, diagram->branch_capacity);
        read_branch(saved, diagram, &diagram->branches[diagram->branch_count++]);
    }
    for (int e = 0; e < diagram->event_count; e++) {
        const Event *event = &diagram->events[e];
        record_check(record, "event",
                     event->branch < diagram->branch_count &&
                         event->point < diagram->branches[event->branch].count);
    }
}
