/* The level 0 mesh of a mesh file, as a record. */
#ifndef CBM_FILES_SAVED_MESH_H
#define CBM_FILES_SAVED_MESH_H

#include "files/record.h"
#include "mesh/bisection.h"

void put_mesh(Buffer *buffer, const char *name, const Mesh *mesh);
/* It is checked like one from a mesh file. NULL fails the reading. */
Mesh *record_mesh(Record record);
/* The `ends` of that many midpoints; and the same into a bisection that is open. */
void put_bisection(Buffer *buffer, const char *name, const int *ends, int count);
bool record_bisection(Record record, Bisection *bisection);

/* As 32-bit numbers. Those that are read must be below `limit`. */
void put_indices(Buffer *buffer, const char *name, const int *indices, int count);
bool record_indices(Record member, int *indices, int count, int limit);

#endif
