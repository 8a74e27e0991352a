/* From the syntax of an expression to its value. */
#ifndef CBM_LANG_EVAL_EVALUATE_H
#define CBM_LANG_EVAL_EVALUATE_H

#include "lang/workspace/unknowns.h"
#include "lang/workspace/workspace.h"

typedef enum {
    FOR_VALUE,  /* parameters are numbers, and u[k] is a field of a solution */
    FOR_DOMAIN, /* the same with neither coordinates nor solutions */
    FOR_PROBLEM /* parameters stay symbolic, and u is the unknown */
} Purpose;

/* The solution whose field a bare u is. */
typedef struct {
    bool given, used;
    double number;
    Place place;
} Subject;

/* Values live until the evaluator is finished. The study must not change meanwhile. */
typedef struct {
    Workspace *workspace;
    Error *error;
    Arena arena;
    Purpose purpose;
    const Names *locals;
    bool spatial;     /* no parameter hides a coordinate */
    bool on_boundary; /* within an integral over it */
    bool as_typed;    /* it does no arithmetic on the numbers of a problem */
    bool silent;      /* gives no warning */
    Subject subject;
    bool at_points; /* in a condition that names no part */
    /* The ends of a box along each axis, as the problem has them; or NULL. */
    const Expr *extent[MAX_DIMENSION][2];

    Field *fields; /* what EXPR_FIELD nodes stand for, outside a problem */
    int field_count, field_capacity;
    const struct Mode *modes; /* that have been computed */
    int depth, calls, steps;

    /* Found when first needed. */
    bool has_survey, has_domain;
    Survey survey;
    Domain domain;
} Evaluator;

/* For values, with the arguments of the running procedure. */
Evaluator evaluator_start(Workspace *workspace, Error *error);
void evaluator_finish(Evaluator *evaluator);

bool evaluate(Evaluator *evaluator, const Node *node, Value *value);
/* A value that is free of functions. */
bool evaluate_data(Evaluator *evaluator, const Node *node, Value *value);
bool evaluate_number(Evaluator *evaluator, const Node *node, double *number);
bool evaluate_whole(Evaluator *evaluator, const Node *node, double *number);
bool evaluate_truth(Evaluator *evaluator, const Node *node, bool *truth);
/* The items of a list or of a call. */
bool evaluate_list(Evaluator *evaluator, const Node *node, Value *value);
/* The same, where an item may be inf or -inf. */
bool evaluate_positions(Evaluator *evaluator, const Node *node, Value *value);
bool evaluate_position(Evaluator *evaluator, const Node *node, Value *value);
/* With x meaning the coordinate, even if there is a parameter of that name. */
bool evaluate_spatially(Evaluator *evaluator, const Node *node, Value *value);
/* The same, unless it is a list or the name of a value. */
bool evaluate_list_or_function(Evaluator *evaluator, const Node *node, Value *value);
/* Spatially, for a number or a function of position. */
bool evaluate_function(Evaluator *evaluator, const Node *node, const Expr **expr);

const Survey *evaluator_survey(Evaluator *evaluator);
/* These three return NULL or false on failure. `user` is the syntax that asks. */
const Domain *evaluator_domain(Evaluator *evaluator);
Study *evaluator_study(Evaluator *evaluator, const Node *user);
bool evaluator_quantity(Evaluator *evaluator, const Node *user, const Expr *expr,
                        Quantity *quantity);

/* Where the domain's size is unknown, that puts a function with no field on the domain of the
 * subject, or of the only solution. This leaves it on the mesh. */
bool evaluator_quantity_on_mesh(Evaluator *evaluator, const Node *user, const Expr *expr,
                                Quantity *quantity);
/* The index of the EXPR_FIELD that stands for it. */
int evaluator_bind_field(Evaluator *evaluator, Field field);

/* Fails with "expected `wanted`, not a list" or the like. */
bool evaluator_refuse(Evaluator *evaluator, const Node *node, const char *wanted, Value value);
/* Gives an error that has no place yet this one, and returns false. */
bool error_blame(Error *error, Place place);

#endif
