/* A bifurcation diagram as a record. */
#ifndef CBM_FILES_SAVED_DIAGRAM_H
#define CBM_FILES_SAVED_DIAGRAM_H

#include "files/record.h"
#include "method/study/study.h"

void put_diagram(Buffer *buffer, const char *name, const Diagram *diagram);
/* Gives the study its diagram, which is sound only if the reading is. */
void record_diagram(Record record, Study *study);

#endif
