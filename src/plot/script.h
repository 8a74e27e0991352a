/* A figure as a script for gnuplot, with its data. */
#ifndef CBM_PLOT_SCRIPT_H
#define CBM_PLOT_SCRIPT_H

#include "base/text.h"
#include "plot/figure.h"

typedef enum { FORMAT_PNG, FORMAT_SVG, FORMAT_PDF } Format;

/* The script draws to the file `output`, or to standard output if that is NULL. */
bool script_write(Text *script, const Figure *figure, Format format, const char *output,
                  Error *error);
/* The two kinds of figure. */
typedef bool ScriptWriter(Text *script, const Figure *figure, Format format, const char *output,
                          Error *error);
ScriptWriter script_write_curves, script_write_tiles;

#endif
