/* Arrays grow as their items are read, and every loop ends with the file: no count is trusted. */
#include "mesh/gmsh.h"

#include "base/memory.h"
#include "base/text.h"
#include "mesh/import_curves.h"
#include "mesh/scanner.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { POINT_TYPE = 15 };
enum { MOST_GROUPS = 10000, MOST_GROUPS_OF_ENTITY = 32, MOST_ITEMS = 50000000 };

/* By Gmsh's number; a gap has no nodes. */
static const struct {
    ElementForm form;
    int node_count, order;
} types[] = {[POINT_TYPE] = {FORM_POINT, 1, 1},
             [1] = {FORM_LINE, 2, 1},
             [8] = {FORM_LINE, 3, 2},
             [26] = {FORM_LINE, 4, 3},
             [27] = {FORM_LINE, 5, 4},
             [28] = {FORM_LINE, 6, 5},
             [2] = {FORM_TRIANGLE, 3, 1},
             [9] = {FORM_TRIANGLE, 6, 2},
             [20] = {FORM_TRIANGLE, 9, 3},
             [21] = {FORM_TRIANGLE, 10, 3},
             [22] = {FORM_TRIANGLE, 12, 4},
             [23] = {FORM_TRIANGLE, 15, 4},
             [24] = {FORM_TRIANGLE, 15, 5},
             [25] = {FORM_TRIANGLE, 21, 5},
             [3] = {FORM_QUADRILATERAL, 4, 1},
             [16] = {FORM_QUADRILATERAL, 8, 2},
             [10] = {FORM_QUADRILATERAL, 9, 2},
             [39] = {FORM_QUADRILATERAL, 12, 3},
             [36] = {FORM_QUADRILATERAL, 16, 3},
             [40] = {FORM_QUADRILATERAL, 16, 4},
             [41] = {FORM_QUADRILATERAL, 20, 5},
             [37] = {FORM_QUADRILATERAL, 25, 4},
             [38] = {FORM_QUADRILATERAL, 36, 5},
             [4] = {FORM_TETRAHEDRON, 4, 1},
             [11] = {FORM_TETRAHEDRON, 10, 2},
             [137] = {FORM_TETRAHEDRON, 16, 3},
             [29] = {FORM_TETRAHEDRON, 20, 3},
             [32] = {FORM_TETRAHEDRON, 22, 4},
             [33] = {FORM_TETRAHEDRON, 28, 5},
             [30] = {FORM_TETRAHEDRON, 35, 4},
             [31] = {FORM_TETRAHEDRON, 56, 5},
             [7] = {FORM_PYRAMID, 5, 1},
             [19] = {FORM_PYRAMID, 13, 2},
             [14] = {FORM_PYRAMID, 14, 2},
             [118] = {FORM_PYRAMID, 30, 3},
             [6] = {FORM_PRISM, 6, 1},
             [18] = {FORM_PRISM, 15, 2},
             [13] = {FORM_PRISM, 18, 2},
             [90] = {FORM_PRISM, 40, 3},
             [5] = {FORM_HEXAHEDRON, 8, 1},
             [17] = {FORM_HEXAHEDRON, 20, 2},
             [12] = {FORM_HEXAHEDRON, 27, 2},
             [99] = {FORM_HEXAHEDRON, 32, 3},
             [92] = {FORM_HEXAHEDRON, 64, 3}};

typedef struct {
    int64_t tag;
    int position;
} NodeTag;

/* A physical group, or a geometrical entity. */
typedef struct {
    int dimension, tag;
} Key;

typedef struct {
    Key key;
    int group_count;
    int groups[MOST_GROUPS_OF_ENTITY];
} Entity;

typedef struct {
    Scanner in;
    int version; /* 2 or 4, once it is known */
    bool binary, has_elements;
    Import import;
    NodeTag *tags;
    Key *group_keys;
    Entity *entities;
    int tag_count, entity_count, edge_node_count;
    int node_capacity, tag_capacity, element_capacity, group_capacity, key_capacity,
        entity_capacity, edge_node_capacity;
} Reader;

/* Counts down a number of items from the file, as long as nothing has failed. */
static bool another(const Reader *reader, int64_t *left)
{
    return !reader->in.failed && (*left)-- > 0;
}

static bool has_room(Reader *reader, int count, int most, const char *what)
{
    if (memory_ran_out())
        return scanner_fail(&reader->in, "there is not enough memory for its %s", what);
    return count < most || scanner_fail(&reader->in, "it has more than %d %s", most, what);
}

static void skip_ints(Reader *reader, int64_t count)
{
    while (another(reader, &count))
        scan_int(&reader->in);
}

static void skip_reals(Reader *reader, int64_t count)
{
    while (another(reader, &count))
        scan_real(&reader->in);
}

/* Version 2 writes the count of a section as text, even in a binary file. */
static int64_t read_count_line(Reader *reader)
{
    const int64_t count = scan_decimal(&reader->in);
    if (reader->binary)
        scan_past_line(&reader->in);
    return count;
}

static void refuse_version(Scanner *in, const char *version)
{
    scanner_fail(in, "it has version %.20s of Gmsh's format, and cbm reads 2.2 and 4.1", version);
    error_hint(in->error, "write it with gmsh -format msh41");
}

static void read_format(Reader *reader)
{
    Scanner *in = &reader->in;
    char version[WORD_SIZE];
    scan_word(in, version);
    reader->binary = scan_decimal(in) != 0;
    const int64_t width = scan_decimal(in);
    reader->version = strcmp(version, "4.1") == 0 ? 4 : 2;
    if (!in->failed && reader->version == 2 && strcmp(version, "2") != 0 &&
        strncmp(version, "2.", 2) != 0)
        refuse_version(in, version);
    if (!reader->binary)
        return;
    if (width != 8 && (width != 4 || reader->version == 2))
        scanner_fail(in, "its numbers are %lld bytes wide, not 8", (long long)width);
    in->size_width = reader->version == 4 && width == 8 ? 8 : 4;
    scan_past_line(in);
    in->binary = true;
    in->big_endian = false;
    const int one = scan_int(in);
    in->big_endian = one == 1 << 24;
    if (one != 1 && !in->big_endian)
        scanner_fail(in, "its mark of byte order is damaged");
}

/* Groups and entities. */

static bool keys_equal(Key a, Key b)
{
    return a.dimension == b.dimension && a.tag == b.tag;
}

/* It is created if need be. The sign of a tag only gives an orientation. */
static int find_group(Reader *reader, int dimension, int tag)
{
    Import *import = &reader->import;
    const Key key = {dimension, abs(tag)};
    for (int g = import->group_count - 1; g >= 0; g--)
        if (keys_equal(reader->group_keys[g], key))
            return g;
    if (tag == 0 || !has_room(reader, import->group_count, MOST_GROUPS, "physical groups"))
        return NO_GROUP;
    GROW(Key, reader->group_keys, import->group_count, reader->key_capacity);
    GROW(char *, import->groups, import->group_count, reader->group_capacity);
    Text number = {0};
    text_printf(&number, "%d", key.tag);
    reader->group_keys[import->group_count] = key;
    import->groups[import->group_count] = number.bytes;
    return import->group_count++;
}

static void read_names(Reader *reader)
{
    reader->in.binary = false;
    for (int64_t left = scan_size(&reader->in); another(reader, &left);) {
        const int dimension = scan_int(&reader->in);
        const int group = find_group(reader, dimension, scan_int(&reader->in));
        char *name = scan_quoted(&reader->in);
        if (group != NO_GROUP && *name) {
            free(reader->import.groups[group]);
            reader->import.groups[group] = name;
        } else {
            free(name);
        }
    }
}

/* An entity between two partitions has the groups of its parent, whose dimension is higher. */
static void read_entity(Reader *reader, int dimension, bool partitioned)
{
    Scanner *in = &reader->in;
    Entity entity = {.key = {dimension, scan_int(in)}};
    const int parent_dimension = partitioned ? scan_int(in) : dimension;
    if (partitioned) {
        scan_int(in);
        skip_ints(reader, scan_size(in));
    }
    skip_reals(reader, dimension == 0 ? 3 : 6);
    for (int64_t left = scan_size(in); another(reader, &left);) {
        const int group = find_group(reader, parent_dimension, scan_int(in));
        if (parent_dimension == dimension &&
            has_room(reader, entity.group_count, MOST_GROUPS_OF_ENTITY, "groups on one entity"))
            entity.groups[entity.group_count++] = group;
    }
    if (dimension > 0)
        skip_ints(reader, scan_size(in));
    if (entity.group_count > 0 && has_room(reader, reader->entity_count, MOST_ITEMS, "entities")) {
        GROW(Entity, reader->entities, reader->entity_count, reader->entity_capacity);
        reader->entities[reader->entity_count++] = entity;
    }
}

static void read_entities(Reader *reader, bool partitioned)
{
    if (partitioned) {
        scan_size(&reader->in);
        for (int64_t ghosts = scan_size(&reader->in); another(reader, &ghosts);)
            skip_ints(reader, 2);
    }
    int64_t counts[MAX_DIMENSION + 1];
    for (int dimension = 0; dimension <= MAX_DIMENSION; dimension++)
        counts[dimension] = scan_size(&reader->in);
    for (int dimension = 0; dimension <= MAX_DIMENSION; dimension++)
        while (another(reader, &counts[dimension]))
            read_entity(reader, dimension, partitioned);
}

/* Nodes. */

static void read_node_tag(Reader *reader)
{
    const int64_t tag = scan_size(&reader->in);
    if (!has_room(reader, reader->tag_count, MOST_ITEMS, "nodes"))
        return;
    GROW(NodeTag, reader->tags, reader->tag_count, reader->tag_capacity);
    reader->tags[reader->tag_count] = (NodeTag){tag, reader->tag_count};
    reader->tag_count++;
}

/* Of the first tag that has none yet. */
static void read_coordinates(Reader *reader)
{
    Import *import = &reader->import;
    FileNode node;
    for (int axis = 0; axis < MAX_DIMENSION && !reader->in.failed; axis++) {
        node.at[axis] = scan_real(&reader->in);
        if (!isfinite(node.at[axis]))
            scanner_fail(&reader->in, "a coordinate of node %lld is not finite",
                         (long long)reader->tags[import->node_count].tag);
    }
    if (reader->in.failed)
        return;
    GROW(FileNode, import->nodes, import->node_count, reader->node_capacity);
    import->nodes[import->node_count++] = node;
}

static void read_nodes_2(Reader *reader, bool parametric)
{
    for (int64_t left = read_count_line(reader); another(reader, &left);) {
        read_node_tag(reader);
        read_coordinates(reader);
        if (parametric) {
            const int dimension = scan_int(&reader->in);
            scan_int(&reader->in);
            skip_reals(reader, dimension < 3 ? dimension : 0);
        }
    }
}

/* The number of blocks; the totals and the range of tags that follow it are not needed. */
static int64_t read_block_count(Reader *reader)
{
    const int64_t count = scan_size(&reader->in);
    for (int i = 0; i < 3; i++)
        scan_size(&reader->in);
    return count;
}

static void read_nodes_4(Reader *reader)
{
    for (int64_t blocks = read_block_count(reader); another(reader, &blocks);) {
        const int dimension = scan_int(&reader->in);
        scan_int(&reader->in);
        const bool parametric = scan_int(&reader->in) != 0;
        const int64_t count = scan_size(&reader->in);
        for (int64_t left = count; another(reader, &left);)
            read_node_tag(reader);
        for (int64_t left = count; another(reader, &left);) {
            read_coordinates(reader);
            skip_reals(reader, parametric ? dimension : 0);
        }
    }
}

static int compare_tags(const void *a, const void *b)
{
    const int64_t first = ((const NodeTag *)a)->tag, second = ((const NodeTag *)b)->tag;
    return (first > second) - (first < second);
}

static void read_nodes(Reader *reader, bool parametric)
{
    if (reader->version == 2)
        read_nodes_2(reader, parametric);
    else
        read_nodes_4(reader);
    if (!reader->tags)
        return;
    qsort(reader->tags, (size_t)reader->tag_count, sizeof(NodeTag), compare_tags);
    for (int i = 1; i < reader->tag_count; i++)
        if (reader->tags[i].tag == reader->tags[i - 1].tag)
            scanner_fail(&reader->in, "it defines node %lld twice", (long long)reader->tags[i].tag);
}

/* Elements. */

/* A point, after a failure. */
static int read_type(Reader *reader)
{
    const int type = scan_int(&reader->in);
    if (type >= 0 && type < LENGTH(types) && types[type].node_count > 0)
        return type;
    if (!reader->in.failed) {
        scanner_fail(&reader->in, "it has elements of type %d, which cbm does not know", type);
        error_hint(reader->in.error, "write it with gmsh -order 5 or less, and 3 or less if it has "
                                     "hexahedra, prisms or pyramids");
    }
    return POINT_TYPE;
}

static FileElement read_element_nodes(Reader *reader, int type, int64_t number)
{
    const int corner_count = form_corner_count(types[type].form);
    FileElement element = {.form = types[type].form,
                           .group = NO_GROUP,
                           .order = types[type].order,
                           .first_edge_node = reader->edge_node_count};
    const int used = corner_count + form_edge_count(element.form) * (element.order - 1);
    for (int i = 0; i < types[type].node_count; i++) {
        const NodeTag wanted = {.tag = scan_size(&reader->in)};
        if (i >= used)
            continue;
        const NodeTag *found = reader->tags
                                   ? bsearch(&wanted, reader->tags, (size_t)reader->tag_count,
                                             sizeof wanted, compare_tags)
                                   : NULL;
        if (!found) {
            scanner_fail(&reader->in, "element %lld has node %lld, which is not defined",
                         (long long)number, (long long)wanted.tag);
        } else if (i < corner_count) {
            element.corners[i] = found->position;
        } else if (has_room(reader, reader->edge_node_count, MOST_ITEMS, "nodes on edges")) {
            GROW(int, reader->import.edge_nodes, reader->edge_node_count,
                 reader->edge_node_capacity);
            reader->import.edge_nodes[reader->edge_node_count++] = found->position;
        }
    }
    return element;
}

static void add_element(Reader *reader, FileElement element, int group)
{
    Import *import = &reader->import;
    if (!has_room(reader, import->element_count, MOST_ITEMS, "elements"))
        return;
    element.group = group;
    GROW(FileElement, import->elements, import->element_count, reader->element_capacity);
    import->elements[import->element_count++] = element;
}

/* The first of an element's tags is its physical group, and the second its entity. */
static void read_element_2(Reader *reader, int64_t number, int type, int tag_count)
{
    const int tag = tag_count > 0 ? scan_int(&reader->in) : 0;
    const int entity = tag_count > 1 ? scan_int(&reader->in) : 0;
    skip_ints(reader, (int64_t)tag_count - 2);
    FileElement element = read_element_nodes(reader, type, number);
    element.entity = entity;
    add_element(reader, element, find_group(reader, form_dimension(element.form), tag));
}

/* In binary, a run of elements shares one heading. */
static void read_elements_2(Reader *reader)
{
    Scanner *in = &reader->in;
    for (int64_t left = read_count_line(reader); left > 0 && !in->failed;) {
        const int64_t number = reader->binary ? 0 : scan_size(in);
        const int type = read_type(reader);
        int64_t run = reader->binary ? scan_size(in) : 1;
        const int tag_count = scan_int(in);
        for (left -= run; another(reader, &run);)
            read_element_2(reader, reader->binary ? scan_size(in) : number, type, tag_count);
    }
}

static Entity find_entity(const Reader *reader, Key key)
{
    for (int i = 0; i < reader->entity_count; i++)
        if (keys_equal(reader->entities[i].key, key))
            return reader->entities[i];
    return (Entity){key, 1, {NO_GROUP}};
}

static void read_elements_4(Reader *reader)
{
    Scanner *in = &reader->in;
    for (int64_t blocks = read_block_count(reader); another(reader, &blocks);) {
        const int dimension = scan_int(in);
        const Entity entity = find_entity(reader, (Key){dimension, scan_int(in)});
        const int type = read_type(reader);
        for (int64_t left = scan_size(in); another(reader, &left);) {
            FileElement element = read_element_nodes(reader, type, scan_size(in));
            element.entity = entity.key.tag;
            for (int i = 0; i < entity.group_count; i++)
                add_element(reader, element, entity.groups[i]);
        }
    }
}

static void read_elements(Reader *reader)
{
    reader->has_elements = true;
    if (reader->version == 2)
        read_elements_2(reader);
    else
        read_elements_4(reader);
}

/* Sections. */

/* Is it one that matters? */
static bool read_content(Reader *reader, const char *name)
{
    const bool parametric = strcmp(name, "ParametricNodes") == 0;
    const bool partitioned = strcmp(name, "PartitionedEntities") == 0;
    if (strcmp(name, "MeshFormat") == 0 && reader->version == 0)
        read_format(reader);
    else if (strcmp(name, "PhysicalNames") == 0)
        read_names(reader);
    else if (reader->version == 4 && (partitioned || strcmp(name, "Entities") == 0))
        read_entities(reader, partitioned);
    else if (reader->version > 0 && (parametric || strcmp(name, "Nodes") == 0))
        read_nodes(reader, parametric);
    else if (reader->version > 0 && strcmp(name, "Elements") == 0)
        read_elements(reader);
    else
        return false;
    return true;
}

/* As Gmsh does, this passes over what stands between sections. */
static void read_section(Reader *reader)
{
    Scanner *in = &reader->in;
    scan_word(in, in->section);
    if (in->section[0] != '$')
        return;
    /* Version 1 has no $MeshFormat, and begins with its nodes. */
    if (reader->version == 0 && strcmp(in->section, "$NOD") == 0) {
        refuse_version(in, "1");
        return;
    }
    Text marker = {0};
    text_printf(&marker, "$End%s", in->section + 1);
    scan_past_line(in);
    in->binary = reader->binary;
    if (!read_content(reader, in->section + 1))
        scan_until(in, text_string(&marker));
    char word[WORD_SIZE];
    scan_word(in, word);
    if (strcmp(word, text_string(&marker)) != 0)
        scanner_fail(in,
                     in->at == in->end ? "it is truncated: it ends within %s"
                                       : "%s holds more than its counts promise",
                     in->section);
    text_free(&marker);
}

static void reader_free(Reader *reader)
{
    for (int g = 0; g < reader->import.group_count; g++)
        free(reader->import.groups[g]);
    free((void *)reader->import.groups);
    free(reader->import.nodes);
    free(reader->import.elements);
    free(reader->import.edge_nodes);
    free(reader->tags);
    free(reader->group_keys);
    free(reader->entities);
}

/* An editor may have put a byte order mark first. */
static Scanner scanner_start(const uint8_t *bytes, size_t length, Error *error)
{
    const bool marked = length >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0;
    return (Scanner){.at = bytes + (marked ? 3 : 0), .end = bytes + length, .error = error};
}

bool gmsh_may_begin(const uint8_t *bytes, size_t length)
{
    if (length == 0)
        return true;
    Scanner in = scanner_start(bytes, length, NULL);
    return !scanner_has_more(&in) || *in.at == '$';
}

Mesh *gmsh_read(const uint8_t *bytes, size_t length, ImportNotes *notes, Error *error)
{
    if (length == 0) {
        error_set(error, "it is empty");
        return NULL;
    }
    Reader reader = {.in = scanner_start(bytes, length, error)};
    for (const bool plausible = gmsh_may_begin(bytes, length);
         plausible && scanner_has_more(&reader.in);)
        read_section(&reader);
    if (reader.version == 0 && !reader.in.failed) {
        scanner_fail(&reader.in, "it is not a Gmsh mesh: it has no $MeshFormat");
        error_hint(error, "gmsh -2 part.geo, or -3, writes part.msh");
    }
    if (!reader.has_elements)
        scanner_fail(&reader.in, "it has no cells: $Elements is missing, so it may be truncated");
    Mesh *mesh = reader.in.failed ? NULL : mesh_import(&reader.import, notes, error);
    reader_free(&reader);
    return mesh;
}
