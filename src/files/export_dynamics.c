/* A map, and the connections, as members of a JSON object. */
#include "files/literal.h"
#include "files/sheet.h"
#include "output/branches.h"
#include "output/dynamics.h"

static void write_place(FILE *stream, const Map *map, const char *before, const double at[2])
{
    for (int axis = 0; axis < 2; axis++) {
        fprintf(stream, axis ? ", " : "%s[", before);
        write_json_number(stream, map_value(map, axis, at[axis]));
    }
    fputc(']', stream);
}

void write_map_json(FILE *stream, const Map *map)
{
    fputs("  \"map\": {\n    \"parameters\": [", stream);
    write_json_string(stream, map->parameters[0]);
    fputs(", ", stream);
    write_json_string(stream, map->parameters[1]);
    fputs("],\n    \"curves\": [", stream);
    for (int c = 0; c < map->curve_count; c++) {
        const MapCurve *curve = &map->curves[c];
        fprintf(stream, "%s\n      {\"kind\": \"%s\", \"ends\": [\"%s\", \"%s\"], \"points\": [",
                c > 0 ? "," : "", event_name(curve->kind), ending_name(curve->ends[0]),
                ending_name(curve->ends[1]));
        for (int k = 0; k < curve->count; k++)
            write_place(stream, map, k > 0 ? ", " : "", curve->points[k].at);
        fputs("]}", stream);
    }
    fputs("],\n    \"cusps\": [", stream);
    for (int k = 0; k < map->cusp_count; k++)
        write_place(stream, map, k > 0 ? ", " : "", map->cusps[k].at);
    fputs("],\n    \"regions\": [", stream);
    for (int r = 0; r < map->region_count; r++) {
        const Region *region = &map->regions[r];
        write_place(stream, map, r > 0 ? ", {\"at\": " : "{\"at\": ", region->at);
        fprintf(stream, ", \"solutions\": %d, \"stable\": ", region->solutions);
        fprintf(stream, map->lacks_dynamics ? "null" : "%d", region->stable);
        fprintf(stream, ", \"doubtful\": %s}", region->is_doubtful ? "true" : "false");
    }
    fputs("]\n  },\n", stream);
}

void write_connections_json(FILE *stream, const Connections *connections)
{
    fputs("  \"connections\": [", stream);
    for (const Link *link = connections->links; link < connections->links + connections->count;
         link++) {
        fprintf(stream, "%s{\"from\": %d, \"to\": ", link > connections->links ? ", " : "",
                link->from);
        fprintf(stream, link->to ? "%d" : "null", link->to);
        fprintf(stream, ", \"end\": \"%s\", \"held\": %s}",
                link->to ? "solution" : flow_end_name(link->end), link->is_held ? "true" : "false");
    }
    fputs("],\n", stream);
}
