/* Taking back. An entry is what was typed at one prompt, or a top-level statement of a script. */
#ifndef CBM_LANG_WORKSPACE_UNDO_H
#define CBM_LANG_WORKSPACE_UNDO_H

#include "lang/workspace/workspace.h"

typedef struct Undo Undo;

/* Snapshots hold on to solutions, so none is taken until one of these two is called. */
void undo_enable(Workspace *workspace);
/* Enables it if the source has the word `undo`. */
void undo_enable_for(Workspace *workspace, const Source *source);
/* Accepts NULL. */
void undo_free(Undo *undo);

/* Each entry that is begun ends in one of the other two ways. */
void entry_begin(Workspace *workspace, Place text);
void entry_commit(Workspace *workspace);
/* Needs undo to be enabled. */
void entry_take_back(Workspace *workspace);

/* Goes back to before the last entry that changed something, and sets `entry` to its text; to
 * nowhere if it is the running one. */
bool undo_last_change(Workspace *workspace, Place *entry, Error *error);

#endif
