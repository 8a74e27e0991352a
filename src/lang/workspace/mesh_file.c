#include "lang/workspace/mesh_file.h"

#include "base/memory.h"
#include "files/record.h"
#include "mesh/gmsh.h"

#include <stdlib.h>
#include <string.h>

MeshFile *mesh_file_create(const char *name, Mesh *mesh)
{
    MeshFile *file = NEW(MeshFile, 1);
    *file = (MeshFile){1, string_copy(name), mesh, NULL};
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

const Indicator *mesh_file_indicator(MeshFile *file, const char *name, int *position, Error *error)
{
    const Mesh *mesh = file->mesh;
    for (*position = 0; *position < mesh->region_count; ++*position)
        if (strcmp(mesh->regions[*position].name, name) == 0) {
            file->regions = file->regions ? file->regions : regions_create(mesh);
            return regions_indicator(file->regions, *position);
        }
    Text names = {0};
    for (int r = 0; r < mesh->region_count; r++)
        text_printf(&names, "%s\"%s\"", list_separator(r, mesh->region_count),
                    mesh->regions[r].name);
    error_set(error, "the mesh has no region \"%s\"", name);
    if (mesh->region_count > 0)
        error_hint(error, "its physical groups of cells are %s", text_string(&names));
    else
        error_hint(error, "give its %s a physical group",
                   mesh->dimension == 2 ? "surfaces" : "volumes");
    text_free(&names);
    return NULL;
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
    regions_free(file->regions);
    mesh_free(file->mesh);
    free(file->name);
    free(file);
}
