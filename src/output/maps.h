/* A diagram over two parameters in words: its curves, its cusps and its regions. */
#ifndef CBM_OUTPUT_MAPS_H
#define CBM_OUTPUT_MAPS_H

#include "base/text.h"
#include "method/maps/map.h"

void map_print(Text *text, const Map *map);
/* The reasons to doubt that it is whole; nothing if there are none. */
void map_print_doubts(Text *text, const Map *map);

#endif
