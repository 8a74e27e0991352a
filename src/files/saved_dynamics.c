#include "files/saved_dynamics.h"

#include "base/memory.h"
#include "files/members.h"
#include "files/saved_study.h"
#include "operator/levels.h"

#include <math.h>
#include <string.h>

static void put_evolution(Buffer *buffer, const Study *study)
{
    const Evolution *evolution = study->evolution;
    const size_t opened = member_open(buffer, "evolution");
    members_write(buffer, evolution_members, evolution);
    put_whole(buffer, "is_on_base",
              levels_space(evolution->levels, 0) != levels_space(study->levels, 0));
    put_level(buffer, &(Study){.levels = evolution->levels, .level = evolution->level});
    for (const Moment *moment = evolution->moments; moment <= evolution_last(evolution); moment++) {
        const size_t inner = member_open(buffer, "moment");
        put_reals(buffer, "time", &moment->time, 1);
        put_reals(buffer, "values", moment->u,
                  evolution->levels->operators[evolution->level]->value_count);
        member_close(buffer, inner);
    }
    member_close(buffer, opened);
}

static void put_connections(Buffer *buffer, const Connections *connections)
{
    const size_t opened = member_open(buffer, "connections");
    members_write(buffer, connections_members, connections);
    for (int k = 0; k < connections->count; k++)
        put_structure(buffer, "link", link_members, &connections->links[k]);
    member_close(buffer, opened);
}

static void put_map(Buffer *buffer, const Map *map)
{
    const size_t opened = member_open(buffer, "map");
    put_text(buffer, "first", map->parameters[0]);
    put_text(buffer, "second", map->parameters[1]);
    members_write(buffer, map_members, map);
    for (const MapCurve *curve = map->curves; curve < map->curves + map->curve_count; curve++) {
        const size_t inner = member_open(buffer, "curve");
        members_write(buffer, curve_members, curve);
        for (int k = 0; k < curve->count; k++)
            put_structure(buffer, "point", map_point_members, &curve->points[k]);
        member_close(buffer, inner);
    }
    for (int k = 0; k < map->cusp_count; k++)
        put_structure(buffer, "cusp", cusp_members, &map->cusps[k]);
    for (int k = 0; k < map->region_count; k++)
        put_structure(buffer, "region", region_members, &map->regions[k]);
    member_close(buffer, opened);
}

void put_dynamics(Buffer *buffer, const Study *study)
{
    if (study->evolution)
        put_evolution(buffer, study);
    if (study->connections)
        put_connections(buffer, study->connections);
    if (study->map)
        put_map(buffer, study->map);
}

static void read_evolution(Record record, Study *study)
{
    Evolution *evolution = study->evolution = NEW(Evolution, 1);
    evolution->references = 1;
    members_read(record, evolution_members, evolution);
    Study own = {
        .levels = levels_share(
            (record_flag(record, "is_on_base") ? levels_base : levels_uniform)(study->levels)),
        .level = evolution->level};
    const bool has_level = record_level(record, &own);
    evolution->levels = own.levels;
    record.reading->failed = record.reading->failed || !has_level;
    for (Record rest = record, saved; record_next(&rest, "moment", &saved);) {
        const double time = record_real(record_require(saved, "time"));
        record_check(saved, "time",
                     evolution->count > 0 ? isfinite(time) && time > evolution_last(evolution)->time
                                          : time == 0);
        evolution_add(evolution, time,
                      record_reals(record_require(saved, "values"),
                                   own.levels->operators[own.level]->value_count));
    }
    record_check(record, "moment", evolution->count > 0);
    record_check(record, "reached", evolution->reached <= study->last_number);
}

/* Its size follows the last number, so that must be near the size of the file. */
static void read_connections(Record record, Record of_study, Study *study)
{
    enum { MOST_DROPPED = 1000000 };
    Connections *connections = study->connections = NEW(Connections, 1);
    connections->references = 1;
    members_read(record, connections_members, connections);
    record_check(record, "last_number",
                 connections->last_number <= study->last_number &&
                     (size_t)connections->last_number < of_study.length + MOST_DROPPED);
    for (Record rest = record, saved; record_next(&rest, "link", &saved);) {
        Link link = {0};
        members_read(saved, link_members, &link);
        if (record_check(saved, "link",
                         link.from <= connections->last_number &&
                             link.to <= connections->last_number))
            connections_add(connections, link);
    }
}

static void check_place(Record record, const double at[2])
{
    record_check(record, "at", fabs(at[0] - 0.5) < 1 && fabs(at[1] - 0.5) < 1);
}

static void read_curve(Record record, MapCurve *curve)
{
    *curve = (MapCurve){0};
    members_read(record, curve_members, curve);
    for (Record rest = record, saved; record_next(&rest, "point", &saved);) {
        GROW(MapPoint, curve->points, curve->count, curve->capacity);
        members_read(saved, map_point_members, &curve->points[curve->count]);
        check_place(saved, curve->points[curve->count++].at);
    }
    record_check(record, "point", curve->count > 1);
}

static void read_map(Record record, Study *study)
{
    Map *map = study->map = NEW(Map, 1);
    map->references = 1;
    members_read(record, map_members, map);
    Arena arena = {0};
    for (int axis = 0; axis < 2; axis++) {
        const char *name = axis ? "second" : "first";
        map->parameters[axis] = string_copy(record_text(record_require(record, name), &arena));
        record_check(record, name, model_uses_parameter(study_model(study), map->parameters[axis]));
        record_check(record, "to",
                     map->from[axis] < map->to[axis] && isfinite(map->to[axis] - map->from[axis]));
    }
    arena_free(&arena);
    record_check(record, "second",
                 !study->diagram && strcmp(map->parameters[0], map->parameters[1]) != 0);
    for (Record rest = record, saved; record_next(&rest, "curve", &saved);) {
        GROW(MapCurve, map->curves, map->curve_count, map->curve_capacity);
        read_curve(saved, &map->curves[map->curve_count++]);
    }
    for (Record rest = record, saved; record_next(&rest, "cusp", &saved);) {
        GROW(Cusp, map->cusps, map->cusp_count, map->cusp_capacity);
        members_read(saved, cusp_members, &map->cusps[map->cusp_count]);
        check_place(saved, map->cusps[map->cusp_count++].at);
    }
    for (Record rest = record, saved; record_next(&rest, "region", &saved);) {
        GROW(Region, map->regions, map->region_count, map->region_capacity);
        members_read(saved, region_members, &map->regions[map->region_count]);
        check_place(saved, map->regions[map->region_count++].at);
    }
}

void record_dynamics(Record record, Study *study)
{
    Record member;
    if (record_find(record, "evolution", &member))
        read_evolution(member, study);
    if (record_find(record, "connections", &member))
        read_connections(member, record, study);
    if (record_find(record, "map", &member))
        read_map(member, study);
}
