#include "lang/syntax/tree.h"

#include "base/limits.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool builder_fail(Builder *builder)
{
    const bool first = !builder->failed;
    builder->failed = true;
    return first;
}

void builder_refuse_depth(Builder *builder, Place place)
{
    if (!builder_fail(builder))
        return;
    error_at(builder->error, place, "this is nested or chained more than %d deep", MAX_EXPR_DEPTH);
    error_hint(builder->error, "break it into several statements");
}

static void adopt(Builder *builder, Node *node, const Node *child)
{
    if (child && child->depth >= node->depth)
        node->depth = child->depth + 1;
    if (node->depth > MAX_EXPR_DEPTH)
        builder_refuse_depth(builder, node->place);
}

Node *node_create(Builder *builder, NodeKind kind, Place place, const Node *left, const Node *right)
{
    Node *node = ARENA_NEW(builder->arena, Node, 1);
    *node = (Node){.kind = kind, .place = place, .left = left, .right = right};
    adopt(builder, node, left);
    adopt(builder, node, right);
    return node;
}

static Node *leaf(Builder *builder, NodeKind kind, Place place)
{
    Node *node = node_create(builder, kind, place, NULL, NULL);
    node->text =
        arena_substring(builder->arena, place_start(place), (size_t)(place.end - place.begin));
    return node;
}

Node *node_number(Builder *builder, Place place)
{
    Node *node = leaf(builder, NODE_NUMBER, place);
    node->number = strtod(node->text, NULL);
    if (isinf(node->number) && builder_fail(builder))
        error_at(builder->error, place, "this number is too large: the largest is about 1.8e308");
    return node;
}

/* A backslash that starts no escape stands for itself. */
Node *node_string(Builder *builder, Place place)
{
    static const char escapes[] = "\"\\nt", meanings[] = "\"\\\n\t";
    Node *node = node_create(builder, NODE_STRING, place, NULL, NULL);
    char *to = ARENA_NEW(builder->arena, char, place.end - place.begin);
    node->text = to;
    const char *text = place.source->text;
    for (int i = place.begin + 1; i < place.end - 1; i++) {
        const char *escape = text[i] == '\\' && text[i + 1] ? strchr(escapes, text[i + 1]) : NULL;
        *to++ = *(escape ? &meanings[escape - escapes] : &text[i]);
        i += escape != NULL;
    }
    return node;
}

Node *node_name(Builder *builder, Place place)
{
    Node *node = leaf(builder, NODE_NAME, place);
    const char *point = strchr(node->text, '.'), *underscore = strrchr(node->text, '_');
    if (point) {
        node->text = point + 1;
        node->is_built_in = true;
    } else if (ascii_begins_with(node->text, PARTIAL_SIGN "_")) {
        char *derivative = arena_string(builder->arena, underscore);
        derivative[0] = 'd';
        node->text = derivative;
        node->is_built_in = true;
    } else if (underscore && underscore != node->text) {
        place.end = place.begin + (int)(underscore - node->text);
        node->left = leaf(builder, NODE_NAME, place);
    }
    return node;
}

/* Asks the typed text, where 2λ has no space, and where ² and ^{2} show their own ends. */
static bool runs_into(Place number, Place next)
{
    const Place typed = place_as_typed(number);
    const char last = typed.source->typed[typed.end - 1];
    return (ascii_is_digit(last) || last == '.') && typed.end == place_as_typed(next).begin;
}

/* After a variable, as in x^2y, a product is what everyone means. */
static const Node *find_cut_power(const Node *left, const Node *right)
{
    const Node *power = node_last_factor(left);
    if (power->kind != NODE_POWER || !ascii_is_letter(*place_start(right->place)))
        return NULL;
    while (node_unsigned(power->right)->kind == NODE_POWER)
        power = node_unsigned(power->right);
    const Node *exponent = node_unsigned(power->right);
    const bool is_exponential = power->left->kind == NODE_NUMBER || node_is_name(power->left, "e");
    return is_exponential && exponent->kind == NODE_NUMBER &&
                   runs_into(exponent->place, right->place)
               ? power
               : NULL;
}

Node *node_juxtapose(Builder *builder, Place place, const Node *left, const Node *right)
{
    if (left->kind == NODE_DIVIDE && builder_fail(builder)) {
        error_at(builder->error, place, "'%.*s' is ambiguous", PLACE_TEXT(place));
        error_hint(builder->error, "write (%.*s)*%.*s or %.*s/(%.*s*%.*s)", PLACE_TEXT(left->place),
                   PLACE_TEXT(right->place), PLACE_TEXT(left->left->place),
                   PLACE_TEXT(left->right->place), PLACE_TEXT(right->place));
    }
    Node *product = node_create(builder, NODE_MULTIPLY, place, left, right);
    product->cut_power = find_cut_power(left, right);
    return product;
}

Node *node_append(Builder *builder, Node *node, const Node *item, Place place)
{
    node->place = place;
    if (!item)
        return node;
    if ((node->count & (node->count - 1)) == 0) { /* full at each power of two */
        const Node **items = ARENA_NEW(builder->arena, const Node *, 2 * node->count + 1);
        for (int i = 0; i < node->count; i++)
            items[i] = node->items[i];
        node->items = items;
    }
    node->items[node->count++] = item;
    adopt(builder, node, item);
    return node;
}

Node *node_append_distinct(Builder *builder, Node *names, const Node *name)
{
    for (int i = 0; i < names->count; i++)
        if (strcmp(names->items[i]->text, name->text) == 0 && builder_fail(builder))
            error_at(builder->error, name->place, "two arguments are named '%s'", name->text);
    return node_append(builder, names, name, place_union(names->place, name->place));
}

Node *node_recast(Builder *builder, Node *node, NodeKind kind, Place place, const Node *left)
{
    node->kind = kind;
    node->place = place;
    node->left = left;
    adopt(builder, node, left);
    return node;
}

Node *node_named(Node *node, const Node *name)
{
    node->text = name->text;
    return node;
}

bool node_is_name(const Node *node, const char *name)
{
    return node->kind == NODE_NAME && strcmp(node->text, name) == 0;
}

bool node_mentions(const Node *node, const char *name)
{
    if (!node)
        return false;
    for (int i = 0; i < node->count; i++)
        if (node_mentions(node->items[i], name))
            return true;
    return node_is_name(node, name) || node_mentions(node->left, name) ||
           node_mentions(node->right, name);
}

const Node *node_unsigned(const Node *node)
{
    while (node->kind == NODE_NEGATE)
        node = node->left;
    return node;
}

const Node *node_unprimed(const Node *node)
{
    return node->kind == NODE_PRIME ? node_unprimed(node->left) : node;
}

const Node *node_last_factor(const Node *node)
{
    while (node->kind == NODE_MULTIPLY || node->kind == NODE_NEGATE)
        node = node->kind == NODE_MULTIPLY ? node->right : node->left;
    return node;
}

bool node_is_comparison(const Node *node)
{
    return node->kind >= NODE_LESS && node->kind <= NODE_UNEQUAL;
}

bool node_is_condition(const Node *node)
{
    return node->kind >= NODE_IN && node->kind <= NODE_OR;
}

Place node_word(const Node *node)
{
    Place word = node->place;
    word.end = word.begin + (int)strlen(node->text);
    return word;
}
