/* The lessons of stdlib/lessons. A lesson is a script: its comments are the text, and its other
 * lines are what the student types. */
#ifndef CBM_LANG_TUTORIAL_H
#define CBM_LANG_TUTORIAL_H

#include "lang/workspace.h"

/* Appends the line that the student is to type next. False outside a lesson. */
bool tutorial_expected(const Workspace *workspace, Text *line);
/* Goes on with the lesson if this entry, which has just run, was that line. */
void tutorial_notice(Workspace *workspace, const char *entry);

#endif
