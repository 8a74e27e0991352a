/* The words that could stand somewhere, for completion and for "did you mean". */
#ifndef CBM_LANG_SYNTAX_VOCABULARY_H
#define CBM_LANG_SYNTAX_VOCABULARY_H

#include "base/arena.h"
#include "base/error.h"

/* A zeroed vocabulary is empty and ready. It owns only the words in its arena. */
typedef struct {
    int count, capacity;
    const char **words;
    Arena arena;
} Vocabulary;

void vocabulary_add(Vocabulary *vocabulary, const char *word);
void vocabulary_free(Vocabulary *vocabulary);

/* If the word to blame is a slip for one of these, begins the error's hint by asking so. Frees the
 * vocabulary and returns false. */
bool error_suggest(Error *error, Vocabulary *vocabulary);

#endif
