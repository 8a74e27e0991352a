/* What `show` tells about one solution. */
#ifndef CBM_OUTPUT_SHOW_H
#define CBM_OUTPUT_SHOW_H

#include "method/study/study.h"

bool show_print(Text *text, const Study *study, Solution *solution, const Progress *progress,
                Error *error);

#endif
