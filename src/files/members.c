#include "files/members.h"

#include "method/study/study.h"
#include "operator/group.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

/* A name in a file is for ever. If a member is renamed, spell out its row with the old name. */
#define PLACE(type, member) #member, offsetof(type, member), sizeof(((type *)0)->member)
#define FLAG(type, member)                                                                         \
    {                                                                                              \
        PLACE(type, member), MEMBER_FLAG, 0, 0, 1, NULL                                            \
    }
#define WHOLE(type, member, initial, least, most)                                                  \
    {                                                                                              \
        PLACE(type, member), MEMBER_WHOLE, initial, least, most, NULL                              \
    }
#define COUNT(type, member) WHOLE(type, member, 0, 0, MAX_ENTRIES)
#define LEVEL(type, member) WHOLE(type, member, 0, 0, MAX_LEVEL)
#define INDEX(type, member) WHOLE(type, member, INDEX_UNKNOWN, INDEX_UNKNOWN, MAX_ENTRIES)
#define REAL(type, member, initial, least)                                                         \
    {                                                                                              \
        PLACE(type, member), MEMBER_REAL, initial, least, INFINITY, NULL                           \
    }
#define FLOATS(type, member)                                                                       \
    {                                                                                              \
        PLACE(type, member), MEMBER_FLOATS, 0, 0, 0, NULL                                          \
    }
#define CHOICE(type, member, word)                                                                 \
    {                                                                                              \
        PLACE(type, member), MEMBER_CHOICE, 0, 0, 0, word                                          \
    }

_Static_assert(sizeof(Origin) == sizeof(int) && sizeof(Status) == sizeof(int), "choices are ints");
_Static_assert(sizeof(float) == sizeof(uint32_t), "floats are saved as IEEE 754 binary32");

/* These are switches so that the compiler tells of a choice that has no word. */

static const char *origin_word(int origin)
{
    switch ((Origin)origin) {
    case ORIGIN_COMPANION:
        return "companion";
    case ORIGIN_GUESS:
        return "guess";
    case ORIGIN_CONSTANT:
        return "constant";
    case ORIGIN_PUSH:
        return "push";
    case ORIGIN_SMOOTH:
        return "smooth";
    case ORIGIN_SYMMETRY:
        return "symmetry";
    case ORIGIN_BRANCH:
        return "branch";
    case ORIGIN_NEAR_MISS:
        return "near miss";
    case ORIGIN_HOMOTOPY:
        return "homotopy";
    case ORIGIN_FLOW:
        return "flow";
    }
    return NULL;
}

static const char *status_word(int status)
{
    switch ((Status)status) {
    case STATUS_UNCONFIRMED:
        return "unconfirmed";
    case STATUS_CONFIRMED:
        return "confirmed";
    case STATUS_DEGENERATE:
        return "degenerate";
    case STATUS_FAMILY:
        return "family";
    }
    return NULL;
}

static const char *event_word(int kind)
{
    switch ((EventKind)kind) {
    case EVENT_FOLD:
        return "fold";
    case EVENT_BRANCH_POINT:
        return "branch";
    case EVENT_HOPF:
        return "hopf";
    }
    return NULL;
}

static const char *ending_word(int ending)
{
    switch ((Ending)ending) {
    case END_RANGE:
        return "range";
    case END_BOUND:
        return "bound";
    case END_LOOP:
        return "loop";
    case END_JOIN:
        return "join";
    case END_MESH:
        return "mesh";
    case END_FAILURE:
        return "failure";
    case END_STOPPED:
        return "stopped";
    case END_ASSUMPTION:
        return "assumption";
    }
    return NULL;
}

static const char *latest_word(int choice)
{
    switch ((Latest)choice) {
    case LATEST_SOLUTIONS:
        return "solutions";
    case LATEST_DIAGRAM:
        return "diagram";
    case LATEST_EVOLUTION:
        return "evolution";
    case LATEST_CONNECTIONS:
        return "connections";
    }
    return NULL;
}

static const char *flow_end_word(int choice)
{
    switch ((FlowEnd)choice) {
    case FLOW_GOES_ON:
        return "goes on";
    case FLOW_SETTLED:
        return "settled";
    case FLOW_BLEW_UP:
        return "blew up";
    case FLOW_GROWS:
        return "grows";
    case FLOW_PERIODIC:
        return "periodic";
    case FLOW_AT_END:
        return "at end";
    case FLOW_FAILED:
        return "failed";
    case FLOW_STOPPED:
        return "stopped";
    }
    return NULL;
}

static const char *rest_word(int choice)
{
    switch ((Rest)choice) {
    case REST_UNKNOWN:
        return "unknown";
    case REST_LISTED:
        return "listed";
    case REST_NEW:
        return "new";
    case REST_ON_CONTINUUM:
        return "on continuum";
    case REST_EXCLUDED:
        return "excluded";
    }
    return NULL;
}

const Member study_members[] = {
    LEVEL(Study, level),         COUNT(Study, last_number), CHOICE(Study, latest, latest_word),
    REAL(Study, accuracy, 0, 0), FLAG(Study, keeps_degree), {0},
};

const Member solution_members[] = {
    COUNT(Solution, number),
    REAL(Solution, error, NAN, 0),
    REAL(Solution, error_at_extremes, 0, 0),
    CHOICE(Solution, origin, origin_word),
    LEVEL(Solution, found_level),
    CHOICE(Solution, status, status_word),
    INDEX(Solution, index),
    {0},
};

const Member traits_members[] = {
    REAL(Traits, norm, 0, 0),
    REAL(Traits, size, 0, 0),
    REAL(Traits, key, 0, -INFINITY),
    {"blur", offsetof(Traits, uncertainty), sizeof(double), MEMBER_REAL, NAN, 0, INFINITY, NULL},
    REAL(Traits, roughness, NAN, 0),
    REAL(Traits, rate, NAN, 0),
    WHOLE(Traits, degree, 0, 0, MAX_ELEMENT_DEGREE),
    FLAG(Traits, rotates),
    FLAG(Traits, on_continuum),
    {0},
};

const Member stage_members[] = {
    LEVEL(Stage, level),
    CHOICE(Stage, origin, origin_word),
    COUNT(Stage, parent),
    COUNT(Stage, far_roots),
    REAL(Stage, l2_change, NAN, 0),
    REAL(Stage, h1_change, NAN, 0),
    REAL(Stage, change, NAN, 0),
    REAL(Stage, height, 0, 0),
    REAL(Stage, gap, NAN, -INFINITY),
    FLAG(Stage, flat),
    INDEX(Stage, index),
    COUNT(Stage, iterations),
    FLOATS(Stage, steps),
    {0},
};

const Member verdict_members[] = {
    FLAG(Verdict, given),
    COUNT(Verdict, runs),
    WHOLE(Verdict, search_level, 0, -1, MAX_LEVEL),
    COUNT(Verdict, quiet_runs),
    FLAG(Verdict, cut_by_budget),
    FLAG(Verdict, coarse_search),
    REAL(Verdict, bound, INFINITY, 0),
    FLAG(Verdict, bound_is_automatic),
    FLAG(Verdict, endless),
    FLAG(Verdict, unseen_data),
    FLAG(Verdict, degenerates),
    REAL(Verdict, reach, INFINITY, 0),
    COUNT(Verdict, blocked_runs),
    FLAG(Verdict, underdetermined),
    FLAG(Verdict, is_unique),
    REAL(Verdict, layer, 0, 0),
    FLAG(Verdict, beyond),
    REAL(Verdict, accuracy, 0, 0),
    FLAG(Verdict, degree_checked),
    WHOLE(Verdict, degree, 0, -MAX_ENTRIES, MAX_ENTRIES),
    WHOLE(Verdict, index_sum, 0, -MAX_ENTRIES, MAX_ENTRIES),
    LEVEL(Verdict, finest_level),
    COUNT(Verdict, artefacts),
    COUNT(Verdict, lost),
    COUNT(Verdict, too_fine),
    COUNT(Verdict, unconfirmed),
    COUNT(Verdict, degenerate),
    COUNT(Verdict, families),
    REAL(Verdict, error, NAN, 0),
    FLAG(Verdict, stopped_by_size),
    REAL(Verdict, cut, 0, 0),
    COUNT(Verdict, unsettled),
    COUNT(Verdict, travelling),
    COUNT(Verdict, continua),
    FLAG(Verdict, near_fold),
    FLAG(Verdict, singular),
    {0},
};

const Member cut_members[] = {
    REAL(Cut, reach, 1, 0),
    WHOLE(Cut, doublings, 0, 0, MOST_DOUBLINGS),
    {0},
};

const Member filter_members[] = {
    REAL(Filter, locality, INFINITY, 0),
    REAL(Filter, convergence, INFINITY, 0),
    REAL(Filter, bound, INFINITY, 0),
    {0},
};

const Member diagram_members[] = {
    REAL(Diagram, from, 0, -INFINITY),
    REAL(Diagram, to, 0, -INFINITY),
    LEVEL(Diagram, trace_level),
    LEVEL(Diagram, level),
    REAL(Diagram, accuracy, 0, 0),
    COUNT(Diagram, size),
    REAL(Diagram, bound, INFINITY, 0),
    FLAG(Diagram, bound_is_automatic),
    COUNT(Diagram, seed_count),
    FLAG(Diagram, incomplete),
    FLAG(Diagram, lacks_dynamics),
    REAL(Diagram, cut.reach, 0, 0),
    WHOLE(Diagram, cut.doublings, 0, 0, MOST_DOUBLINGS),
    FLAG(Diagram, cut_matters),
    {0},
};

const Member branch_members[] = {
    WHOLE(Branch, images, 1, 1, MAX_SYMMETRIES),
    FLAG(Branch, rotates),
    CHOICE(Branch, ends[0], ending_word),
    CHOICE(Branch, ends[1], ending_word),
    {0},
};

const Member point_members[] = {
    INDEX(BranchPoint, index),
    WHOLE(BranchPoint, event, NO_EVENT, NO_EVENT, MAX_ENTRIES),
    {0},
};

const Member event_members[] = {
    CHOICE(Event, kind, event_word), COUNT(Event, branch),     COUNT(Event, point),
    INDEX(Event, indices[0]),        INDEX(Event, indices[1]), REAL(Event, value, 0, -INFINITY),
    REAL(Event, error, 0, 0),        FLAG(Event, refined),     {0},
};

const Member evolution_members[] = {
    LEVEL(Evolution, level),
    COUNT(Evolution, steps),
    CHOICE(Evolution, end, flow_end_word),
    REAL(Evolution, period, 0, 0),
    REAL(Evolution, reference, INFINITY, 0),
    REAL(Evolution, error, 0, 0),
    FLAG(Evolution, is_sensitive),
    CHOICE(Evolution, rest, rest_word),
    COUNT(Evolution, reached),
    {0},
};

const Member connections_members[] = {
    COUNT(Connections, last_number),
    COUNT(Connections, joined),
    COUNT(Connections, unexplored),
    FLAG(Connections, is_rough),
    {0},
};

const Member link_members[] = {
    WHOLE(Link, from, 1, 1, MAX_ENTRIES),
    COUNT(Link, to),
    CHOICE(Link, end, flow_end_word),
    FLAG(Link, is_held),
    {0},
};

const Member map_members[] = {
    REAL(Map, from[0], 0, -INFINITY),
    REAL(Map, from[1], 0, -INFINITY),
    REAL(Map, to[0], 0, -INFINITY),
    REAL(Map, to[1], 0, -INFINITY),
    WHOLE(Map, level, LEVEL_AUTOMATIC, LEVEL_AUTOMATIC, MAX_LEVEL),
    REAL(Map, accuracy, 0, 0),
    REAL(Map, bound, INFINITY, 0),
    COUNT(Map, line_count),
    COUNT(Map, lost),
    COUNT(Map, uncounted),
    FLAG(Map, incomplete),
    FLAG(Map, is_crowded),
    FLAG(Map, lacks_dynamics),
    {0},
};

const Member curve_members[] = {
    CHOICE(MapCurve, kind, event_word),
    CHOICE(MapCurve, ends[0], ending_word),
    CHOICE(MapCurve, ends[1], ending_word),
    {0},
};

const Member map_point_members[] = {
    REAL(MapPoint, at[0], 0, -1),
    REAL(MapPoint, at[1], 0, -1),
    REAL(MapPoint, norm, 0, 0),
    {0},
};

const Member cusp_members[] = {
    REAL(Cusp, at[0], 0, -1),
    REAL(Cusp, at[1], 0, -1),
    REAL(Cusp, error, NAN, 0),
    COUNT(Cusp, curve),
    {0},
};

const Member region_members[] = {
    REAL(Region, at[0], 0, 0), REAL(Region, at[1], 0, 0), COUNT(Region, solutions),
    COUNT(Region, stable),     FLAG(Region, is_doubtful), {0},
};

static void put_floats(Buffer *buffer, const Member *member, const char *floats)
{
    const size_t opened = member_open(buffer, member->name);
    for (size_t at = 0; at < member->size; at += sizeof(float)) {
        uint32_t bits = 0;
        memcpy(&bits, floats + at, sizeof bits);
        buffer_append_number(buffer, sizeof bits, bits);
    }
    member_close(buffer, opened);
}

static void member_write(Buffer *buffer, const Member *member, const void *value)
{
    switch (member->kind) {
    case MEMBER_FLAG:
        put_whole(buffer, member->name, *(const bool *)value);
        break;
    case MEMBER_WHOLE:
        put_whole(buffer, member->name, *(const int *)value);
        break;
    case MEMBER_REAL:
        put_reals(buffer, member->name, value, 1);
        break;
    case MEMBER_FLOATS:
        put_floats(buffer, member, value);
        break;
    case MEMBER_CHOICE:
        put_text(buffer, member->name, member->word(*(const int *)value));
        break;
    }
}

void members_write(Buffer *buffer, const Member *table, const void *structure)
{
    for (const Member *member = table; member->name; member++)
        member_write(buffer, member, (const char *)structure + member->offset);
}

void put_structure(Buffer *buffer, const char *name, const Member *table, const void *structure)
{
    const size_t opened = member_open(buffer, name);
    members_write(buffer, table, structure);
    member_close(buffer, opened);
}

static double read_real(Record saved, const Member *member)
{
    const double number = record_real(saved);
    record_check(saved, member->name,
                 isnan(number) ? isnan(member->initial) : number >= member->least);
    return number;
}

/* The array may have had another length; the rest is zero. */
static void read_floats(Record saved, const Member *member, char *floats)
{
    record_check(saved, member->name, saved.length % sizeof(float) == 0);
    for (size_t at = 0; at < member->size; at += sizeof(float)) {
        const bool given = at + sizeof(float) <= saved.length;
        const uint32_t bits = given ? (uint32_t)bytes_decode(saved.bytes + at, sizeof bits) : 0;
        memcpy(floats + at, &bits, sizeof bits);
    }
}

static int read_choice(Record saved, const Member *member)
{
    for (int choice = 0; member->word(choice); choice++) {
        const char *word = member->word(choice);
        if (saved.length == strlen(word) && memcmp(saved.bytes, word, saved.length) == 0)
            return choice;
    }
    record_check(saved, member->name, false);
    return 0;
}

static void member_read(Record record, const Member *member, void *value)
{
    Record saved = {.reading = record.reading};
    const bool given = record_find(record, member->name, &saved);
    switch (member->kind) {
    case MEMBER_FLAG:
        *(bool *)value = given && record_whole(saved, 0, 1);
        break;
    case MEMBER_WHOLE:
        *(int *)value = given ? (int)record_whole(saved, (int)member->least, (int)member->most)
                              : (int)member->initial;
        break;
    case MEMBER_REAL:
        *(double *)value = given ? read_real(saved, member) : member->initial;
        break;
    case MEMBER_FLOATS:
        read_floats(saved, member, value);
        break;
    case MEMBER_CHOICE:
        *(int *)value = given ? read_choice(saved, member) : 0;
        break;
    }
}

void members_read(Record record, const Member *table, void *structure)
{
    for (const Member *member = table; member->name; member++)
        member_read(record, member, (char *)structure + member->offset);
}
