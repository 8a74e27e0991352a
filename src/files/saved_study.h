/* A study in a saved workspace: all that cannot be had again from its problem. */
#ifndef CBM_FILES_SAVED_STUDY_H
#define CBM_FILES_SAVED_STUDY_H

#include "files/record.h"
#include "method/study/study.h"

void put_study(Buffer *buffer, const char *name, const Study *study);
/* Fills a new study of the same problem. After a failure it is fit only to be freed. */
bool record_study(Record record, Study *study, const Progress *progress);
/* The same for its mesh alone, as members of the open record. To be read, the study has its number
 * of the level and its uniform levels. */
void put_level(Buffer *buffer, const Study *study);
bool record_level(Record record, Study *study);

#endif
