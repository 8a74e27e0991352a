#include "mesh/box_tree.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* Nodes are stored depth first. One over n boxes begins a subtree of 2n - 1 nodes. */
typedef struct {
    BoundingBox box;
    int first, count; /* its boxes, in the tree's order */
} BoxNode;

struct BoxTree {
    int node_count;
    BoxNode *nodes;
    int *order;
};

static void box_extend(BoundingBox *box, const double *low, const double *high, int dimension)
{
    for (int axis = 0; axis < dimension; axis++) {
        box->low[axis] = low[axis] < box->low[axis] ? low[axis] : box->low[axis];
        box->high[axis] = high[axis] > box->high[axis] ? high[axis] : box->high[axis];
    }
}

static double box_side(const BoundingBox *box, int axis)
{
    return box->high[axis] - box->low[axis];
}

static int longest_axis(const BoundingBox *box)
{
    int longest = 0;
    for (int axis = 1; axis < MAX_DIMENSION; axis++)
        longest = box_side(box, axis) > box_side(box, longest) ? axis : longest;
    return longest;
}

static bool boxes_meet(const BoundingBox *a, const BoundingBox *b)
{
    for (int axis = 0; axis < MAX_DIMENSION; axis++)
        if (a->low[axis] > b->high[axis] || b->low[axis] > a->high[axis])
            return false;
    return true;
}

BoundingBox bounding_box(const Mesh *mesh, const int *vertices, int count, double margin)
{
    BoundingBox box = {{0}, {0}};
    for (int axis = 0; axis < mesh->dimension; axis++)
        box.low[axis] = box.high[axis] = mesh_point(mesh, vertices[0])[axis];
    for (int i = 1; i < count; i++) {
        const double *point = mesh_point(mesh, vertices[i]);
        box_extend(&box, point, point, mesh->dimension);
    }
    const double width = margin * box_side(&box, longest_axis(&box));
    for (int axis = 0; axis < mesh->dimension; axis++) {
        box.low[axis] -= width;
        box.high[axis] += width;
    }
    return box;
}

/* Halves the region that holds the boxes' low corners. Moves those of one half to the front of
 * `order`, and returns how many: at least one, and never all. */
static int partition(const BoundingBox *boxes, int *order, int count)
{
    BoundingBox corners = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (int i = 0; i < count; i++)
        box_extend(&corners, boxes[order[i]].low, boxes[order[i]].low, MAX_DIMENSION);
    const int axis = longest_axis(&corners);
    const double middle = (corners.low[axis] + corners.high[axis]) / 2;
    int front = 0;
    for (int i = 0; i < count; i++)
        if (boxes[order[i]].low[axis] < middle) {
            const int moved = order[i];
            order[i] = order[front];
            order[front++] = moved;
        }
    return front > 0 && front < count ? front : count / 2;
}

BoxTree *box_tree_create(const BoundingBox *boxes, int count)
{
    BoxTree *tree = NEW(BoxTree, 1);
    *tree = (BoxTree){2 * count - 1, NEW(BoxNode, 2L * count + 1), NEW(int, count)};
    for (int i = 0; i < count; i++)
        tree->order[i] = i;
    tree->nodes[0].count = count;
    for (int n = 0; n < tree->node_count; n++) {
        BoxNode *node = &tree->nodes[n];
        int *own = tree->order + node->first;
        node->box = boxes[own[0]];
        for (int i = 1; i < node->count; i++)
            box_extend(&node->box, boxes[own[i]].low, boxes[own[i]].high, MAX_DIMENSION);
        if (node->count == 1)
            continue;
        const int front = partition(boxes, own, node->count);
        node[1] = (BoxNode){.first = node->first, .count = front};
        node[2L * front] = (BoxNode){.first = node->first + front, .count = node->count - front};
    }
    return tree;
}

void box_tree_free(BoxTree *tree)
{
    if (!tree)
        return;
    free(tree->nodes);
    free(tree->order);
    free(tree);
}

int box_tree_next(const BoxTree *tree, const BoundingBox *box, int *cursor)
{
    while (*cursor < tree->node_count) {
        const BoxNode *node = &tree->nodes[*cursor];
        const bool meets = boxes_meet(&node->box, box);
        *cursor += meets ? 1 : 2 * node->count - 1;
        if (meets && node->count == 1)
            return tree->order[node->first];
    }
    return -1;
}

int box_tree_search(const BoxTree *tree, const BoundingBox *box, int *found)
{
    int count = 0;
    for (int cursor = 0, next; (next = box_tree_next(tree, box, &cursor)) >= 0;)
        found[count++] = next;
    return count;
}
