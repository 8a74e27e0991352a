/* What a name means in an expression. The user's names hide the built-in ones. */
#ifndef CBM_LANG_EVAL_RESOLVE_H
#define CBM_LANG_EVAL_RESOLVE_H

#include "lang/eval/builtins.h"
#include "lang/eval/postfix.h"
#include "lang/workspace/coordinate_names.h"

typedef enum {
    REFERS_TO_NOTHING,
    REFERS_TO_MEANING,    /* meaning, is_local */
    REFERS_TO_UNKNOWN,    /* index */
    REFERS_TO_COORDINATE, /* index */
    REFERS_TO_CONSTANT,   /* constant */
    REFERS_TO_BUILTIN,    /* builtin */
    REFERS_TO_FUNCTION,   /* index */
    REFERS_TO_DERIVATIVE, /* partials, as of dx */
    REFERS_TO_SUBSCRIPT,  /* partials, as of u_x */
    REFERS_TO_NORMAL      /* u_n */
} ReferentKind;

typedef struct {
    ReferentKind kind;
    bool is_local;
    union {
        const Meaning *meaning;
        int index;
        double constant;
        const Builtin *builtin;
        Partials partials;
    };
} Referent;

/* Fails only if the name may be a coordinate and the domain is at fault. */
bool resolve(Evaluator *evaluator, const Node *name, Referent *referent);
/* Does the name stand for something that the user has defined, or for an unknown? */
bool is_users_name(Evaluator *evaluator, const Node *name);
bool evaluate_name(Evaluator *evaluator, const Node *name, Product *product);
bool substitute_formula(Evaluator *evaluator, const Node *use, const Meaning *formula,
                        const Value *arguments, Value *value);
#endif
