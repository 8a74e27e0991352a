/* Where all that a workspace says goes. The terminal is one sink; a library brings its own. */
#ifndef CBM_OUTPUT_SINK_H
#define CBM_OUTPUT_SINK_H

#include "base/error.h"

typedef enum {
    CHANNEL_RESULT,
    CHANNEL_NOTE, /* also a suggested next step */
    CHANNEL_WARNING,
    CHANNEL_ERROR, /* with its hints */
    CHANNEL_INTERRUPTION
} Channel;

typedef enum { SCREEN_PLAIN, SCREEN_256_COLOURS, SCREEN_TRUE_COLOUR } ScreenKind;

/* What the destination of a channel can show. */
typedef struct {
    ScreenKind kind; /* for pictures; a plain screen has only ASCII */
    int columns, rows;
    bool has_colour; /* for words */
} Screen;

/* For a destination of which nothing is known. */
#define DEFAULT_SCREEN ((Screen){.kind = SCREEN_PLAIN, .columns = 80, .rows = 24})

/* Any member may be NULL, so a zeroed sink discards everything. It is called only on the thread
 * that runs the statements. */
typedef struct {
    /* Whole lines of UTF-8, which last only for the call. */
    void (*write)(void *context, Channel channel, const char *lines);
    /* How long work is getting on; NULL once there is none. */
    void (*show_progress)(void *context, const char *line);
    /* Takes a plot that names no file, which is otherwise drawn in characters. */
    void (*show_picture)(void *context, const void *png, size_t length);
    /* Fails if any result could not be delivered. */
    bool (*flush)(void *context, Error *error);
    /* Asked each time, since a window can change its size. */
    Screen (*screen)(void *context, Channel channel);
    /* Do the results go into that file? */
    bool (*writes_to)(void *context, const char *path);
    void *context;
} Sink;

#endif
