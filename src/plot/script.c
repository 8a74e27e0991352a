#include "plot/script.h"

#include "plot/graph/graph.h"

#include <string.h>

bool script_write(Text *script, const Figure *figure, Format format, const char *output,
                  Error *error)
{
    Text body = {0};
    const bool done = (figure->graph   ? script_write_graph
                       : figure->space ? script_write_tiles
                                       : script_write_curves)(&body, figure, format, output, error);
    /* gnuplot would copy a text's "&#x" into SVG as markup. An invisible joiner parts the two. */
    const char *rest = text_string(&body);
    for (const char *found; format == FORMAT_SVG && (found = strstr(rest, "&#")); rest = found + 1)
        text_printf(script, "%.*s&\u2060", (int)(found - rest), rest);
    text_append(script, rest);
    text_free(&body);
    text_append(script, "unset multiplot\n");
    return done;
}
