/* What the commands do, by the file that holds them. command_table.c has their table. */
#ifndef CBM_LANG_HANDLERS_H
#define CBM_LANG_HANDLERS_H

#include "lang/call.h"

typedef bool Handler(Call *call, Error *error);

/* command_problem.c */
Handler command_domain, command_element, command_reset;
/* command_method.c */
Handler command_solve, command_refine, command_candidates, command_filter, command_newton,
    command_search, command_guess;
bool call_solve_options(const Call *call, SolveOptions *options, Error *error);
/* command_set.c */
Handler command_list, command_show, command_keep, command_drop;
/* command_convergence.c */
Handler command_convergence;
/* command_diagram.c */
Handler command_diagram, command_take;

/* command_explain.c */
Handler command_explain;
extern const Option explain_options[];
/* command_plot.c */
Handler command_plot;
extern const Option plot_options[];
/* command_files.c */
Handler command_export, command_save, command_load;
/* command_prompt.c */
Handler command_help, command_tutorial, command_undo, command_quit;
extern const Option tutorial_options[];
/* command_script.c */
Handler command_print, command_assert, command_use, command_break;
#endif
