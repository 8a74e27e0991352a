/* Which of a study's results a `plot` or an `export` is about. */
#ifndef CBM_LANG_PLOTTING_SUBJECT_H
#define CBM_LANG_PLOTTING_SUBJECT_H

#include "lang/run/call.h"

/* That which it names; or the latest, if it asks for nothing that only solutions have. */
Latest call_subject(Call *call, const Study *study);

/* The operands that follow `evolution`. Either there are functions or there are measures. */
typedef struct {
    const char *path; /* or NULL */
    int count;
    const Node **formulas;
    bool are_measures;
} EvolutionOperands;

bool read_evolution_operands(Call *call, const Evolution *evolution, EvolutionOperands *operands);

typedef struct {
    int count;
    double *values; /* they live as long as the call */
} Times;

/* The option `times`: a list, or a number of them between which the state goes equally far. If it
 * is not given, that many; or for 0, at most `most` of the steps. */
bool read_times(Call *call, const Evolution *evolution, int usual, int most, Times *times);

#endif
