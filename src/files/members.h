/* The plain members of the method's structures, as they are saved. One table for each structure
 * drives both writing and reading, so a new member needs one new row in members.c. */
#ifndef CBM_FILES_MEMBERS_H
#define CBM_FILES_MEMBERS_H

#include "files/record.h"

typedef enum { MEMBER_FLAG, MEMBER_WHOLE, MEMBER_REAL, MEMBER_FLOATS, MEMBER_CHOICE } MemberKind;

typedef struct {
    const char *name; /* NULL ends a table */
    size_t offset, size;
    MemberKind kind;
    double initial; /* in a file that is older than the member; only if this is NAN may it be NAN */
    double least, most;
    const char *(*word)(int choice); /* NULL after the last choice */
} Member;

extern const Member study_members[], solution_members[], traits_members[], stage_members[],
    verdict_members[], filter_members[], cut_members[], diagram_members[], branch_members[],
    point_members[], event_members[], evolution_members[], connections_members[], link_members[],
    map_members[], curve_members[], map_point_members[], cusp_members[], region_members[];

void members_write(Buffer *buffer, const Member *table, const void *structure);
/* The same, as a record of its own. */
void put_structure(Buffer *buffer, const char *name, const Member *table, const void *structure);
/* Sets every member in the table: to its default if the record lacks it. */
void members_read(Record record, const Member *table, void *structure);

#endif
