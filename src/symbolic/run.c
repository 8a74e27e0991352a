/* Runs a Program: each instruction is one loop over the points. */
#include "symbolic/bytecode.h"

#include "base/simd.h"
#include "symbolic/function.h"

#include <math.h>

/* A loop of i up to `count`. With the pragma, the compiler vectorises at -O2 as well as at -O3. */
#ifdef _OPENMP
#define FOR_POINTS _Pragma("omp simd") for (int i = 0; i < count; i++)
#else
#define FOR_POINTS for (int i = 0; i < count; i++)
#endif

/* An operand that is the constant has stride 0. */
#if defined(HAVE_VECTOR_MATH) && defined(__x86_64__) && !defined(__clang__)
/* With these, the compiler calls libmvec for several points at once. */
double sin(double) __attribute__((simd("notinbranch")));
double cos(double) __attribute__((simd("notinbranch")));
double exp(double) __attribute__((simd("notinbranch")));
#endif

/* False unless it is one of the commonest functions. */
VECTORISED static bool run_common_call(int function, int count, double *restrict result,
                                       const double *a)
{
    // NOLINTBEGIN(bugprone-branch-clone): the check does not look inside a pragma's loop
    // clang-format off
    switch (function) {
    case FUNCTION_SIN: FOR_POINTS result[i] = sin(a[i]); return true;
    case FUNCTION_COS: FOR_POINTS result[i] = cos(a[i]); return true;
    case FUNCTION_EXP: FOR_POINTS result[i] = exp(a[i]); return true;
    default:           return false;
    }
    // clang-format on
    // NOLINTEND(bugprone-branch-clone)
}

static void run_call(const Instruction *instruction, int count, double *result, const double *a,
                     const double *b)
{
    const Function *function = function_get(instruction->function);
    if (instruction->opcode == OP_CALL && function->unary) {
        if (run_common_call(instruction->function, count, result, a))
            return;
        for (int i = 0; i < count; i++)
            result[i] = function->unary(a[i]);
        return;
    }
    double (*binary)(double, double) = instruction->opcode == OP_CALL ? function->binary : pow;
    const ptrdiff_t a_stride = instruction->operands[0].bank != BANK_CONSTANT;
    const ptrdiff_t b_stride = instruction->operands[1].bank != BANK_CONSTANT;
    for (int i = 0; i < count; i++)
        result[i] = binary(a[i * a_stride], b[i * b_stride]);
}

static void run_indicator(const Indicator *indicator, int count, double *result, const double *x,
                          const double *y, const double *z)
{
    for (int i = 0; i < count; i++)
        result[i] = indicator->holds(indicator,
                                     (double[]){x[i], y[i], indicator->dimension > 2 ? z[i] : 0});
}

VECTORISED static void run_instruction(const Instruction *instruction, double k, int count,
                                       double *restrict result, const double *a, const double *b,
                                       const double *c)
{
    // NOLINTBEGIN(bugprone-branch-clone): the check does not look inside a pragma's loop
    // clang-format off
    switch (instruction->opcode) {
    case OP_INPUT:
    case OP_FILL:         FOR_POINTS result[i] = k; break;
    case OP_ADD:          FOR_POINTS result[i] = a[i] + b[i]; break;
    case OP_SUBTRACT:     FOR_POINTS result[i] = a[i] - b[i]; break;
    case OP_MULTIPLY:     FOR_POINTS result[i] = a[i] * b[i]; break;
    case OP_DIVIDE:       FOR_POINTS result[i] = a[i] / b[i]; break;
    case OP_SHIFT:        FOR_POINTS result[i] = k + a[i]; break;
    case OP_REFLECT:      FOR_POINTS result[i] = k - a[i]; break;
    case OP_SCALE:        FOR_POINTS result[i] = k * a[i]; break;
    case OP_INVERT:       FOR_POINTS result[i] = k / a[i]; break;
    case OP_SCALE_ADD:    FOR_POINTS result[i] = k * a[i] + c[i]; break;
    case OP_MULTIPLY_ADD: FOR_POINTS result[i] = a[i] * b[i] + c[i]; break;
    case OP_ABS:          FOR_POINTS result[i] = fabs(a[i]); break;
    case OP_SQRT:         FOR_POINTS result[i] = sqrt(a[i]); break;
    case OP_INDICATOR:    run_indicator(instruction->indicator, count, result, a, b, c); break;
    case OP_POWER:
    case OP_CALL:         run_call(instruction, count, result, a, b); break;
    }
    // clang-format on
    // NOLINTEND(bugprone-branch-clone)
}

int program_operations(const Program *program)
{
    enum { OF_CALL = 25 };
    int count = 0;
    for (int i = 0; i < program->instruction_count; i++) {
        const Opcode opcode = program->instructions[i].opcode;
        count += opcode == OP_CALL || opcode == OP_POWER ? OF_CALL : 1;
    }
    return count;
}

static const double *locate(Operand operand, const ProgramInput *input, const double *registers,
                            int point_count, const double *constant)
{
    switch (operand.bank) {
    case BANK_REGISTER:
        return registers + (ptrdiff_t)operand.index * point_count;
    case BANK_COORDINATE:
        return input->coordinates[operand.index];
    case BANK_FIELD:
        return input->fields[operand.index];
    case BANK_GRADIENT:
        return input->gradients[operand.index];
    case BANK_TABLE:
        return input->tables[operand.index];
    default:
        return constant;
    }
}

void program_run(const Program *program, const ProgramInput *input, int point_count,
                 double *scratch, const double **results)
{
    for (int i = 0; i < program->instruction_count; i++) {
        const Instruction *instruction = &program->instructions[i];
        const double *arrays[MAX_OPERANDS];
        for (int k = 0; k < MAX_OPERANDS; k++)
            arrays[k] = locate(instruction->operands[k], input, scratch, point_count,
                               &instruction->constant);
        const bool given = instruction->opcode == OP_INPUT && input->inputs;
        run_instruction(instruction,
                        given ? input->inputs[instruction->function] : instruction->constant,
                        point_count, scratch + (ptrdiff_t)instruction->target * point_count,
                        arrays[0], arrays[1], arrays[2]);
    }
    for (int k = 0; k < program->output_count; k++)
        results[k] = locate(program->outputs[k], input, scratch, point_count, NULL);
}
