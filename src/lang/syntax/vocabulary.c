#include "lang/syntax/vocabulary.h"

#include "base/memory.h"
#include "lang/source/source.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_WORD = 40 };

void vocabulary_add(Vocabulary *vocabulary, const char *word)
{
    GROW(const char *, vocabulary->words, vocabulary->count, vocabulary->capacity);
    vocabulary->words[vocabulary->count++] = word;
}

void vocabulary_free(Vocabulary *vocabulary)
{
    free((void *)vocabulary->words);
    arena_free(&vocabulary->arena);
    *vocabulary = (Vocabulary){0};
}

/* Did you mean. */

static int least(int a, int b)
{
    return a < b ? a : b;
}

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* How many letters must be added, dropped, changed or swapped with a neighbour, case aside. */
static int edit_distance(Place typed, const char *b)
{
    const char *a = place_start(typed);
    const int rows = typed.end - typed.begin, columns = (int)strlen(b);
    if (rows > LONGEST_WORD || columns > LONGEST_WORD)
        return INT_MAX;
    int cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {0};
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            int best = i + j;
            if (i > 0 && j > 0)
                best = least(1 + least(cost[i - 1][j], cost[i][j - 1]),
                             cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                best = least(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    return cost[rows][columns];
}

static bool begins_with_word(Place typed, const char *word)
{
    const char *start = place_start(typed);
    const size_t length = strlen(word);
    return strncmp(start, word, length) == 0 && !isalnum((unsigned char)start[length]) &&
           start[length] != '_';
}

/* One slip in three letters is forgiven, and two at most; failing that, a word cut short. */
static const char *nearest_word(const Vocabulary *vocabulary, Place typed)
{
    const int length = typed.end - typed.begin;
    const char *nearest = NULL, *longer = NULL;
    int record = least(length / 3, 2) + 1;
    for (int i = 0; i < vocabulary->count; i++) {
        const char *word = vocabulary->words[i];
        if (begins_with_word(typed, word))
            return NULL;
        const int distance = edit_distance(typed, word);
        if (distance < record) {
            record = distance;
            nearest = word;
        }
        if (!longer && length >= 4 && strncmp(word, place_start(typed), (size_t)length) == 0)
            longer = word;
    }
    return nearest ? nearest : longer;
}

bool error_suggest(Error *error, Vocabulary *vocabulary)
{
    static const char question[] = "did you mean";
    const char *word = nearest_word(vocabulary, error->place);
    const Error plain = *error;
    /* A later suggestion comes from one who knows more of the context, and so replaces this. */
    const bool asked = strncmp(plain.hint, question, strlen(question)) == 0;
    if (word)
        error_hint(error, "%s '%s'?%s%s", question, word, asked ? "" : "\n",
                   plain.hint + (asked ? strcspn(plain.hint, "\n") : 0));
    vocabulary_free(vocabulary);
    return false;
}
