/* Compiles expressions to a Program. At first instruction i writes register i, and equal
 * instructions are emitted once; then products are fused with sums and registers are reused. */
#include "symbolic/bytecode.h"

#include "base/memo.h"
#include "base/memory.h"
#include "symbolic/function.h"

#include <math.h>
#include <stdlib.h>

enum { LARGEST_MULTIPLIED_POWER = 256 };

/* An operand, with its number if it is a constant. */
typedef struct {
    Operand operand;
    double number;
} Value;

typedef struct {
    Program *program;
    int capacity;
    Arena scratch;
    Memo compiled; /* expression -> Value */
    Memo emitted;  /* hash of an instruction -> its number */
} Compiler;

static const Value no_value = {{BANK_NONE, 0}, 0};

static Value constant(double number)
{
    return (Value){{BANK_CONSTANT, 0}, number};
}

static Value variable(Bank bank, int index)
{
    return (Value){{bank, index}, 0};
}

static bool is_constant(Value value)
{
    return value.operand.bank == BANK_CONSTANT;
}

static uint64_t operand_code(Operand operand)
{
    return (uint64_t)operand.bank << 32 | (uint32_t)operand.index;
}

static bool same_instruction(const Instruction *a, const Instruction *b)
{
    return a->opcode == b->opcode && a->function == b->function &&
           (a->constant == b->constant || (isnan(a->constant) && isnan(b->constant))) &&
           operand_code(a->operands[0]) == operand_code(b->operands[0]) &&
           operand_code(a->operands[1]) == operand_code(b->operands[1]);
}

static Value emit_instruction(Compiler *compiler, Instruction instruction)
{
    Program *program = compiler->program;
    uint64_t key = hash_mix(instruction.opcode, (uint64_t)instruction.function);
    key = hash_mix_number(key, instruction.constant);
    key = hash_mix(key, operand_code(instruction.operands[0]));
    key = hash_mix(key, operand_code(instruction.operands[1]));
    for (const MemoValue *known; (known = memo_find(&compiler->emitted, key)); key++)
        if (same_instruction(&program->instructions[known->index], &instruction))
            return variable(BANK_REGISTER, known->index);
    const int number = program->instruction_count++;
    GROW(Instruction, program->instructions, number, compiler->capacity);
    program->instructions[number] = instruction;
    memo_store(&compiler->scratch, &compiler->emitted, key, (MemoValue){.index = number});
    return variable(BANK_REGISTER, number);
}

static Value emit(Compiler *compiler, Opcode opcode, Value a, Value b, double number)
{
    return emit_instruction(
        compiler,
        (Instruction){.opcode = opcode, .constant = number, .operands = {a.operand, b.operand}});
}

static Value emit_call(Compiler *compiler, Opcode opcode, int function, Value a, Value b)
{
    return emit_instruction(compiler,
                            (Instruction){.opcode = opcode,
                                          .function = function,
                                          .constant = is_constant(a) ? a.number : b.number,
                                          .operands = {a.operand, b.operand}});
}

static Value emit_indicator(Compiler *compiler, const Expr *expr)
{
    Instruction instruction = {
        .opcode = OP_INDICATOR, .function = expr->index, .indicator = expr->indicator};
    for (int axis = 0; axis < expr->indicator->dimension; axis++)
        instruction.operands[axis] = (Operand){BANK_COORDINATE, axis};
    return emit_instruction(compiler, instruction);
}

/* a + b or a b, with the operands in a fixed order so that b + a is recognised. */
static Value emit_commutative(Compiler *compiler, Opcode opcode, Value a, Value b)
{
    if (operand_code(a.operand) > operand_code(b.operand))
        return emit_commutative(compiler, opcode, b, a);
    if (!is_constant(b))
        return emit(compiler, opcode, a, b, 0);
    if (b.number == (opcode == OP_ADD ? 0 : 1))
        return a;
    return emit(compiler, opcode == OP_ADD ? OP_SHIFT : OP_SCALE, a, no_value, b.number);
}

static Value emit_subtract(Compiler *compiler, Value a, Value b)
{
    if (is_constant(b))
        return emit_commutative(compiler, OP_ADD, a, constant(-b.number));
    return is_constant(a) ? emit(compiler, OP_REFLECT, b, no_value, a.number)
                          : emit(compiler, OP_SUBTRACT, a, b, 0);
}

static Value emit_divide(Compiler *compiler, Value a, Value b)
{
    if (is_constant(a))
        return emit(compiler, OP_INVERT, b, no_value, a.number);
    if (!is_constant(b))
        return emit(compiler, OP_DIVIDE, a, b, 0);
    if (isnormal(1 / b.number))
        return emit_commutative(compiler, OP_MULTIPLY, a, constant(1 / b.number));
    return emit(compiler, OP_DIVIDE, a, emit(compiler, OP_FILL, no_value, no_value, b.number), 0);
}

static Value emit_whole_power(Compiler *compiler, Value base, int exponent)
{
    if (exponent < 0)
        return emit_divide(compiler, constant(1), emit_whole_power(compiler, base, -exponent));
    if (exponent <= 1)
        return exponent ? base : constant(1);
    if (exponent % 2)
        return emit_commutative(compiler, OP_MULTIPLY, base,
                                emit_whole_power(compiler, base, exponent - 1));
    const Value half = emit_whole_power(compiler, base, exponent / 2);
    return emit_commutative(compiler, OP_MULTIPLY, half, half);
}

static Value emit_power(Compiler *compiler, Value base, Value exponent)
{
    const double p = is_constant(exponent) ? exponent.number : NAN;
    if (p == floor(p) && fabs(p) <= LARGEST_MULTIPLIED_POWER)
        return emit_whole_power(compiler, base, (int)p);
    if (p == 0.5)
        return emit(compiler, OP_SQRT, base, no_value, 0);
    return emit_call(compiler, OP_POWER, 0, base, exponent);
}

static Value emit_operation(Compiler *compiler, const Expr *expr, Value a, Value b)
{
    if (is_constant(a) && (!expr->right || is_constant(b)))
        return constant(operation_value(expr, a.number, b.number));
    switch (expr->kind) {
    case EXPR_NEGATE:
        return emit_commutative(compiler, OP_MULTIPLY, a, constant(-1));
    case EXPR_ADD:
        return emit_commutative(compiler, OP_ADD, a, b);
    case EXPR_SUBTRACT:
        return emit_subtract(compiler, a, b);
    case EXPR_MULTIPLY:
        return emit_commutative(compiler, OP_MULTIPLY, a, b);
    case EXPR_DIVIDE:
        return emit_divide(compiler, a, b);
    case EXPR_POWER:
        return emit_power(compiler, a, b);
    default:
        if (expr->index == FUNCTION_ABS || expr->index == FUNCTION_SQRT)
            return emit(compiler, expr->index == FUNCTION_ABS ? OP_ABS : OP_SQRT, a, no_value, 0);
        return emit_call(compiler, OP_CALL, expr->index, a, b);
    }
}

static Value compile(Compiler *compiler, const Expr *expr);

static Value compile_operation(Compiler *compiler, const Expr *expr)
{
    const MemoValue *known = memo_find(&compiler->compiled, (uintptr_t)expr);
    if (known)
        return *(const Value *)known->pointer;
    const Value a = compile(compiler, expr->left);
    const Value b = expr->right ? compile(compiler, expr->right) : no_value;
    Value *result = ARENA_NEW(&compiler->scratch, Value, 1);
    *result = emit_operation(compiler, expr, a, b);
    memo_store(&compiler->scratch, &compiler->compiled, (uintptr_t)expr,
               (MemoValue){.pointer = result});
    return *result;
}

static Value compile(Compiler *compiler, const Expr *expr)
{
    switch (expr->kind) {
    case EXPR_NUMBER:
    case EXPR_PARAMETER:
        return expr->varies ? emit_instruction(compiler, (Instruction){.opcode = OP_INPUT,
                                                                       .function = expr->index,
                                                                       .constant = expr->value})
                            : constant(expr->value);
    case EXPR_COORDINATE:
        return variable(BANK_COORDINATE, expr->index);
    case EXPR_FIELD:
        return variable(BANK_FIELD, expr->index);
    case EXPR_INDICATOR:
        return emit_indicator(compiler, expr);
    case EXPR_TABLE:
        return variable(BANK_TABLE, expr->index);
    case EXPR_PARTIAL:
        if (expr->left->kind != EXPR_FIELD)
            return constant(NAN);
        return variable(BANK_GRADIENT, MAX_DIMENSION * expr->left->index + expr->index);
    case EXPR_NORMAL:
        return constant(NAN);
    default:
        return compile_operation(compiler, expr);
    }
}

/* How often each instruction's result is read, directly or not, for the sake of an output. */
static int *count_readers(const Program *program, Arena *scratch)
{
    int *readers = ARENA_NEW(scratch, int, program->instruction_count);
    for (int k = 0; k < program->output_count; k++)
        if (program->outputs[k].bank == BANK_REGISTER)
            readers[program->outputs[k].index]++;
    for (int i = program->instruction_count - 1; i >= 0; i--)
        for (int k = 0; k < MAX_OPERANDS && readers[i]; k++)
            if (program->instructions[i].operands[k].bank == BANK_REGISTER)
                readers[program->instructions[i].operands[k].index]++;
    return readers;
}

/* Moves a product that only one sum reads into that sum, which saves a pass through memory. */
static void fuse_products(Program *program, const int *readers)
{
    for (int i = 0; i < program->instruction_count; i++) {
        Instruction *sum = &program->instructions[i];
        for (int k = 0; k < 2 && sum->opcode == OP_ADD; k++) {
            const Operand term = sum->operands[k];
            if (term.bank != BANK_REGISTER || readers[term.index] != 1)
                continue;
            Instruction fused = program->instructions[term.index];
            if (fused.opcode != OP_MULTIPLY && fused.opcode != OP_SCALE)
                continue;
            fused.opcode = fused.opcode == OP_SCALE ? OP_SCALE_ADD : OP_MULTIPLY_ADD;
            fused.operands[2] = sum->operands[1 - k];
            *sum = fused;
        }
    }
}

/* Drops the instructions that nothing reads, and frees a register after its last reader. */
static void allocate_registers(Program *program, int *readers, Arena *scratch)
{
    int *assigned = ARENA_NEW(scratch, int, program->instruction_count);
    int *vacant = ARENA_NEW(scratch, int, program->instruction_count);
    int vacant_count = 0, kept = 0;
    for (int i = 0; i < program->instruction_count; i++) {
        if (!readers[i])
            continue;
        Instruction instruction = program->instructions[i];
        assigned[i] = vacant_count ? vacant[--vacant_count] : program->register_count++;
        instruction.target = assigned[i];
        for (int k = 0; k < MAX_OPERANDS; k++) {
            Operand *operand = &instruction.operands[k];
            if (operand->bank != BANK_REGISTER)
                continue;
            if (--readers[operand->index] == 0)
                vacant[vacant_count++] = assigned[operand->index];
            operand->index = assigned[operand->index];
        }
        program->instructions[kept++] = instruction;
    }
    program->instruction_count = kept;
    for (int k = 0; k < program->output_count; k++)
        if (program->outputs[k].bank == BANK_REGISTER)
            program->outputs[k].index = assigned[program->outputs[k].index];
}

Program *program_compile(const Expr *const *outputs, int output_count)
{
    Program *program = NEW(Program, 1);
    program->output_count = output_count;
    program->outputs = NEW(Operand, output_count);
    Compiler compiler = {.program = program};
    for (int k = 0; k < output_count; k++) {
        Value value = compile(&compiler, outputs[k]);
        if (is_constant(value))
            value = emit(&compiler, OP_FILL, no_value, no_value, value.number);
        program->outputs[k] = value.operand;
    }
    fuse_products(program, count_readers(program, &compiler.scratch));
    allocate_registers(program, count_readers(program, &compiler.scratch), &compiler.scratch);
    arena_free(&compiler.scratch);
    return program;
}

void program_free(Program *program)
{
    if (!program)
        return;
    free(program->instructions);
    free(program->outputs);
    free(program);
}

int program_registers(const Program *program)
{
    return program->register_count;
}
