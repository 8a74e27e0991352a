/* `prove`: hands a study's solutions to the prover, and keeps the result in the study. */
#ifndef CBM_PROVING_PROVE_H
#define CBM_PROVING_PROVE_H

#include "method/study/study.h"

/* `problem` is the study's, with no arithmetic done on its numbers. Appends a sentence to
 * `failures` for each thing that is not proved. Fails only if it is stopped, and then keeps what is
 * proved. */
bool study_prove(Study *study, const Problem *problem, const SolveOptions *options,
                 const Progress *progress, Text *failures, Error *error);
/* Drops the study's theorem unless that is still about this problem. */
void study_review_theorem(Study *study, const Problem *problem);

#endif
