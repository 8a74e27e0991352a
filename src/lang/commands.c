#include "lang/commands.h"

#include "lang/handlers.h"

#include <limits.h>

static const Option solve_options[] = {
    {"level", OPTION_WHOLE, MAX_LEVEL, "the finest level; by default, until the set is settled"},
    {"bound", OPTION_POSITIVE, 0, "on the largest absolute value of a solution"},
    {"effort", OPTION_POSITIVE, 0, "scales the budgets; 1 by default"},
    {0}};

static const Option filter_options[] = {
    {"locality", OPTION_POSITIVE, 0, "the residual is below this times the interpolant's"},
    {"convergence", OPTION_POSITIVE, 0, "the residual is below this times h^2"},
    {"bound", OPTION_POSITIVE, 0, "every value is below this in size"},
    {0}};

static const Option list_options[] = {
    {"classes", OPTION_FLAG, 0, "one row for each symmetry class"},
    {"all", OPTION_FLAG, 0, "one row for each solution, however many"},
    {"candidates", OPTION_FLAG, 0, "the candidates, and what became of them"},
    {0}};

static const Option convergence_options[] = {
    {"exact", OPTION_FORMULA, 0, "compare with this; for a system, write u = EXPR, v = EXPR"}, {0}};

static const Option reset_options[] = {
    {"problem", OPTION_FLAG, 0, "also forget the domain, element, equations and conditions"},
    {"all", OPTION_FLAG, 0, "also forget the problem and every name"},
    {0}};

const Command commands[] = {
    {.name = "domain",
     .operands = "SHAPE",
     .least_operands = 1,
     .most_operands = 1,
     .help = "set the domain: an interval, a rectangle, a box, square or cube",
     .example = "domain [0, 2] x [0, 1]",
     .run = command_domain},
    {.name = "element",
     .operands = "P1 | P2",
     .least_operands = 1,
     .most_operands = 1,
     .help = "choose linear or quadratic elements",
     .example = "element P1",
     .run = command_element},
    {.name = "solve",
     .options = solve_options,
     .help = "find the solutions, from level 0 and with no guess",
     .example = "solve level 7, bound 10",
     .run = command_solve},
    {.name = "refine",
     .help = "halve every edge, and interpolate each solution",
     .example = "refine; newton",
     .run = command_refine},
    {.name = "candidates",
     .help = "find the roots at each new node of each parent",
     .example = "refine; candidates",
     .run = command_candidates},
    {.name = "filter",
     .options = filter_options,
     .help = "remove candidates; alone, by conditions that it picks",
     .example = "candidates; filter locality 100, bound 10",
     .run = command_filter},
    {.name = "newton",
     .help = "solve from each candidate or guess, and merge duplicates",
     .example = "candidates; filter; newton",
     .run = command_newton},
    {.name = "search",
     .options = solve_options + 1,
     .help = "look on this level for solutions that were missed",
     .example = "search effort 2",
     .run = command_search},
    {.name = "guess",
     .operands = "NAME = EXPR, ...",
     .least_operands = 1,
     .most_operands = MAX_FIELDS,
     .takes_bindings = true,
     .help = "add a start for newton",
     .example = "guess u = 1 - x^2; newton",
     .run = command_guess},
    {.name = "list",
     .options = list_options,
     .help = "print the table of solutions",
     .example = "list",
     .run = command_list},
    {.name = "show",
     .operands = "[NUMBER, ...]",
     .most_operands = INT_MAX,
     .help = "describe solutions; alone, the problem",
     .example = "show 1",
     .run = command_show},
    {.name = "convergence",
     .operands = "[NUMBER, ...]",
     .most_operands = INT_MAX,
     .takes_bindings = true,
     .options = convergence_options,
     .help = "tabulate how solutions converge over the levels",
     .example = "convergence 1",
     .run = command_convergence},
    {.name = "plot",
     .operands = "[\"FILE\"] [NUMBER | CONDITION | FIELD, ...]",
     .most_operands = INT_MAX,
     .options = plot_options,
     .help = "draw solutions, in the terminal or to a file",
     .example = "plot 1, 2",
     .run = command_plot},
    {.name = "explain",
     .operands = "[NUMBER]",
     .most_operands = 1,
     .options = explain_options,
     .help = "show the work behind a solution, a node or a candidate",
     .example = "refine; candidates; explain node 1, parent 2",
     .run = command_explain},
    {.name = "keep",
     .operands = "CONDITION | NUMBER, ...",
     .least_operands = 1,
     .most_operands = INT_MAX,
     .help = "keep only the solutions that meet a condition",
     .example = "keep min(u) > -1e-6",
     .run = command_keep},
    {.name = "drop",
     .operands = "CONDITION | NUMBER, ...",
     .least_operands = 1,
     .most_operands = INT_MAX,
     .help = "drop the solutions that meet a condition",
     .example = "drop norm(u) < 1e-9",
     .run = command_drop},
    {.name = "export",
     .operands = "\"FILE\" [, NUMBER | CONDITION, ...]",
     .least_operands = 1,
     .most_operands = INT_MAX,
     .help = "write solutions to a .csv, .json or .vtu file",
     .example = "export \"solutions.csv\"",
     .run = command_export},
    {.name = "save",
     .operands = "\"FILE\"",
     .least_operands = 1,
     .most_operands = 1,
     .help = "write the whole workspace to a file",
     .example = "save \"work.cbmw\"",
     .run = command_save},
    {.name = "load",
     .operands = "\"FILE\"",
     .least_operands = 1,
     .most_operands = 1,
     .help = "replace the workspace by a saved one",
     .example = "save \"work.cbmw\"; load \"work.cbmw\"",
     .run = command_load},
    {.name = "reset",
     .options = reset_options,
     .help = "forget the solutions and go back to level 0",
     .example = "reset all",
     .run = command_reset},
    {.name = "print",
     .operands = "[VALUE, ...]",
     .most_operands = INT_MAX,
     .help = "print values on one line",
     .example = "print \"peak\", max(u[1])",
     .run = command_print},
    {.name = "assert",
     .operands = "CONDITION [, \"MESSAGE\"]",
     .least_operands = 1,
     .most_operands = 2,
     .help = "fail unless a condition holds",
     .example = "assert count(solutions) == 2",
     .run = command_assert},
    {.name = "use",
     .operands = "NAME | \"FILE\"",
     .least_operands = 1,
     .most_operands = 1,
     .help = "run a file of the standard library, or one's own",
     .example = "use algorithm",
     .run = command_use},
    {.name = "break",
     .help = "leave the innermost loop",
     .example = "for i in 1..9 { if i^2 > 10 { break } }",
     .run = command_break},
    {.name = "tutorial",
     .operands = "[NUMBER]",
     .most_operands = 1,
     .options = tutorial_options,
     .help = "list the lessons, or take one",
     .example = "tutorial 1",
     .run = command_tutorial},
    {.name = "help",
     .operands = "[COMMAND]",
     .most_operands = 1,
     .help = "list the commands, or explain one",
     .example = "help solve",
     .run = command_help},
    {.name = "quit", .help = "end the session or script", .example = "quit", .run = command_quit},
    {0}};

const Command *command_at(Place word)
{
    for (const Command *command = commands; command->name; command++)
        if (place_reads(word, command->name))
            return command;
    return NULL;
}

const Option *command_option_at(const Command *command, Place word)
{
    for (const Option *option = command->options; option && option->name; option++)
        if (place_reads(word, option->name))
            return option;
    return NULL;
}

bool command_refuse_unknown(Place word, Error *error)
{
    error_at(error, word, "unknown command '%.*s'", PLACE_TEXT(word));
    return error_hint(error, "'help' lists the commands");
}
