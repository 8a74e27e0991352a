/* A study's evolution, connections and map, in a saved workspace. */
#ifndef CBM_FILES_SAVED_DYNAMICS_H
#define CBM_FILES_SAVED_DYNAMICS_H

#include "files/record.h"
#include "method/study/study.h"

/* Those that it has, as members of its record. */
void put_dynamics(Buffer *buffer, const Study *study);
void record_dynamics(Record record, Study *study);

#endif
