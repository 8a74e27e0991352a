/* Saving and loading the whole workspace. docs/files.md has the format. */
#ifndef CBM_LANG_SAVE_SAVED_WORKSPACE_H
#define CBM_LANG_SAVE_SAVED_WORKSPACE_H

#include "lang/workspace/workspace.h"

#include <stdint.h>

/* Leaves the workspace's state as it is. */
bool workspace_save(Workspace *workspace, const char *path, Error *error);

/* Replaces the state by what the bytes hold, or fails with a cause and leaves it as it was. Any
 * bytes at all may be given. `origin` names them in later errors about their definitions. */
bool workspace_load(Workspace *workspace, const char *origin, const uint8_t *bytes, size_t length,
                    Error *error);

#endif
