/* Every limit on the size of a job, each well above real use. docs/limits.md explains them. */
#ifndef CBM_BASE_LIMITS_H
#define CBM_BASE_LIMITS_H

enum {
    MAX_DIMENSION = 3,
    MAX_UNKNOWNS = 8,     /* functions of a system; and apart from those, its unknown numbers */
    MAX_FIELDS = 16,      /* both, with what the reduction to second order adds */
    MAX_ORDER = 6,        /* of a derivative, on an interval */
    MAX_ASSUMPTIONS = 64, /* inequalities */
    MAX_ELEMENT_DEGREE = 8,
    MAX_ELEMENT_DEGREE_IN_SPACE = 4,
    MAX_INPUTS = 2,          /* parameters that vary while a model stays as it is */
    MAX_DEGREE = 100,        /* of a polynomial in the unknowns */
    MAX_POLES = 16,          /* denominators that Newton's method keeps from changing sign */
    MAX_TERMS = 5000,        /* of an expanded equation */
    MAX_EXPR_SIZE = 100000,  /* operations in an expression, with formulas substituted */
    MAX_EXPR_DEPTH = 1000,   /* nesting of an expression or of blocks */
    MAX_CALL_DEPTH = 200,    /* nesting of procedure calls, formulas and `use` */
    MAX_LIST_ITEMS = 100000, /* counting those of inner lists, and long strings by their length */
    MAX_EFFORT = 1000,       /* the factor on the budgets */
    MAX_LEVEL = 24,          /* refinements of the coarsest mesh */
    MAX_ENTRIES = 1000000000 /* nonzeros of a Jacobian, which are indexed by int */
};

#endif
