/* libcbm finds the many solutions of a nonlinear elliptic equation: statements go in, and output
 * and arrays come out.
 *
 * Workspaces are independent, and each may run on a thread of its own. One takes one call at a
 * time, and none from its callbacks, cbm_interrupt aside. Text is UTF-8. What a call returns lasts
 * until the next call on that workspace. */
#ifndef CBM_H
#define CBM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct cbm_workspace cbm_workspace;

typedef enum { CBM_OK, CBM_FAILED, CBM_INTERRUPTED, CBM_QUIT } cbm_status;
typedef enum { CBM_RESULT, CBM_NOTE, CBM_WARNING, CBM_ERROR, CBM_INTERRUPTION } cbm_channel;

typedef enum { CBM_ASCII, CBM_256_COLOURS, CBM_TRUE_COLOUR } cbm_pictures;

typedef struct {
    int columns, rows;
    cbm_pictures pictures;
    bool has_colour; /* for words */
} cbm_screen;

/* Where all that a workspace says goes. Any callback may be NULL. Each is called on the thread that
 * made the call. */
typedef struct {
    size_t size; /* sizeof(cbm_host), so that later versions can add members; 0 is the first
                    version's */
    void *context;
    void (*write)(void *context, cbm_channel channel, const char *lines);
    void (*progress)(void *context, const char *line); /* NULL once long work is over */
    /* With this, a plot that names no file is a PNG and not text. */
    void (*picture)(void *context, const void *png, size_t length);
    /* For a terminal: its size, whether results were lost and why, and whether they go to a file.
     */
    cbm_screen (*screen)(void *context, cbm_channel channel);
    const char *(*flush)(void *context);
    bool (*writes_to)(void *context, const char *path);
} cbm_host;

const char *cbm_version(void);
/* For the whole process; 0 is one for each core. */
void cbm_set_threads(int count);

/* The host is copied, and may be NULL. */
cbm_workspace *cbm_open(const cbm_host *host);
void cbm_close(cbm_workspace *workspace);

enum {
    CBM_QUIET = 1, /* say only what is asked for, and warnings */
    CBM_ECHO = 2,  /* show each statement before its output */
    CBM_UNDO = 4   /* keep earlier states for `undo`, even before a text has that word */
};
void cbm_set_flags(cbm_workspace *workspace, unsigned flags);

/* Runs statements up to the first that fails. The workspace stays usable whatever the status. */
cbm_status cbm_run(cbm_workspace *workspace, const char *statements);
/* Runs assignments whose values stand until cbm_release, whatever other statements assign. */
cbm_status cbm_hold(cbm_workspace *workspace, const char *assignments);
/* Stops the call that is running. Any thread may ask, and so may a signal handler. */
void cbm_interrupt(cbm_workspace *workspace);
/* Why the last call failed: the place, the cause and a hint. Empty if it did not. */
const char *cbm_error(const cbm_workspace *workspace);

/* Results. */

typedef enum { CBM_NUMBER, CBM_TEXT, CBM_LIST, CBM_ARRAY } cbm_kind;

typedef struct cbm_value {
    cbm_kind kind;
    size_t count, width; /* items of a list; rows and columns of an array */
    double number;
    const char *text;
    const struct cbm_value *items;
    const double *numbers; /* [row * width + column] */
} cbm_value;

/* NULL on failure. A function of position, such as u[1]', is an array with a row for each point,
 * and NAN where it has no value. Unless `solution` is 0, a bare u is that solution's. */
const cbm_value *cbm_evaluate(cbm_workspace *workspace, const char *expression, int solution);
/* The same function at other points, whose coordinates follow each other. */
const cbm_value *cbm_sample(cbm_workspace *workspace, const char *expression, int solution,
                            size_t count, const double *points);

/* Ends cbm_hold. Returns the list of its names that nothing has used since. */
const cbm_value *cbm_release(cbm_workspace *workspace);

typedef enum {
    CBM_POINTS,    /* sorted by z, then y, then x */
    CBM_CELLS,     /* their points, counted from 0, in VTK's order */
    CBM_FUNCTIONS, /* the names of the unknown ones */
    CBM_NUMBERS,   /* likewise */
    CBM_VERDICT,   /* of the last solve; empty once it no longer holds */
    CBM_SOLUTIONS, /* their numbers */
    CBM_TABLE /* for each: its number, class, index, energy, error and status; NAN is unknown */
} cbm_topic;
/* `solution` is 0, unless the points are wanted of a solution whose domain is unknown. */
const cbm_value *cbm_describe(cbm_workspace *workspace, cbm_topic topic, int solution);

/* The definitions and the results at one time. It is cheap, and belongs to its workspace. */
typedef struct cbm_state cbm_state;
cbm_state *cbm_remember(cbm_workspace *workspace);
/* Exchanges it with the present one. */
void cbm_swap(cbm_workspace *workspace, cbm_state *state);
/* Before the workspace is closed. */
void cbm_forget(cbm_state *state);

/* For a front end. */

/* Its statements are `text`; or else those of the stream; or else those of the file `name`. */
typedef struct {
    const char *name, *text;
    FILE *stream;
} cbm_script;
/* Reads all, and then runs them in turn. */
cbm_status cbm_run_scripts(cbm_workspace *workspace, const cbm_script *scripts, int count,
                           bool more_follows);
/* Runs what was typed or pasted at a prompt. An entry that fails is taken back. */
cbm_status cbm_enter(cbm_workspace *workspace, const char *text, bool paste_goes_on);
/* Is the text right so far, but in the middle of a statement? */
bool cbm_needs_more(const char *text);
/* The list of the words that begin with `stem` and may follow `before`. A keyword ends in a space.
 */
const cbm_value *cbm_complete(cbm_workspace *workspace, const char *before, const char *stem);
/* The line that a lesson asks for next, or "". */
const char *cbm_lesson_line(cbm_workspace *workspace);

#ifdef __cplusplus
}
#endif

#endif
