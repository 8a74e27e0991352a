/* Any bytes as a Gmsh file. A mesh that is accepted must bear refining. */
#include "target.h"

#include "mesh/gmsh.h"
#include "mesh/refine.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    ImportNotes notes = {0};
    Error error = {0};
    Mesh *mesh = gmsh_read(bytes, length, &notes, &error);
    if (!mesh)
        return 0;
    Edges edges = mesh_edges(mesh);
    mesh_free(mesh_refine(mesh, &edges));
    edges_free(&edges);
    mesh_free(mesh);
    return 0;
}
