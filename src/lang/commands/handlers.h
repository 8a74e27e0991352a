/* What the commands do, by the file that holds them. table.c has their table. */
#ifndef CBM_LANG_COMMANDS_HANDLERS_H
#define CBM_LANG_COMMANDS_HANDLERS_H

#include "lang/run/call.h"

typedef bool Handler(Call *call, Error *error);

/* problem.c */
Handler command_domain, command_element, command_declare, command_reset;
/* solve.c */
Handler command_solve, command_refine, command_candidates, command_filter, command_newton,
    command_search, command_guess;
bool call_solve_options(const Call *call, SolveOptions *options, Error *error);
/* prove.c */
Handler command_prove;

/* solutions.c */
Handler command_list, command_show, command_keep, command_drop;
/* convergence.c */
Handler command_convergence;
/* diagram.c */
Handler command_diagram, command_take;
/* dynamics.c */
Handler command_evolve, command_connections;
/* explain.c */
Handler command_explain;
extern const Option explain_options[];
/* plot.c */
Handler command_plot;
extern const Option plot_options[];
/* files.c */
Handler command_save, command_load;
/* The first operand, relative to the current folder. NULL after an error. */
const char *path_to_write(Call *call);
/* Says "saved 2 solutions and 1 guess on level 7 to 'w.cbmw'", or the like. */
void say_moved(const Call *call, const char *verb, const Study *study, int solutions, int guesses,
               const char *preposition, const char *path);

/* export.c */
Handler command_export;
extern const Option export_options[];
/* prompt.c */
Handler command_help, command_tutorial, command_undo, command_quit;
extern const Option tutorial_options[];
/* script.c */
Handler command_print, command_assert, command_use, command_break;

#endif
