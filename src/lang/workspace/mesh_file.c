#include "lang/workspace/mesh_file.h"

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

static void give_notes(const Console *console, const char *name, const Mesh *mesh,
                       const ImportNotes *notes)
{
    if (notes->straightened)
        console_note(
            console,
            "'%s' has hexahedra, prisms or pyramids of higher order; only their corners are used",
            name);
    if (notes->folded) {
        Text place = {0};
        mesh_describe_point(mesh, notes->fold, &place);
        console_note(console,
                     "a curved cell of '%s' folds over at %s, so all are taken as straight; gmsh "
                     "-optimize_ho mends that",
                     name, text_string(&place));
        text_free(&place);
    }
    if (notes->split)
        console_note(console, "the cells of '%s' are split into %s", name,
                     mesh->dimension == 2 ? "triangles" : "tetrahedra");
    if (notes->groups_are_empty)
        console_note(
            console,
            "the physical groups of '%s' are empty, as -save_all leaves them in format 2.2", name);
    if (notes->slit.exists) {
        Text place = {0};
        mesh_describe_point(mesh, notes->slit.at, &place);
        console_note(console,
                     "'%s' has a slit at %s: its two sides are not joined, and both are boundary",
                     name, text_string(&place));
        text_free(&place);
    }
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
    give_notes(console, name, mesh, &notes);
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
