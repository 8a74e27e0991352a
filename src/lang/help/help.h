/* Help, written from the tables of commands, of topics and of the library. */
#ifndef CBM_LANG_HELP_HELP_H
#define CBM_LANG_HELP_HELP_H

#include "lang/syntax/command.h"

void help_print_overview(Text *text, const Command *commands);
/* Of a command, an option, a topic or a file of the library. */
bool help_print_subject(Text *text, const Command *commands, const Node *word, Error *error);

#endif
