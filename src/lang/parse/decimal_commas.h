/* Commas that may have been meant as decimal points, as in 7,5. */
#ifndef CBM_LANG_PARSE_DECIMAL_COMMAS_H
#define CBM_LANG_PARSE_DECIMAL_COMMAS_H

#include "base/text.h"
#include "lang/syntax/tokens.h"

/* Is this a comma with a digit on each side? */
bool comma_joins_digits(Place comma);
/* Returns false. */
bool comma_refuse(Place comma, Error *error);
/* Refuses brackets like [0,5, 1], whose other commas show that one is no separator. */
bool commas_check(const Token *tokens, Error *error);
/* Appends a question if such a comma may have caused an error at this place. */
void commas_question(Text *question, Place blamed);

#endif
