#include "output/summary.h"

#include "output/wording.h"

#include <math.h>

static bool degree_is_wrong(const Verdict *verdict)
{
    return verdict->degree_checked && verdict->index_sum != verdict->degree;
}

static void doubt_the_level(Text *text, const Summary *summary)
{
    const Verdict *verdict = summary->verdict;
    if (verdict->too_fine > 0)
        text_printf(text, "Level %d is too coarse to hold %d more solution%s that level %d has.\n",
                    summary->counts.level, verdict->too_fine, plural(verdict->too_fine),
                    verdict->finest_level);
    if (verdict->unconfirmed > 0 && !verdict->unseen_data)
        text_printf(text,
                    "Level %d is too coarse to tell whether %d unconfirmed solution%s true.\n",
                    summary->counts.level, verdict->unconfirmed,
                    verdict->unconfirmed == 1 ? " is" : "s are");
    if (verdict->unseen_data)
        text_printf(text,
                    "Level %d is too coarse to see a narrow feature of a coefficient, so these may "
                    "be the solutions of another problem.\n",
                    summary->counts.level);
    if (verdict->accuracy > 0 && verdict->error > verdict->accuracy)
        text_printf(text, "An accuracy of %g is out of reach: the error is about %.*e.\n",
                    verdict->accuracy, verdict->error < 2 * verdict->accuracy, verdict->error);
    else if (verdict->stopped_by_size && summary->counts.adapted_cells > 0)
        text_printf(text, "The mesh could be adapted no further, and the error is about %.0e.\n",
                    verdict->error);
    else if (verdict->stopped_by_size && !verdict->singular)
        text_printf(text,
                    "Stopped before the set was settled and accurate, since level %d is large; "
                    "solve level %d goes on.\n",
                    summary->counts.level + 1, summary->counts.level + 1);
}

static void doubt_the_count(Text *text, const Summary *summary)
{
    const Verdict *verdict = summary->verdict;
    if (verdict->singular)
        text_printf(text, "This linear problem is singular: %s.\n",
                    summary->counts.solutions > 0
                        ? "adding any multiple of a null function to the solution gives another"
                    : summary->has_assumptions ? "it has no solution or infinitely many, and some "
                                                 "of those may meet the assumptions"
                                               : "zero is an eigenvalue, and there is no solution");
    else if (verdict->continua > 0)
        text_printf(
            text,
            "The solutions are not isolated. As far as rounding can tell they form a "
            "continuum, and the list has %d of its members. An unknown number with one more "
            "condition can single some out.\n",
            verdict->continua);
    else if (verdict->degenerate > 0)
        text_printf(text,
                    "%d solution%s an eigenvalue that cannot be told from zero, and may stand for "
                    "several, or for none.\n",
                    verdict->degenerate, verdict->degenerate == 1 ? " has" : "s have");
    if (verdict->near_fold && !verdict->singular)
        text_append(
            text,
            "Newton's method all but converged to one more, as it does at or just past a fold.\n");
    if (verdict->cut_by_budget)
        text_printf(text,
                    "The list is not complete: the search on level %d ran out of budget. A larger "
                    "effort goes further.\n",
                    verdict->search_level);
    else if (verdict->coarse_search)
        text_printf(text,
                    "The list may not be complete: level %d, the finest that could be searched, "
                    "does not resolve all of these.\n",
                    verdict->search_level);
    if (verdict->lost > 0 && !verdict->cut_by_budget)
        text_printf(text,
                    "The list may not be complete: %d that seemed to converge could not be "
                    "followed to the finest level.\n",
                    verdict->lost);
    if (degree_is_wrong(verdict) && !verdict->cut_by_budget)
        text_printf(text,
                    "The list is not %s: the sum of (-1)^index is %d and must be %d, so a "
                    "solution is %s.\n",
                    isfinite(verdict->bound) ? "all there is" : "right", verdict->index_sum,
                    verdict->degree,
                    isfinite(verdict->bound)         ? "missing, false or above the bound"
                    : summary->counts.solutions == 0 ? "missing"
                                                     : "missing or false. Try a larger effort");
    if (verdict->endless)
        text_printf(text,
                    "Larger solutions keep appearing. These are the smallest, up to %g in size; "
                    "a larger bound gives more.\n",
                    verdict->bound);
}

/* Down to two digits. */
static double rounded_reach(const Verdict *verdict)
{
    const double digit = pow(10, floor(log10(verdict->reach)) - 1);
    return digit * floor(verdict->reach / digit + 1e-6);
}

static bool falls_short_of_bound(const Verdict *verdict)
{
    return isfinite(verdict->bound) && !verdict->bound_is_automatic &&
           verdict->reach < (1 - 1e-9) * verdict->bound;
}

/* What lay beyond the sight of the search. */
static void doubt_the_search(Text *text, const Summary *summary)
{
    const Verdict *verdict = summary->verdict;
    if (verdict->layer > 0)
        text_printf(text,
                    "The search on level %d cannot resolve this problem: its layers can be about "
                    "%.1g wide, and a solution that has one may be missing.\n",
                    verdict->search_level, verdict->layer);
    if (verdict->degenerates && summary->counts.solutions == 0) {
        text_append(text,
                    "The search was held back where the diffusion turns negative. The equation is "
                    "not elliptic there, and no solution that goes there was looked for.\n");
    } else if (verdict->blocked_runs > 0) {
        text_append_counted(text, verdict->blocked_runs, "run");
        text_append(text, " of the search ended at a pole of the equation or at the edge of its "
                          "domain, so a solution that comes near there may be missing.\n");
    }
    if (verdict->underdetermined)
        text_append(
            text, "The Jacobian was singular in most runs of the search, so solutions may have "
                  "been missed. The conditions may repeat each other, or leave an unknown free.\n");
    if (falls_short_of_bound(verdict) && !verdict->cut_by_budget)
        text_printf(text,
                    "The search reached a size of %g only, and not the bound %g: level %d cannot "
                    "resolve larger solutions.\n",
                    rounded_reach(verdict), verdict->bound, verdict->search_level);
}

static void doubt_the_cut(Text *text, const Verdict *verdict)
{
    if (verdict->cut > 0)
        text_printf(text,
                    "The interval is cut off at a distance of %g, which the error leaves out; a "
                    "bare solve moves the cut outward.\n",
                    verdict->cut);
    if (verdict->travelling > 0)
        text_printf(text,
                    "%d wave%s left out, since %s. To find a speed, write it as an unknown number, "
                    "and fix a value such as u(0).\n",
                    verdict->travelling, verdict->travelling == 1 ? " was" : "s were",
                    verdict->travelling == 1 ? "it travels" : "they travel");
}

static void give_evidence(Text *text, const Summary *summary)
{
    const Verdict *verdict = summary->verdict;
    if (verdict->families > 0)
        text_append(text, summary->has_translates
                              ? "A family stands for all the translates of its solution.\n"
                              : "A family stands for all the rotations of its solution.\n");
    if (verdict->unsettled > 0 && summary->counts.solutions == 0)
        text_append(text, "What solves the problem on a finite interval keeps changing as its end "
                          "moves outward. So it does "
                          "if the solutions oscillate or grow for ever, and cannot meet the "
                          "conditions at infinity.\n");
    else if (verdict->unsettled > 0)
        text_printf(text, "%d more did not settle as the cut of the interval moved outward.\n",
                    verdict->unsettled);
    if (summary->is_unbounded && verdict->search_level >= 0)
        text_append(text, "A solution far wider than the problem's scale can be missed.\n");
    if (verdict->degenerates && summary->counts.solutions > 0)
        text_append(text,
                    "Solutions on which the diffusion changes its sign were not looked for.\n");
    if (verdict->is_unique) {
        text_append(text, "The equation is monotone, so it has no other solution.\n");
        return;
    }
    if (verdict->search_level < 0) {
        text_append(text, verdict->singular || verdict->unsettled > 0
                              ? ""
                              : "The problem is linear, so no other solution was looked for.\n");
        return;
    }
    if (verdict->cut_by_budget || degree_is_wrong(verdict))
        return;
    const bool incomplete = verdict->too_fine > 0 || verdict->coarse_search || verdict->lost > 0 ||
                            verdict->near_fold || verdict->unconfirmed > 0 || verdict->layer > 0 ||
                            verdict->blocked_runs > 0 || verdict->unseen_data ||
                            verdict->degenerate > 0 || verdict->underdetermined;
    text_append(text, incomplete                       ? "The"
                      : summary->counts.solutions == 0 ? "Probably there is none"
                                                       : "Probably complete");
    const bool by_reach = isfinite(verdict->bound)
                              ? falls_short_of_bound(verdict)
                              : isfinite(verdict->reach) && !verdict->degree_checked;
    if (!incomplete && by_reach)
        text_printf(text, " up to a size of %g", rounded_reach(verdict));
    else if (!incomplete && isfinite(verdict->bound))
        text_printf(text, " up to the bound %g", verdict->bound);
    text_append(text, incomplete ? " last " : ", but not proved: the last ");
    text_append_counted(text, verdict->quiet_runs, "run");
    text_append(text, " of the search found nothing new");
    if (verdict->degree_checked && summary->counts.solutions > 0)
        text_printf(text, ", and the indices add up to the degree, %d", verdict->degree);
    if (verdict->beyond && !verdict->bound_is_automatic)
        text_append(text, "; the bound cut off larger solutions");
    text_append(text, ".\n");
    if (isfinite(verdict->bound) ? verdict->bound_is_automatic && !verdict->endless : by_reach)
        text_printf(text, "Nothing rules out solutions above %g; solve bound X looks up to X.\n",
                    isfinite(verdict->bound) ? verdict->bound : rounded_reach(verdict));
}

static void give_doubts(Text *text, const Summary *summary)
{
    doubt_the_level(text, summary);
    doubt_the_count(text, summary);
    doubt_the_search(text, summary);
    doubt_the_cut(text, summary->verdict);
}

void summary_print_verdict(Text *text, const Summary *summary)
{
    if (summary->verdict->given && !summary->proved.is_complete) {
        give_doubts(text, summary);
        give_evidence(text, summary);
    }
    proved_print(text, &summary->proved);
}

void summary_print(const Console *console, const Summary *summary)
{
    Text doubts = {0}, text = {0};
    give_doubts(&doubts, summary);
    if (!console->quiet) {
        table_print(&text, &summary->table);
        summary_print_verdict(&text, summary);
        console_say(console, &text);
    } else if (doubts.length > 0) {
        console_warn(console, "%s", text_string(&doubts));
    }
    text_free(&text);
    text_free(&doubts);
}
