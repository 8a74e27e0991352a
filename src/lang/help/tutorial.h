/* The lessons of stdlib/lessons. A lesson is a script: its comments are the text, and its other
 * lines are what the student types. */
#ifndef CBM_LANG_HELP_TUTORIAL_H
#define CBM_LANG_HELP_TUTORIAL_H

#include "lang/source/library.h"
#include "lang/workspace/workspace.h"

/* Counting from 1; NULL past the last. */
const LibraryFile *tutorial_lesson(int number);
void tutorial_list_lessons(const Console *console);
/* Clears the workspace. Without a prompt, the whole lesson then runs. */
bool tutorial_begin(Workspace *workspace, const LibraryFile *lesson, Error *error);

/* Appends the line that the student is to type next. False outside a lesson. */
bool tutorial_expected(const Workspace *workspace, Text *line);
/* Goes on with the lesson if this entry, which has just run, was that line. */
void tutorial_notice(Workspace *workspace, const char *entry);

#endif
