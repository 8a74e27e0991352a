/* Parts of the steps that other files of this folder use too. */
#ifndef CBM_METHOD_STUDY_STEPS_H
#define CBM_METHOD_STUDY_STEPS_H

#include "method/runs/runs.h"
#include "method/study/study.h"

/* On the study's level, with its solutions as those found so far. */
LevelWork study_open_work(const Study *study, const Progress *progress);
void study_forget_candidates(Study *study);
/* Adds the images of the solutions that have a higher number than this. */
void study_add_images(Study *study, int last_number, const Progress *progress);
/* Adds a set of one study to the guesses of another, with the same numbers. */
void study_carry_as_guesses(const Study *from, const SolutionSet *set, Study *to);

#endif
