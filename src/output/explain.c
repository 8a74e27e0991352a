#include "output/explain.h"

#include "output/steps.h"
#include "output/wording.h"

#include <math.h>

static void print_or_dash(Text *text, int width, int digits, double value)
{
    if (isnan(value))
        text_printf(text, " %*s", width, "-");
    else
        text_printf(text, " %*.*g", width, digits, value);
}

static void print_steps(Text *text, int iterations, const float *steps)
{
    Text line = {0};
    text_append(&line, iterations > RECORDED_STEPS ? "..., " : "");
    for (int k = 0; k < iterations && k < RECORDED_STEPS; k++)
        text_printf(&line, "%s%.1e", k > 0 ? ", " : "", (double)steps[k]);
    text_append(&line, iterations == 0 ? "none was needed" : "");
    text_append_wrapped(text, "  relative Newton steps: ", text_string(&line));
    text_free(&line);
}

static void print_start(Text *text, const Stage *stage, bool has_parent)
{
    if (stage->far_roots > 0)
        text_append_counted(text, stage->far_roots, "far root");
    else if (has_parent)
        text_append(text, stage->change < 0.5 ? "its parent" : "its parent, with a jump");
    else
        text_append(text, stage->origin == ORIGIN_COMPANION ? "the nearest roots"
                                                            : origin_name(stage->origin));
}

void explain_solution(Text *text, const Solution *solution, int degree, int adapted_level)
{
    text_printf(text, "solution %d is %s%s, and ", solution->number,
                solution->status == STATUS_FAMILY ? "one of a " : "",
                status_name(solution->status));
    const Stage *first = solution_stage(solution, solution->found_level);
    const bool is_image = solution->origin == ORIGIN_SYMMETRY && first;
    text_printf(text, "%swas first found on level %d by %s\n",
                is_image ? "is an image under a symmetry of one that\n  " : "",
                solution->found_level, origin_name(is_image ? first->origin : solution->origin));
    text_printf(text, "%7s %10s %6s %10s %6s %6s  %s\n", "level", "L2 change", "fall", "H1 change",
                "fall", "steps", "started from");
    for (int s = 0; s < solution->stage_count; s++) {
        const Stage *stage = &solution->stages[s];
        const Stage *before = solution_stage(solution, stage->level - 1);
        const bool moved =
            before && (adapted_level == 0 || stage->level < adapted_level) && stage->change > 1e-9;
        text_printf(text, "%7d", stage->level);
        print_or_dash(text, 10, 3, stage->l2_change);
        print_or_dash(text, 6, 3, moved ? before->l2_change / stage->l2_change : NAN);
        print_or_dash(text, 10, 3, stage->h1_change);
        print_or_dash(text, 6, 3, moved ? before->h1_change / stage->h1_change : NAN);
        text_printf(text, " %6d  ", stage->iterations);
        print_start(text, stage, before != NULL);
        text_append(text, "\n");
    }
    const Stage *last = &solution->stages[solution->stage_count - 1];
    text_printf(text, "  a true solution's changes fall by %d in L2 and by %d in H1\n", 2 << degree,
                1 << degree);
    if (adapted_level > 0)
        text_printf(text,
                    "  level %d has an adapted mesh and P%d; its change is that from a "
                    "neighbouring degree\n",
                    adapted_level, solution->traits.degree);
    print_steps(text, last->iterations, last->steps);
}

static const char *judgement_name(Judgement judgement)
{
    return judgement == KEPT                  ? "kept"
           : judgement == REMOVED_BY_LOCALITY ? "removed by locality"
                                              : "removed by convergence";
}

/* Solutions that have no number yet are A, B, ..., Z, A2, ... */
static void print_destination(Text *text, const CandidateFate *fate)
{
    if (fate->fate != FATE_NEW && fate->fate != FATE_REPEATED)
        text_append(text, fate_description(fate->fate));
    else if (fate->number > 0)
        text_printf(text, "solution %d", fate->number);
    else
        text_printf(text, "solution %c%.0d", 'A' + (fate->novelty - 1) % 26,
                    fate->novelty > 26 ? (fate->novelty + 25) / 26 : 0);
}

static void print_condition(Text *text, const char *name, const char *measure, double value,
                            double limit)
{
    text_printf(text, "  %-12s %-14s =", name, measure);
    print_or_dash(text, 10, 4, value);
    if (isnan(value))
        text_append(text, "   does not apply: the parent is exact\n");
    else if (isinf(limit))
        text_append(text, "   no limit is set\n");
    else
        text_printf(text, "   %s the limit %g\n", value < limit ? "below" : "not below", limit);
}

void explain_candidate(Text *text, const CandidateRow *candidate, const Filter *filter)
{
    const CandidateFacts facts = candidate->facts;
    const CandidateFate fate = candidate->fate;
    text_printf(text, "candidate %d, called v, takes ", candidate->number);
    text_append_counted(text, facts.far_roots, "far root");
    text_printf(text, " on parent %d, called w\n", facts.parent);
    print_condition(text, "locality", "|F(v)|/|F(w)|", facts.locality, filter->locality);
    print_condition(text, "convergence", "|F(v)|/h^2", facts.convergence, filter->convergence);
    print_condition(text, "bound", "max |v|", facts.size, filter->bound);
    const bool spared = facts.judgement == KEPT && (facts.locality >= filter->locality ||
                                                    facts.convergence >= filter->convergence);
    text_printf(text, "  it is %s%s\n  ", judgement_name(facts.judgement),
                spared ? ", as the one with no far root always is" : "");
    text_append(text,
                facts.judgement == KEPT ? "Newton's method" : "had it been kept: Newton's method");
    if (fate.fate != FATE_NEW && fate.fate != FATE_REPEATED)
        text_printf(text, " %s\n", fate_description(fate.fate));
    else if (fate.number > 0)
        text_printf(text, " reaches solution %d\n", fate.number);
    else
        text_printf(text, " reaches a solution with max |u| = %.6g\n", fate.size);
    print_steps(text, fate.iterations, fate.steps);
}

static void print_candidate_rows(Text *text, const CandidateTable *table)
{
    text_printf(text, "%9s %6s %9s %9s %11s %9s  %s\n", "candidate", "parent", "far roots",
                "locality", "convergence", "bound", "fate");
    for (int i = 0; i < table->row_count; i++) {
        const CandidateRow *row = &table->rows[i];
        const CandidateFacts facts = row->facts;
        text_printf(text, "%9d %6d %9d", row->number, facts.parent, facts.far_roots);
        print_or_dash(text, 9, 3, facts.locality);
        print_or_dash(text, 11, 3, facts.convergence);
        print_or_dash(text, 9, 3, facts.size);
        text_append(text, "  ");
        if (facts.judgement == KEPT)
            print_destination(text, &row->fate);
        else
            text_append(text, facts.judgement == REMOVED_BY_LOCALITY ? "fails locality"
                                                                     : "fails convergence");
        text_append(text, "\n");
    }
}

void explain_candidate_table(Text *text, const CandidateTable *table)
{
    print_candidate_rows(text, table);
    if (table->left_out > 0)
        text_printf(text, "%9s  and %d more, which 'list candidates, all' shows\n", "...",
                    table->left_out);
    if (table->beyond_bound > 0) {
        text_append(text, "not listed: ");
        text_append_count(text, table->beyond_bound);
        text_printf(text, " beyond the bound %g\n", table->bound);
    }
}
