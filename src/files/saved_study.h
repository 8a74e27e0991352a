/* A study in a saved workspace: all that cannot be had again from its problem. */
#ifndef CBM_FILES_SAVED_STUDY_H
#define CBM_FILES_SAVED_STUDY_H

#include "files/record.h"
#include "method/study/study.h"

void put_study(Buffer *buffer, const char *name, const Study *study);
/* Fills a new study of the same problem. After a failure it is fit only to be freed. */
bool record_study(Record record, Study *study, const Progress *progress);

#endif
