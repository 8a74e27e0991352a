/* What `help` explains besides the commands. */
#ifndef CBM_LANG_HELP_TOPICS_H
#define CBM_LANG_HELP_TOPICS_H

enum { MAX_TOPIC_WORDS = 20 };

typedef struct {
    const char *name;
    const char *words[MAX_TOPIC_WORDS]; /* others that lead here */
    const char *text, *example;         /* whole lines */
} Topic;

/* Ended by a NULL name. */
extern const Topic topics[];

#endif
