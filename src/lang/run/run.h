/* Runs statements. */
#ifndef CBM_LANG_RUN_RUN_H
#define CBM_LANG_RUN_RUN_H

#include "lang/workspace/workspace.h"

/* Parses all of a source, which must lie in the workspace's arena, and only then runs it. */
bool run_source(Workspace *workspace, const Source *source, Error *error);
/* The same, but each top-level statement is an entry for `undo`, and is echoed if that is asked. */
bool run_script(Workspace *workspace, const Source *source, Error *error);
/* A script's tree or a procedure's body, with these arguments, which it takes over. */
bool run_nested(Workspace *workspace, const Node *block, Names arguments, Error *error);

#endif
