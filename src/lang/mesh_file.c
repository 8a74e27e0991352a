#include "lang/mesh_file.h"

#include "base/memory.h"
#include "files/record.h"
#include "mesh/gmsh.h"

#include <stdlib.h>

MeshFile *mesh_file_create(const char *name, Mesh *mesh)
{
    MeshFile *file = NEW(MeshFile, 1);
    *file = (MeshFile){1, string_copy(name), mesh};
    return file;
}

MeshFile *mesh_file_read(const char *name, const char *path, const Console *console, Error *error)
{
    Buffer buffer = {0};
    ImportNotes notes = {0};
    Error cause = {0};
    Mesh *mesh = buffer_read_file(&buffer, path, gmsh_may_begin, &cause)
                     ? gmsh_read(buffer.bytes, buffer.length, &notes, &cause)
                     : NULL;
    free(buffer.bytes);
    if (!mesh) {
        error_set(error, "cannot read the mesh '%s': %s", path, cause.message);
        error_hint(error, "%s", cause.hint);
        return NULL;
    }
    if (notes.straightened)
        console_note(console, "'%s' has cells of higher order; only their corners are used", name);
    if (notes.split)
        console_note(console, "the cells of '%s' are split into %s", name,
                     mesh->dimension == 2 ? "triangles" : "tetrahedra");
    return mesh_file_create(name, mesh);
}

MeshFile *mesh_file_share(MeshFile *file)
{
    if (file)
        file->references++;
    return file;
}

void mesh_file_release(MeshFile *file)
{
    if (!file || --file->references > 0)
        return;
    mesh_free(file->mesh);
    free(file->name);
    free(file);
}
