#include "lang/commands/export_dynamics.h"

#include "base/memory.h"
#include "lang/eval/dynamics.h"
#include "lang/run/operands.h"
#include "output/branches.h"
#include "output/dynamics.h"
#include "results/measures.h"

#include <math.h>
#include <string.h>

enum { MOST_TIMES = 100000, MOST_STATES = 2000, STATES_ON_INTERVAL = 101, STATES_ELSEWHERE = 11 };

/* With its heading, and room for so many rows more. */
static Tabular table_with(Call *call, const Entry *heading, int columns, int rows)
{
    Tabular table = tabular_create(&call->evaluator.arena, rows + 1, columns);
    memcpy(table.entries, heading, sizeof *heading * (size_t)columns);
    table.has_heading = true;
    table.rows = 1;
    return table;
}

static void add_row(Tabular *table, const Entry *entries)
{
    memcpy(tabular_row(table, table->rows++), entries, sizeof *entries * (size_t)table->columns);
}

static const struct {
    const char *name;
    Measure measure;
} USUAL[] = {{"min", MEASURE_MIN}, {"max", MEASURE_MAX}, {"norm", MEASURE_NORM}};

static bool measure_at(Call *call, Replay *replay, const EvolutionOperands *operands, int column,
                       double time, Entry *entry)
{
    Evaluator *evaluator = &call->evaluator;
    Value value = value_number(0);
    const bool done =
        operands->count > 0
            ? replay_measure(replay, evaluator->locals, operands->formulas[column], time,
                             &evaluator->arena, &value, evaluator->error)
            : gather_measure(replay->moments, replay_at(replay, time), column / LENGTH(USUAL),
                             USUAL[column % LENGTH(USUAL)].measure, &value.number,
                             evaluator->error);
    *entry = entry_number(value.kind == VALUE_NUMBER ? value.number : NAN);
    return done && progress_continue(&call->workspace->progress, evaluator->error);
}

bool table_of_evolution(Call *call, const Study *study, const EvolutionOperands *operands,
                        Tabular *table)
{
    Arena *arena = &call->evaluator.arena;
    const Problem *problem = &study_model(study)->problem;
    const int count = operands->count > 0 ? operands->count : LENGTH(USUAL) * problem->field_count;
    Times times;
    if (!read_times(call, study->evolution, 0, MOST_TIMES, &times))
        return false;
    Entry *row = ARENA_NEW(arena, Entry, count + 1);
    row[0] = entry_formula("t");
    for (int k = 0; k < count; k++)
        row[k + 1] = entry_formula(
            operands->count > 0 ? operand_text(arena, operands->formulas[k])
                                : arena_printf(arena, "%s(%s)", USUAL[k % LENGTH(USUAL)].name,
                                               problem->fields[k / LENGTH(USUAL)]));
    *table = table_with(call, row, count + 1, times.count);
    Replay replay = replay_begin(call->workspace);
    bool done = true;
    for (int i = 0; i < times.count && done; i++) {
        row[0] = entry_number(times.values[i]);
        for (int k = 0; k < count && done; k++)
            done = measure_at(call, &replay, operands, k, times.values[i], &row[k + 1]);
        add_row(table, row);
    }
    replay_end(&replay);
    return done;
}

static bool add_state(Call *call, Replay *replay, const EvolutionOperands *operands, double time,
                      int count, Column *columns)
{
    Arena *arena = &call->evaluator.arena;
    const Study *moments = replay->moments;
    const Solution *state = replay_at(replay, time);
    const int nodes = study_space(moments)->node_count;
    for (int k = 0; k < count; k++) {
        const Node *formula = operands->count > 0 ? operands->formulas[k] : NULL;
        const Field field = study_field(moments, state, formula ? 0 : k);
        double *values = ARENA_NEW(arena, double, nodes);
        for (long node = 0; node < nodes; node++)
            values[node] = field.values[node * field.stride];
        if (formula &&
            !formula_at_nodes(call->workspace, formula, state, values, call->evaluator.error))
            return false;
        columns[k] = (Column){arena_printf(arena, "%s at t=%.12g",
                                           formula ? operand_text(arena, formula)
                                                   : study_model(moments)->problem.fields[k],
                                           time),
                              values};
    }
    return true;
}

bool export_states(Call *call, const Study *study, const EvolutionOperands *operands,
                   const char *path, int *count)
{
    const Problem *problem = &study_model(study)->problem;
    const int each = operands->count > 0 ? operands->count : problem->field_count;
    Times times;
    if (!read_times(call, study->evolution,
                    problem->dimension == 1 ? STATES_ON_INTERVAL : STATES_ELSEWHERE, MOST_STATES,
                    &times))
        return false;
    *count = times.count;
    Column *columns = ARENA_NEW(&call->evaluator.arena, Column, (times.count * each));
    Replay replay = replay_begin(call->workspace);
    bool done = true;
    for (int i = 0; i < times.count && done; i++)
        done = add_state(call, &replay, operands, times.values[i], each, columns + i * each);
    done = done && export_write(&(Export){.study = replay.moments,
                                          .progress = &call->workspace->progress,
                                          .column_count = times.count * each,
                                          .columns = columns},
                                path, call->evaluator.error);
    replay_end(&replay);
    return done;
}

Tabular table_of_links(Call *call, const Study *study)
{
    const Connections *connections = study->connections;
    const Entry heading[] = {entry_words("from"), entry_words("to"), entry_words("end"),
                             entry_words("path")};
    Tabular table = table_with(call, heading, LENGTH(heading), connections->count);
    for (const Link *link = connections->links; link < connections->links + connections->count;
         link++)
        if (set_find(&study->solutions, link->from) &&
            (link->to == 0 || set_find(&study->solutions, link->to)))
            add_row(&table, (Entry[]){entry_number(link->from),
                                      entry_number(link->to ? (double)link->to : NAN),
                                      entry_words(link->to ? "solution" : flow_end_name(link->end)),
                                      entry_words(link->is_held ? "held" : "flow")});
    return table;
}

static Entry entry_at(const Map *map, int axis, const double at[2])
{
    return entry_number(map_value(map, axis, at[axis]));
}

Tabular table_of_curves(Call *call, const Map *map)
{
    const Entry heading[] = {entry_words("curve"), entry_words("event"),
                             entry_formula(map->parameters[0]), entry_formula(map->parameters[1]),
                             entry_words("norm")};
    int count = 0;
    for (int c = 0; c < map->curve_count; c++)
        count += map->curves[c].count;
    Tabular table = table_with(call, heading, LENGTH(heading), count);
    for (int c = 0; c < map->curve_count; c++) {
        const MapCurve *curve = &map->curves[c];
        for (const MapPoint *point = curve->points; point < curve->points + curve->count; point++)
            add_row(&table, (Entry[]){entry_number(c + 1), entry_words(event_name(curve->kind)),
                                      entry_at(map, 0, point->at), entry_at(map, 1, point->at),
                                      entry_number(point->norm)});
    }
    return table;
}

Tabular table_of_regions(Call *call, const Map *map)
{
    const Entry heading[] = {entry_words("kind"), entry_formula(map->parameters[0]),
                             entry_formula(map->parameters[1]), entry_words("solutions"),
                             entry_words("stable")};
    Tabular table = table_with(call, heading, LENGTH(heading), map->cusp_count + map->region_count);
    for (const Cusp *cusp = map->cusps; cusp < map->cusps + map->cusp_count; cusp++)
        add_row(&table, (Entry[]){entry_words("cusp"),
                                  entry_at(map, 0, cusp->at),
                                  entry_at(map, 1, cusp->at),
                                  {0},
                                  {0}});
    for (const Region *region = map->regions; region < map->regions + map->region_count; region++)
        add_row(&table,
                (Entry[]){entry_words(region->is_doubtful ? "doubtful region" : "region"),
                          entry_at(map, 0, region->at), entry_at(map, 1, region->at),
                          entry_number(region->solutions),
                          entry_number(map->lacks_dynamics ? NAN : (double)region->stable)});
    return table;
}
