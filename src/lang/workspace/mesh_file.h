/* A mesh as it was read from a file. It never changes, so definitions and their snapshots share it.
 */
#ifndef CBM_LANG_WORKSPACE_MESH_FILE_H
#define CBM_LANG_WORKSPACE_MESH_FILE_H

#include "fem/regions.h"
#include "output/console.h"

typedef struct {
    int references;
    char *name; /* as the user gave it */
    Mesh *mesh;
    Regions *regions; /* made when first needed */
} MeshFile;

/* Takes over the mesh. */
MeshFile *mesh_file_create(const char *name, Mesh *mesh);
/* Notes what was done to the cells, and what is unusual in the file. */
MeshFile *mesh_file_read(const char *name, const char *path, const Console *console, Error *error);
/* Of the region of that name, whose position it sets. An unknown name is an error that lists them.
 */
const Indicator *mesh_file_indicator(MeshFile *file, const char *name, int *position, Error *error);
/* Both take NULL. */
MeshFile *mesh_file_share(MeshFile *file);
void mesh_file_release(MeshFile *file);

#endif
