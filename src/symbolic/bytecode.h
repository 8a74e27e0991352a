/* What a Program consists of: compile.c writes it and run.c reads it. */
#ifndef CBM_SYMBOLIC_BYTECODE_H
#define CBM_SYMBOLIC_BYTECODE_H

#include "symbolic/program.h"

/* In terms of the operands a, b, c, the constant k and the function f. */
typedef enum {
    OP_FILL,         /* k */
    OP_INPUT,        /* input number f, or else k */
    OP_ADD,          /* a + b */
    OP_SUBTRACT,     /* a - b */
    OP_MULTIPLY,     /* a b */
    OP_DIVIDE,       /* a / b */
    OP_SHIFT,        /* k + a */
    OP_REFLECT,      /* k - a */
    OP_SCALE,        /* k a */
    OP_INVERT,       /* k / a */
    OP_SCALE_ADD,    /* k a + c */
    OP_MULTIPLY_ADD, /* a b + c */
    OP_ABS,          /* |a| */
    OP_SQRT,         /* the square root of a */
    OP_INDICATOR,    /* at the point (a, b, c) */
    OP_POWER,        /* a^b */
    OP_CALL          /* f(a) or f(a, b) */
} Opcode;

typedef enum {
    BANK_NONE,
    BANK_REGISTER,
    BANK_COORDINATE,
    BANK_FIELD,
    BANK_GRADIENT,
    BANK_TABLE,
    BANK_CONSTANT /* the instruction's k; only OP_POWER and OP_CALL have such an operand */
} Bank;

typedef struct {
    Bank bank;
    int index;
} Operand;

enum { MAX_OPERANDS = 3 };

typedef struct {
    Opcode opcode;
    int function;
    double constant;
    const Indicator *indicator;
    Operand operands[MAX_OPERANDS];
    int target; /* a register that is none of the operands */
} Instruction;

struct Program {
    int instruction_count, output_count, register_count;
    Instruction *instructions;
    Operand *outputs;
};

#endif
