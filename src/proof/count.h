/* The exact count for one equation on an interval, by shooting from every initial datum. */
#ifndef CBM_PROOF_COUNT_H
#define CBM_PROOF_COUNT_H

#include "base/progress.h"
#include "proof/confine.h"

enum { MOST_LACKING = 8 };

typedef struct {
    bool is_complete;          /* every confined solution is a known one */
    int lacking;               /* further solutions that it has proved to exist */
    double data[MOST_LACKING]; /* about those of the first few */
    double undecided;          /* a datum that it could not decide, or NAN */
    bool is_out_of_budget;
} Count;

/* `known` has, for each known solution, a box that holds its state at time 0. The budget is in
 * the cost of a Landing. */
Count count_solutions(const Ode *ode, const Confinement *confinement, arb_srcptr known,
                      int known_count, double budget, const Progress *progress);

#endif
