#include "method/dynamics/connections.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

Connections *connections_share(Connections *connections)
{
    if (connections)
        connections->references++;
    return connections;
}

void connections_release(Connections *connections)
{
    if (!connections || --connections->references > 0)
        return;
    free(connections->links);
    free(connections);
}

/* Those that end in no solution come last. */
static int compare_links(const Link *a, const Link *b)
{
    if (a->from != b->from)
        return a->from - b->from;
    return a->to > 0 && b->to > 0 ? a->to - b->to
           : a->to != b->to       ? b->to - a->to
                                  : (int)a->end - (int)b->end;
}

void connections_add(Connections *connections, Link link)
{
    int place = connections->count;
    while (place > 0 && compare_links(&connections->links[place - 1], &link) > 0)
        place--;
    if (place > 0 && compare_links(&connections->links[place - 1], &link) == 0) {
        connections->links[place - 1].is_held =
            connections->links[place - 1].is_held && link.is_held;
        return;
    }
    GROW(Link, connections->links, connections->count, connections->capacity);
    memmove(connections->links + place + 1, connections->links + place,
            (size_t)(connections->count++ - place) * sizeof link);
    connections->links[place] = link;
}

/* From all that are marked, and from a by any link but one. */
static void spread(const Connections *connections, int a, const Link *left_out, bool *below)
{
    for (bool grew = true; grew;) {
        grew = false;
        for (const Link *link = connections->links; link < connections->links + connections->count;
             link++)
            if (link != left_out && link->to > 0 && link->to != a && !below[link->to] &&
                (link->from == a || below[link->from]))
                grew = below[link->to] = true;
    }
}

void connections_mark_below(const Connections *connections, int a, bool *below)
{
    spread(connections, a, NULL, below);
}

bool connections_imply(const Connections *connections, const Link *link)
{
    bool *below = NEW(bool, connections->last_number + 1);
    spread(connections, link->from, link, below);
    const bool implies = below[link->to];
    free(below);
    return implies;
}

static bool lower_pass(const double *energies, int from, int to, int *passes)
{
    if (passes[from] == 0)
        return false;
    const int pass = energies[to] > energies[passes[from]] ? to : passes[from];
    const bool is_lower = passes[to] == 0 || energies[pass] < energies[passes[to]];
    passes[to] = is_lower ? pass : passes[to];
    return is_lower;
}

/* Bellman and Ford's relaxation, with a maximum in place of the sum. */
void connections_find_passes(const Connections *connections, const double *energies, int a,
                             int *passes)
{
    memset(passes, 0, sizeof *passes * (size_t)(connections->last_number + 1));
    passes[a] = a;
    for (bool changed = true; changed;) {
        changed = false;
        for (const Link *link = connections->links; link < connections->links + connections->count;
             link++)
            if (link->to > 0 && energies[link->from] >= energies[link->to])
                changed = lower_pass(energies, link->from, link->to, passes) ||
                          lower_pass(energies, link->to, link->from, passes) || changed;
    }
}
