#include "lang/eval/results.h"

#include <limits.h>
#include <math.h>

Solution *solution_numbered(const Study *study, double number, Place place, Error *error)
{
    const bool possible = number >= 1 && number <= INT_MAX && number == floor(number);
    Solution *solution = possible ? set_find(&study->solutions, (int)number) : NULL;
    if (solution)
        return solution;
    if (possible && set_find(&study->guesses, (int)number)) {
        error_at(error, place, "solution %.0f is only a guess now", number);
        error_hint(error, "the level or the problem has changed since it converged: run newton");
    } else {
        error_at(error, place, "there is no solution %.15g", number);
        error_hint(error, study->solutions.count > 0 ? "'list' shows those there are"
                                                     : "none is known; 'solve' looks for them");
    }
    return NULL;
}

const Diagram *require_diagram(const Study *study, Error *error)
{
    if (!study->diagram) {
        error_set(error, "there is no diagram of this problem");
        error_hint(error, "make one, as in: diagram p from 0 to 10");
    }
    return study->diagram;
}
