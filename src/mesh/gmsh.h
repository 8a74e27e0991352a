/* Gmsh's mesh files, versions 2.2 and 4.1, as text or in binary of either byte order. */
#ifndef CBM_MESH_GMSH_H
#define CBM_MESH_GMSH_H

#include "mesh/import.h"

#include <stddef.h>
#include <stdint.h>

/* Could a file that begins so be one? */
bool gmsh_may_begin(const uint8_t *bytes, size_t length);
/* Takes any bytes. Physical groups become parts; one with no name goes by its number. An error's
 * message calls the file "it". */
Mesh *gmsh_read(const uint8_t *bytes, size_t length, ImportNotes *notes, Error *error);

#endif
