/* The number of cells that cover a point changes only across a facet of the boundary. So every
 * overlap shows at such a facet, and only the cells near one need to be tried. */
#include "mesh/pieces.h"

#include "base/memory.h"
#include "mesh/box_tree.h"
#include "mesh/contact.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    int cell, apex;
    bool is_on_slit;
    bool is_shared[MAX_DIMENSION]; /* is that vertex also one of a cell that touches the facet? */
} FacetFacts;

typedef struct {
    const Mesh *mesh;
    int *piece_links; /* from a cell towards the one that stands for its piece */
    FacetFacts *facets;
    Contact overlap, unjoined, slit; /* the first of each */
} Survey;

static const int *facet_vertices(const Mesh *mesh, int facet)
{
    return mesh->facets + (long)facet * mesh->dimension;
}

static int piece_of(const Survey *survey, int cell)
{
    int *links = survey->piece_links;
    for (; links[cell] != cell; cell = links[cell])
        links[cell] = links[links[cell]];
    return cell;
}

static void link_cells(const Survey *survey, const Across *across, const int *entities)
{
    const Mesh *mesh = survey->mesh;
    const int corners = mesh->dimension + 1;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        survey->piece_links[cell] = cell;
    for (int corner = 0; corner < mesh->cell_count * corners; corner++) {
        const int cell = corner / corners, other = across[corner].number;
        if (across[corner].is_boundary) {
            survey->facets[other] = (FacetFacts){.cell = cell, .apex = mesh->cells[corner]};
        } else if (entities[cell] == entities[other]) {
            const int piece = piece_of(survey, other);
            survey->piece_links[piece_of(survey, cell)] = piece;
        }
    }
}

static void keep_first(Contact *first, Contact contact)
{
    if (first->kind == CONTACT_NONE)
        *first = contact;
}

static void try_pair(Survey *survey, int facet, int cell)
{
    const int d = survey->mesh->dimension;
    const int *vertices = facet_vertices(survey->mesh, facet);
    const int *corners = survey->mesh->cells + (long)cell * (d + 1);
    FacetFacts *facts = &survey->facets[facet];
    const Contact contact = facet_contact(survey->mesh, vertices, facts->apex, corners);
    if (contact.kind == CONTACT_OVERLAP)
        keep_first(&survey->overlap, contact);
    if (contact.kind != CONTACT_TOUCH)
        return;
    const bool is_slit = piece_of(survey, cell) == piece_of(survey, facts->cell);
    keep_first(is_slit ? &survey->slit : &survey->unjoined, contact);
    facts->is_on_slit = facts->is_on_slit || is_slit;
    for (int v = 0; v < d; v++)
        for (int i = 0; i <= d; i++)
            facts->is_shared[v] = facts->is_shared[v] || vertices[v] == corners[i];
}

static BoxTree *facet_tree(const Mesh *mesh)
{
    BoundingBox *boxes = NEW(BoundingBox, mesh->facet_count);
    for (int facet = 0; facet < mesh->facet_count; facet++)
        boxes[facet] = bounding_box(mesh, facet_vertices(mesh, facet), mesh->dimension, 0);
    BoxTree *tree = box_tree_create(boxes, mesh->facet_count);
    free(boxes);
    return tree;
}

/* Stops at an overlap, beside which nothing else matters. */
static void find_contacts(Survey *survey)
{
    const Mesh *mesh = survey->mesh;
    const int corners = mesh->dimension + 1;
    BoxTree *tree = facet_tree(mesh);
    int *near = NEW(int, mesh->facet_count);
    for (int cell = 0; cell < mesh->cell_count && survey->overlap.kind == CONTACT_NONE; cell++) {
        const BoundingBox box =
            bounding_box(mesh, mesh->cells + (long)cell * corners, corners, CONTACT_TOLERANCE);
        const int count = box_tree_search(tree, &box, near);
        for (int i = 0; i < count; i++)
            if (survey->facets[near[i]].cell != cell)
                try_pair(survey, near[i], cell);
    }
    free(near);
    box_tree_free(tree);
}

static bool hint_at_fusing(const Mesh *mesh, Error *error)
{
    return error_hint(error,
                      "in Gmsh, join the %s with BooleanUnion or BooleanFragments, or cut one out "
                      "of the other with BooleanDifference",
                      mesh->dimension == 2 ? "surfaces" : "volumes");
}

static bool hint_at_joining(const Mesh *mesh, Error *error)
{
    return error_hint(error,
                      "cells that are not joined need Coherence or BooleanFragments in Gmsh; a "
                      "slit must have a width or lie within one %s",
                      mesh->dimension == 2 ? "surface" : "volume");
}

static bool check_overlap(const Survey *survey, Error *error)
{
    return survey->overlap.kind == CONTACT_NONE ||
           mesh_refuse_at_point(survey->mesh, survey->overlap.at, "two pieces overlap", error) ||
           hint_at_fusing(survey->mesh, error);
}

static bool check_duplicates(const Survey *survey, const bool *is_duplicate, Error *error)
{
    const Mesh *mesh = survey->mesh;
    bool *is_stray = COPY(bool, is_duplicate, mesh->vertex_count);
    for (int facet = 0; facet < mesh->facet_count; facet++)
        for (int v = 0; survey->facets[facet].is_on_slit && v < mesh->dimension; v++)
            is_stray[facet_vertices(mesh, facet)[v]] = false;
    int vertex = 0;
    while (vertex < mesh->vertex_count && !is_stray[vertex])
        vertex++;
    free(is_stray);
    return vertex == mesh->vertex_count ||
           mesh_refuse_at(mesh, &vertex, 1, "there are duplicate nodes", error) ||
           hint_at_joining(mesh, error);
}

/* The cells across a slit lack some vertex of each facet. If they have all, they were meant to be
 * joined to it, and only divide it differently. */
static bool check_hanging_nodes(const Survey *survey, Error *error)
{
    const Mesh *mesh = survey->mesh;
    for (int facet = 0; facet < mesh->facet_count; facet++) {
        int shared = 0;
        for (int v = 0; v < mesh->dimension; v++)
            shared += survey->facets[facet].is_shared[v];
        if (shared < mesh->dimension)
            continue;
        mesh_refuse_at(mesh, facet_vertices(mesh, facet), mesh->dimension,
                       "cells touch without being joined", error);
        return error_hint(error,
                          "the two sides divide %s differently, as at a hanging node; mesh them "
                          "together, in Gmsh after Coherence or BooleanFragments",
                          mesh->dimension == 2 ? "an edge" : "a face");
    }
    return true;
}

static bool check_joins(const Survey *survey, Error *error)
{
    return survey->unjoined.kind == CONTACT_NONE ||
           mesh_refuse_at_point(survey->mesh, survey->unjoined.at,
                                "two pieces touch without being joined", error) ||
           hint_at_joining(survey->mesh, error);
}

static bool check_pieces(const Mesh *mesh, const Across *across, const Provenance *provenance,
                         Slit *slit, Error *error)
{
    Survey survey = {.mesh = mesh,
                     .piece_links = NEW(int, mesh->cell_count),
                     .facets = NEW(FacetFacts, mesh->facet_count)};
    link_cells(&survey, across, provenance->cell_entities);
    find_contacts(&survey);
    const bool sound = check_overlap(&survey, error) &&
                       check_duplicates(&survey, provenance->is_duplicate, error) &&
                       check_hanging_nodes(&survey, error) && check_joins(&survey, error);
    slit->exists = survey.slit.kind != CONTACT_NONE;
    memcpy(slit->at, survey.slit.at, sizeof slit->at);
    free(survey.piece_links);
    free(survey.facets);
    return sound;
}

bool mesh_join_pieces(Mesh *mesh, const Provenance *provenance, Slit *slit, Error *error)
{
    Across *across = NEW(Across, (size_t)mesh->cell_count * (mesh->dimension + 1));
    const bool sound = mesh_find_neighbours(mesh, 1, across, error)
                           ? check_pieces(mesh, across, provenance, slit, error)
                           : hint_at_fusing(mesh, error);
    free(across);
    return sound;
}
