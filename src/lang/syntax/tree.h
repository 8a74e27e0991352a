/* The syntax tree, and how the grammar builds it. */
#ifndef CBM_LANG_SYNTAX_TREE_H
#define CBM_LANG_SYNTAX_TREE_H

#include "lang/source/source.h"

/* It begins names such as ∂u and ∂_x, which the user cannot define. */
#define PARTIAL_SIGN "∂"

typedef enum {
    /* Expressions; each is also a statement, which prints its value or calls a procedure. */
    NODE_NUMBER, /* number */
    NODE_STRING, /* text */
    NODE_NAME,   /* text; of a name like u_xx, left is the name before the underscore */
    NODE_GROUP,  /* (left) */
    NODE_LIST,   /* [items] or (items) */
    NODE_APPLY,  /* left(items) or `lap item`: a call, a value at a point, or a product */
    NODE_INDEX,  /* left[right] */
    NODE_PRIME,
    NODE_NEGATE,
    NODE_POWER,
    NODE_MULTIPLY,
    NODE_DIVIDE,
    NODE_ADD,
    NODE_SUBTRACT,
    NODE_CROSS, /* left x right, in a domain */
    NODE_RANGE, /* left..right, with its step as an item if it has one */
    NODE_IN,
    NODE_LESS,
    NODE_GREATER,
    NODE_AT_MOST,
    NODE_AT_LEAST,
    NODE_EQUAL,
    NODE_UNEQUAL,
    NODE_NOT,
    NODE_AND,
    NODE_OR,

    /* Arguments of a command, besides expressions. A binding is also a part: on x = 0. */
    NODE_OPTION,  /* text, with the value left if it has one */
    NODE_BINDING, /* left = right */

    /* Statements. */
    NODE_BLOCK,    /* items */
    NODE_EQUALITY, /* items joined by '=', on the list of parts left if there is one */
    NODE_COMMAND,  /* text items */
    NODE_IF,       /* if left right, else the item if there is one */
    NODE_WHILE,    /* while left right */
    NODE_FOR,      /* for text in left right */
    NODE_FORMULA,  /* def text(items) = left */
    NODE_PROCEDURE /* def text(items) left */
} NodeKind;

typedef struct Node {
    NodeKind kind;
    int depth;
    Place place;
    const char *text;
    double number;
    const struct Node *left, *right;
    int count;
    const struct Node **items;

    bool is_built_in;    /* a name that the user's do not hide, such as np.exp */
    bool is_elementwise; /* a power that is written .^ */
    /* Of a product like e^2u, the power whose exponent seems to go on; or NULL. */
    const struct Node *cut_power;
    /* What a spelling from elsewhere stands for, or NULL: dx(u) for du/dx. It holds unless one of
     * these names, du and dx, is the user's. */
    const struct Node *translation, *foreign_names[2];
} Node;

/* The state of one parse. Building goes on after a failure, whose error stays the first. */
typedef struct Builder {
    Arena *arena;
    Error *error;
    bool failed;
    const char *wanted; /* what should have come where the grammar gave up */
    const Node *tree;
    const struct Command *commands;
    void (*check_command)(struct Builder *builder, const Node *command);
} Builder;

/* True for the first failure only, whose error the caller then sets. */
bool builder_fail(Builder *builder);
void builder_refuse_depth(Builder *builder, Place place);

Node *node_number(Builder *builder, Place place);
Node *node_string(Builder *builder, Place place);
Node *node_name(Builder *builder, Place place);
Node *node_create(Builder *builder, NodeKind kind, Place place, const Node *left,
                  const Node *right);
/* A product without a star. */
Node *node_juxtapose(Builder *builder, Place place, const Node *left, const Node *right);
/* Adds an item, unless it is NULL. The node then covers `place`. */
Node *node_append(Builder *builder, Node *node, const Node *item, Place place);
Node *node_append_distinct(Builder *builder, Node *names, const Node *name);
/* Makes another kind of node of one that has items. */
Node *node_recast(Builder *builder, Node *node, NodeKind kind, Place place, const Node *left);
Node *node_named(Node *node, const Node *name);

bool node_is_name(const Node *node, const char *name);
/* Is the name anywhere in the tree, which may be NULL? */
bool node_mentions(const Node *node, const char *name);
/* The a of -a; of anything else, itself. */
const Node *node_unsigned(const Node *node);
/* The u of u''; of anything else, itself. */
const Node *node_unprimed(const Node *node);
/* The c of a*b*c and of -c; of anything else, itself. */
const Node *node_last_factor(const Node *node);
bool node_is_comparison(const Node *node);
bool node_is_condition(const Node *node);
/* The place of the word that a command or an option begins with. */
Place node_word(const Node *node);

#endif
