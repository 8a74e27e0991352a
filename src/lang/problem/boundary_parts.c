#include "lang/problem/boundary_parts.h"

#include "lang/eval/shape.h"
#include "mesh/shapes.h"

/* As it must be typed: in quotes, unless it is a name. */
static void add_part(Vocabulary *vocabulary, const char *name)
{
    Text word = {0};
    text_printf(&word, text_is_name(name) ? "%s" : "\"%s\"", name);
    vocabulary_add(vocabulary, arena_string(&vocabulary->arena, text_string(&word)));
    text_free(&word);
}

/* With no sound domain yet, any side of a box may come to exist. */
void vocabulary_add_parts(Vocabulary *vocabulary, const Workspace *workspace)
{
    vocabulary_add(vocabulary, "boundary");
    Error ignored;
    Mesh *mesh = workspace->state.given.domain.left ? domain_preview(workspace, &ignored) : NULL;
    for (int side = 0; !mesh && side < 2 * MAX_DIMENSION; side++)
        vocabulary_add(vocabulary, box_side_name(side));
    for (int i = 0; mesh && i < mesh->part_count; i++)
        if (mesh->parts[i].patch_count > 0)
            add_part(vocabulary, mesh->parts[i].name);
    mesh_free(mesh);
}
