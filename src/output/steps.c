#include "output/steps.h"

#include "base/memory.h"
#include "output/wording.h"

#include <math.h>

static void say(const Console *console, Text *line)
{
    console_say(console, line);
    text_free(line);
}

void steps_print_refine(const Console *console, Counts counts)
{
    Text line = {0};
    text_printf(&line, "refine: level %d has ", counts.level);
    text_append_counted(&line, counts.nodes, "node");
    text_append(&line, " and ");
    text_append_counted(&line, counts.unknowns, "unknown");
    text_append(&line, "; ");
    text_append_counted(&line, counts.guesses, "parent");
    say(console, &line);
}

void steps_print_candidates(const Console *console, const CandidateReport *report)
{
    Text line = {0};
    const double count = round(pow(10, report->log10_count));
    text_append(&line, "candidates: ");
    if (isfinite(count))
        text_append_count(&line, count);
    else
        text_printf(&line, "about 10^%.0f", report->log10_count);
    text_append(&line, " from ");
    text_append_counted(&line, report->parents, "parent");
    text_append(&line, "; ");
    text_append_counted(&line, report->new_nodes, "new node");
    if (report->new_nodes > 0)
        text_printf(&line, ", degree %d", report->degree);
    say(console, &line);
}

void steps_print_filter(const Console *console, const Filter *filter, const FilterReport *report)
{
    const struct {
        const char *name;
        double constant, removed;
    } conditions[] = {{"bound", filter->bound, report->by_bound},
                      {"locality", filter->locality, report->by_locality},
                      {"convergence", filter->convergence, report->by_convergence}};
    Text line = {0};
    text_append(&line, "filter: kept ");
    text_append_count(&line, report->kept);
    for (int i = 0; i < LENGTH(conditions); i++) {
        if (isinf(conditions[i].constant))
            continue;
        text_printf(&line, "; %s %.3g removed ", conditions[i].name, conditions[i].constant);
        text_append_count(&line, conditions[i].removed);
    }
    if (report->by_budget > 0) {
        text_append(&line, "; the budget left ");
        text_append_count(&line, report->by_budget);
        text_append(&line, " unseen");
    }
    if (report->by_locality + report->by_convergence > 0)
        text_append(&line, "\nfilter: a candidate with no far root always passes locality and "
                           "convergence");
    if (report->by_locality > 0)
        text_append(&line, ", and any candidate of a parent with no residual passes locality");
    say(console, &line);
}

const char *fate_description(Fate fate)
{
    static const char *const fates[FATE_COUNT] = {[FATE_NEW] = "converged",
                                                  [FATE_REPEATED] = "repeated a solution",
                                                  [FATE_DIVERGED] = "diverged",
                                                  [FATE_WANDERED] = "did not converge",
                                                  [FATE_SINGULAR] = "met a singular Jacobian",
                                                  [FATE_NOT_FINITE] = "ceased to be finite",
                                                  [FATE_EXCLUDED] = "broke an assumption"};
    return fates[fate];
}

static void append_fates(Text *line, const NewtonReport *report)
{
    for (int fate = 0; fate < FATE_COUNT; fate++) {
        if (report->fates[fate] == 0 && fate != FATE_NEW)
            continue;
        text_append(line, fate == FATE_NEW ? ": " : ", ");
        text_append_count(line, report->fates[fate]);
        text_printf(line, " %s", fate_description((Fate)fate));
    }
}

void steps_print_newton(const Console *console, Counts counts, const NewtonReport *report)
{
    Text line = {0};
    text_append(&line, "newton: ");
    text_append_counted(&line, counts.solutions, "solution");
    if (report->runs == 0) {
        text_append(&line, "; there was no candidate or guess to start from");
    } else {
        text_append(&line, " from ");
        text_append_counted(&line, report->runs, "run");
        append_fates(&line, report);
    }
    if (report->cut_by_budget)
        text_append(&line, "; the budget left candidates untried");
    if (report->dropped > 0)
        text_printf(&line, "; too many for this level, so the %d roughest went", report->dropped);
    say(console, &line);
}

void steps_print_search(const Console *console, Counts counts, const SearchReport *report)
{
    Text line = {0};
    text_append(&line, "search: ");
    text_append_counted(&line, counts.solutions, "solution");
    text_printf(&line, ", %d of them new, after ", report->found);
    text_append_counted(&line, report->runs, "run");
    if (report->cut_by_budget)
        text_append(&line, "; the budget ran out");
    else
        text_printf(&line, "; the last %d found nothing", report->quiet_runs);
    say(console, &line);
}

void steps_print_guess(const Console *console, Counts counts)
{
    Text line = {0};
    text_printf(&line, "guess: %d waiting for newton on level %d", counts.guesses, counts.level);
    say(console, &line);
}

void steps_print_choice(const Console *console, const char *command, Counts counts, int before)
{
    Text line = {0};
    text_printf(&line, "%s: ", command);
    text_append_counted(&line, counts.solutions, "solution");
    text_printf(&line, " kept, %d dropped", before - counts.solutions);
    say(console, &line);
}
