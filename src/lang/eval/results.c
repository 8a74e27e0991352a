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
    if (study->map) {
        error_set(error, "the diagram is over two parameters, so its events are curves");
        error_hint(error, "ask for cusps or regions, or export it");
    } else if (!study->diagram) {
        error_set(error, "there is no diagram of this problem");
        error_hint(error, "make one, as in: diagram p from 0 to 10");
    }
    return study->diagram;
}

const Map *require_map(const Study *study, Error *error)
{
    if (!study->map) {
        error_set(error, "there is no diagram of this problem over two parameters");
        error_hint(error, "make one, as in: diagram a from 0 to 1, b from 2 to 3");
    }
    return study->map;
}

const Evolution *require_evolution(const Study *study, Error *error)
{
    if (!study->evolution) {
        error_set(error,
                  "there has been no evolution since the last solve, or change of the problem");
        error_hint(error, "follow one, as in: evolve %s = 0",
                   study_model(study)->problem.fields[0]);
    }
    return study->evolution;
}

const Connections *require_connections(const Study *study, Error *error)
{
    if (!study->connections) {
        error_set(error, "the connections of these solutions are not known");
        error_hint(error, "run connections first");
    }
    return study->connections;
}
