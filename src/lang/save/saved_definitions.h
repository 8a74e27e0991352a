/* The definitions in a saved workspace. Values are stored as data and all else as it was typed. */
#ifndef CBM_LANG_SAVE_SAVED_DEFINITIONS_H
#define CBM_LANG_SAVE_SAVED_DEFINITIONS_H

#include "files/record.h"
#include "lang/syntax/command.h"
#include "lang/workspace/definitions.h"

void put_definitions(Buffer *buffer, const char *name, const Definitions *given);
/* Fills empty definitions, which need clearing even after a failure. Their text is parsed into the
 * arena, as sources named `origin`, and is never run. */
bool record_definitions(Record record, Arena *arena, const Command *commands, const char *origin,
                        Definitions *given);

#endif
