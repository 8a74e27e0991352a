/* The line in which each step of the method says what it did. */
#ifndef CBM_OUTPUT_STEPS_H
#define CBM_OUTPUT_STEPS_H

#include "method/solutions/reports.h"
#include "output/console.h"
#include "output/counts.h"

/* "converged", "diverged" and so on. */
const char *fate_description(Fate fate);

void steps_print_refine(const Console *console, Counts counts);
void steps_print_candidates(const Console *console, const CandidateReport *report);
void steps_print_filter(const Console *console, const Filter *filter, const FilterReport *report);
void steps_print_newton(const Console *console, Counts counts, const NewtonReport *report);
void steps_print_search(const Console *console, Counts counts, const SearchReport *report);
void steps_print_guess(const Console *console, Counts counts);
/* After `keep` or `drop`, which found `before` solutions. */
void steps_print_choice(const Console *console, const char *command, Counts counts, int before);

#endif
