#include "lang/plotting/items.h"

#include "base/memory.h"
#include "lang/run/operands.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *numbered(Plot *plot, const char *noun, int number)
{
    return arena_printf(&plot->figure.arena, "%s%d", noun, number);
}

static void add_item(Plot *plot, Item item)
{
    GROW(Item, plot->items, plot->item_count, plot->item_capacity);
    plot->items[plot->item_count++] = item;
}

static const char *class_label(Plot *plot, const int *classes, int position)
{
    int size = 0;
    for (int i = 0; classes && i < plot->study->solutions.count; i++)
        size += classes[i] == classes[position];
    const int number = plot->study->solutions.items[position]->number;
    return size > 1 ? arena_printf(&plot->figure.arena, "%d (1 of %d)", number, size)
                    : numbered(plot, "", number);
}

/* Its first unknown numbers tell more than its index does, so they come first. */
static const char *note_on(Plot *plot, const Solution *solution)
{
    enum { MOST_NUMBERS = 2 };
    const Problem *problem = plot->problem;
    Text note = {0};
    for (int i = problem->field_count;
         i < problem->field_count + fmin(problem->number_count, MOST_NUMBERS); i++)
        text_printf(&note, ", %s = %.4g", problem->fields[i], solution->values[i]);
    if (solution->index == 0)
        text_append(&note, ", stable");
    else if (solution->index != INDEX_UNKNOWN)
        text_printf(&note, ", index %d", solution->index);
    if (solution->status == STATUS_UNCONFIRMED && plot->study->verdict.given)
        text_append(&note, ", unconfirmed");
    const char *kept =
        note.length > 0 ? arena_string(&plot->figure.arena, note.bytes + strlen(", ")) : NULL;
    text_free(&note);
    return kept;
}

/* If the colours do not suffice, runs of solutions share one, and an entry in the legend. */
static void add_key(Plot *plot, int i, int count)
{
    Item *item = &plot->items[i];
    const int run = (count + CURVE_COLOURS - 1) / CURVE_COLOURS,
              last = (i + run < count ? i + run : count) - 1;
    item->style.colour = i / run;
    if (i % run == 0 && last > i)
        item->key = arena_printf(&plot->figure.arena, "%d to %d", item->solution->number,
                                 plot->items[last].solution->number);
    else if (i % run == 0)
        item->key = item->note
                        ? arena_printf(&plot->figure.arena, "%s, %s", item->label, item->note)
                        : item->label;
}

bool plot_describe_solutions(Plot *plot, Error *error)
{
    enum { STABLE_COLOUR = 3 }; /* red, among blue tiles */
    SolutionSet shown = {0};
    while (shown.count < plot->item_count && plot->items[shown.count].is_converged)
        set_add(&shown, solution_share(set_find(&plot->study->solutions,
                                                plot->items[shown.count].solution->number)));
    const bool has_captions =
        shown.count <= CURVE_COLOURS || plot->has_tiles || plot->problem->dimension > 1;
    const bool done = !has_captions || study_find_indices(plot->study, shown.items, shown.count,
                                                          &plot->call->workspace->progress, error);
    for (int i = 0; i < shown.count; i++) {
        Item *item = &plot->items[i];
        item->note = note_on(plot, item->solution);
        item->style.line =
            has_captions && item->solution->index == 0 && shown.count > 1 ? LINE_BOLD : LINE_SOLID;
        if (plot->has_tiles)
            item->style.colour = item->solution->index == 0 ? STABLE_COLOUR : 0;
        else
            add_key(plot, i, shown.count);
    }
    set_clear(&shown);
    return done;
}

static bool choose_from_solutions(Plot *plot, Error *error)
{
    Call *call = plot->call;
    const SolutionSet *solutions = &plot->study->solutions;
    const bool *chosen = call->operand_count ? choose_solutions(call, plot->study) : NULL;
    if (call->operand_count && !chosen)
        return false;
    const bool by_class = option_given(call, "classes") ||
                          (!chosen && plot->problem->dimension > 1 && !option_given(call, "all"));
    int *classes = by_class ? study_classes(plot->study) : NULL;
    for (int i = 0; i < solutions->count; i++) {
        bool is_wanted = !chosen || chosen[i];
        for (int j = 0; classes && is_wanted && j < i; j++)
            is_wanted = classes[j] != classes[i] || (chosen && !chosen[j]);
        if (!is_wanted)
            continue;
        const Solution *solution = solutions->items[i];
        add_item(plot, (Item){.label = class_label(plot, classes, i),
                              .solution = solution,
                              .is_converged = true});
    }
    free(classes);
    return plot->item_count > 0 || error_set(error, "no solution is among those chosen");
}

static bool choose_guesses(Plot *plot, Error *error)
{
    const SolutionSet *guesses = &plot->study->guesses;
    if (guesses->count == 0 || plot->call->operand_count > 0)
        return error_set(error, "there is no solution to plot") ||
               error_hint(error, guesses->count ? "run newton or solve first" : "run solve first");
    for (int i = 0; i < guesses->count; i++) {
        const char *label = numbered(plot, "guess ", i + 1);
        add_item(plot, (Item){.label = label,
                              .key = i < CURVE_COLOURS ? label : NULL,
                              .style = {i, LINE_DASHED, MARK_NONE},
                              .solution = guesses->items[i]});
    }
    text_append(&plot->remark, "These are guesses: `newton` solves from them.\n");
    return true;
}

static void add_family(Plot *plot, int parent, int colour, const CandidateFacts *facts)
{
    const char *label = numbered(plot, "parent ", parent);
    const bool has_key = colour < CURVE_COLOURS / 2;
    add_item(plot, (Item){.label = label,
                          .key = has_key ? label : NULL,
                          .style = {colour, LINE_DASHED, MARK_NONE},
                          .solution = candidate_list_parent(&plot->candidates, parent)});
    const char *key = has_key ? "its candidates" : NULL;
    for (int i = 0; i < plot->candidates.count; i++) {
        if (facts[i].parent != parent || facts[i].judgement != KEPT)
            continue;
        add_item(plot, (Item){.label = numbered(plot, "candidate ", i + 1),
                              .key = key,
                              .style = {colour, LINE_SOLID, MARK_NONE},
                              .candidate = i});
        key = NULL;
    }
}

/* Numbers among the operands choose parents. */
static bool choose_candidates(Plot *plot, Error *error)
{
    Call *call = plot->call;
    const CandidateList *list = &plot->candidates;
    if (!study_list_candidates(plot->study, &call->workspace->progress, &plot->candidates, error))
        return false;
    CandidateFacts *facts = ARENA_NEW(&plot->figure.arena, CandidateFacts, list->count);
    for (int i = 0; i < list->count; i++)
        facts[i] = candidate_list_facts(list, i);
    for (int i = 0; i < (call->operand_count ? call->operand_count : list->parent_count); i++) {
        double parent = i + 1;
        if (call->operand_count && !evaluate_whole(&call->evaluator, call->operands[i], &parent))
            return false;
        if (parent < 1 || parent > list->parent_count)
            return error_at(error, call->operands[i]->place, "the parents are numbered 1 to %d",
                            list->parent_count);
        add_family(plot, (int)parent, i, facts);
    }
    return true;
}

bool plot_choose_items(Plot *plot, Error *error)
{
    const Call *call = plot->call;
    const bool only_formulas = plot->formula_count > 0 && plot->view_count == 0 &&
                               call->operand_count == 0 && !option_given(call, "all") &&
                               !option_given(call, "classes");
    bool done = true;
    if (option_given(call, "candidates"))
        done = choose_candidates(plot, error);
    else if (!only_formulas)
        done = plot->study->solutions.count ? choose_from_solutions(plot, error)
                                            : choose_guesses(plot, error);
    const int others = plot->item_count;
    for (int i = 0; i < plot->formula_count; i++) {
        const char *label = operand_text(&plot->figure.arena, plot->formulas[i]);
        const Style style = {others > CURVE_COLOURS / 2 && i == 0 ? INK : others + i,
                             others ? LINE_DASHED : LINE_SOLID, MARK_NONE};
        add_item(
            plot,
            (Item){.label = label, .key = label, .style = style, .formula = plot->formulas[i]});
    }
    if (plot->view_count == 0 && others > 0)
        for (; plot->view_count < plot->problem->field_count; plot->view_count++)
            plot->views[plot->view_count].field = plot->view_count;
    return done;
}
