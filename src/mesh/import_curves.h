/* From the nodes on the edges of a file's cells to the shifts of curved ones. */
#ifndef CBM_MESH_IMPORT_CURVES_H
#define CBM_MESH_IMPORT_CURVES_H

#include "mesh/import.h"

/* How many of a form's edges have their nodes read. They follow the corners in a file. */
int form_edge_count(ElementForm form);
void import_curves(const Import *import, const int *vertex_of_node, Mesh *mesh, ImportNotes *notes);

#endif
