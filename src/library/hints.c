#include "library/hints.h"

#include "lang/problem/prepare.h"
#include "lang/workspace/unknowns.h"
#include "method/companion/candidates.h"

typedef enum {
    HINT_NONE,
    HINT_EQUATION,
    HINT_CONDITIONS,
    HINT_SOLVE,
    HINT_FOLLOW,
    HINT_CANDIDATES,
    HINT_GUESS,
    HINT_FILTER,
    HINT_NEWTON,
    HINT_LOOK
} Hint;

static const char *const wordings[] = {
    [HINT_EQUATION] = "state an equation, such as -lap u = 1 + u^2",

    [HINT_SOLVE] = "'solve' looks for the solutions, and needs no guess",
    [HINT_FOLLOW] = "'newton' follows the old solutions to this problem; 'solve' starts anew",
    [HINT_CANDIDATES] = "'candidates' finds the roots at the new nodes",
    [HINT_GUESS] = "'newton' solves from the guesses",
    [HINT_FILTER] = "'filter' thins the candidates out; 'list candidates' shows them",
    [HINT_NEWTON] = "'newton' solves from the candidates that are left",
    [HINT_LOOK] = "'plot' draws the solutions, and 'show' with a number describes one"};

static Hint hint_for_study(const Study *study)
{
    if (study->candidates)
        return study->candidates->unfiltered ? HINT_NEWTON : HINT_FILTER;
    if (study->guesses.count > 0)
        return study->guesses.items[study->guesses.count - 1]->number ? HINT_CANDIDATES
                                                                      : HINT_GUESS;
    if (study->solutions.count > 0)
        return HINT_LOOK;
    return study->level > 0 && !study->verdict.given ? HINT_CANDIDATES : HINT_NONE;
}

static Hint next_step(Workspace *workspace)
{
    const State *state = &workspace->state;
    if (state->given.equations.count == 0)
        return state->given.domain.left ? HINT_EQUATION : HINT_NONE;
    if (state->given.conditions.count == 0)
        return HINT_CONDITIONS;
    if (state->checked)
        return hint_for_study(state->study);
    if (!workspace_has_new_problem(workspace))
        return HINT_NONE;
    return state->study && state->study->solutions.count > 0 ? HINT_FOLLOW : HINT_SOLVE;
}

static void append_hint(Text *line, Hint hint, const Definitions *given)
{
    if (hint != HINT_CONDITIONS) {
        text_append(line, wordings[hint]);
        return;
    }
    const Survey survey = survey_equations(given);
    text_printf(line, "give the boundary conditions, such as %s = 0 on boundary",
                survey.count ? survey.unknowns[0].name : "u");
}

void hints_offer(Hints *hints, Workspace *workspace)
{
    const Hint hint = workspace->lesson ? HINT_NONE : next_step(workspace);
    if (hint == HINT_NONE || hints->given & 1U << hint)
        return;
    hints->given |= 1U << hint;
    Text line = {0};
    append_hint(&line, hint, &workspace->state.given);
    console_hint(&workspace->console, text_string(&line));
    text_free(&line);
}
