/* Everything that scripts and the prompt work on. */
#ifndef CBM_LANG_WORKSPACE_WORKSPACE_H
#define CBM_LANG_WORKSPACE_WORKSPACE_H

#include "lang/syntax/command.h"
#include "lang/workspace/definitions.h"
#include "lang/workspace/domain.h"
#include "method/study/study.h"
#include "output/console.h"
#include "output/wording.h"

/* What statements change. A copy is cheap, and serves as a snapshot. */
typedef struct {
    Definitions given;
    Study *study;  /* of the problem as it was last used, or NULL: ask workspace_study */
    Domain domain; /* of the study */
    bool checked;  /* nothing has been defined since the study was compared with `given` */
} State;

typedef enum { FLOW_ON, FLOW_BREAK, FLOW_QUIT } Flow;

struct Workspace;

/* What the lower folders of lang need from those above them. */
typedef struct {
    const Command *commands;
    /* An expression may ask for the solutions, whose problem is made by evaluating others. */
    Study *(*study)(struct Workspace *workspace, Error *error);
} Language;

/* A top-level statement that has run to its end, and has not been taken back. */
typedef struct Entered {
    Place place;
    const struct Entered *earlier;
} Entered;

typedef struct Workspace {
    const Language *language;
    State state;
    Console console;
    Progress progress;
    Arena arena; /* every source and syntax tree, since definitions point into them */

    /* Of the statement being run. */
    Names locals;   /* the arguments of the running procedure */
    Names counters; /* variables of loops over solutions, which the problem does not see */
    int depth, calls, loops;
    const struct Use *use; /* the innermost that is running, or NULL */
    Flow flow;

    const Entered *entered; /* the latest; in the arena */
    bool is_aside;          /* the running statement is to be no part of those */
    struct Undo *undo;      /* or NULL, while nothing could ask for it */
    bool changed;           /* by the entry being run */

    Names held;          /* parameters that assignments leave as they are */
    bool interactive;    /* someone is at the prompt */
    bool sources_follow; /* other scripts, or the prompt, come after the running script */
    const char *lesson;  /* the rest of the tutorial, from the line to type next; or NULL */

    /* What the user has been told, which no snapshot takes back. */
    char *echo, *notes;
    const Node *blamed;          /* the left side of the condition that last failed */
    const struct Warned *warned; /* the places that a warning was about; in the arena */
} Workspace;

State state_copy(const State *state);
void state_free(State *state);

/* Long work stops once `cancel`, which may be NULL, is set. */
Workspace *workspace_create(const Language *language, Console console, const atomic_bool *cancel);
void workspace_free(Workspace *workspace);
/* Takes over the state. */
void workspace_restore(Workspace *workspace, State state);
/* The tree of a source, in the workspace's arena; or NULL. */
const Node *workspace_parse(Workspace *workspace, const Source *source, Error *error);
void workspace_record(Workspace *workspace, Place statement);
/* The definitions, for one who is about to change them. */
Definitions *workspace_edit(Workspace *workspace);
/* What a name means to the statement being run, or NULL. */
Meaning *workspace_find(const Workspace *workspace, const char *name);
/* The text of a string, or of a name that holds one; otherwise NULL. */
const char *workspace_string(const Workspace *workspace, const Node *node);
/* Warns of a place, but only once, however often its text is evaluated. */
void workspace_warn(Workspace *workspace, Place place, const Text *warning);

#endif
