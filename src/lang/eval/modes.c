#include "lang/eval/modes.h"

#include "lang/eval/arithmetic.h"
#include "lang/eval/builtins.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_MODES = 100 }; /* Arnoldi's basis has room for a few times as many */

typedef struct Mode {
    const Solution *solution;
    int number;
    const double *values;
    const struct Mode *earlier;
} Mode;

/* The second argument; 0 if there is none. */
static bool read_count(Evaluator *evaluator, const Node *call, int *count)
{
    double number = 0;
    if (call->count > 1 && !evaluate_whole(evaluator, call->items[1], &number))
        return false;
    if (call->count > 1 && (number < 1 || number > MOST_MODES))
        return error_at(evaluator->error, call->items[1]->place,
                        "eigenvalues are numbered from 1 to %d, from the lowest", MOST_MODES);
    *count = (int)number;
    return true;
}

static bool refuse_unconverged(Evaluator *evaluator, const Node *call, const Solution *solution)
{
    if (!progress_continue(&evaluator->workspace->progress, evaluator->error))
        return false;
    error_at(evaluator->error, call->place,
             "the eigenvalues of solution %d did not converge, or this mesh has too few",
             solution->number);
    return error_hint(evaluator->error, "ask for fewer, or use a finer mesh");
}

bool eigenvalues_of(Evaluator *evaluator, const Node *call, Value *value)
{
    const Study *study = NULL;
    const Solution *solution = dynamic_solution_argument(evaluator, call, &study);
    int wanted = 0;
    if (!solution || !read_count(evaluator, call, &wanted))
        return false;
    Spectrum spectrum = study_spectrum(study, solution, wanted, &evaluator->workspace->progress);
    Value *items = ARENA_NEW(&evaluator->arena, Value, spectrum.count);
    const bool is_real_part = strcmp(call->left->text, "frequencies") != 0;
    int count = 0;
    for (; count < spectrum.count && (wanted == 0 || count < wanted) &&
           isfinite(spectrum.real[count]);
         count++)
        items[count] =
            value_number(is_real_part ? spectrum.real[count] : fabs(spectrum.imaginary[count]));
    *value = value_list(items, count);
    const bool is_whole = spectrum.converged && count >= wanted;
    if (is_whole && count > spectrum.count - spectrum.unsettled)
        console_warn(&evaluator->workspace->console,
                     "from number %d on, the eigenvalues of solution %d change with the mesh, and "
                     "may be far off",
                     spectrum.count - spectrum.unsettled + 1, solution->number);
    spectrum_free(&spectrum);
    return is_whole || refuse_unconverged(evaluator, call, solution);
}

/* NULL if it does not converge. */
static const double *find_mode(Evaluator *evaluator, const Study *study, const Solution *solution,
                               int number)
{
    for (const Mode *mode = evaluator->modes; mode; mode = mode->earlier)
        if (mode->solution == solution && mode->number == number)
            return mode->values;
    double *values = study_mode(study, solution, number - 1, &evaluator->workspace->progress);
    if (!values)
        return NULL;
    const size_t count = (size_t)study_system(study)->size + study_model(study)->input_count;
    Mode *mode = ARENA_NEW(&evaluator->arena, Mode, 1);
    *mode =
        (Mode){solution, number,
               memcpy(ARENA_NEW(&evaluator->arena, double, count), values, count * sizeof(double)),
               evaluator->modes};
    evaluator->modes = mode;
    free(values);
    return mode->values;
}

/* The position of the unknown that the third argument names, or -1. */
static int read_field(Evaluator *evaluator, const Node *call, const Problem *problem)
{
    for (int i = 0; i < problem->field_count; i++)
        if (call->count > 2 ? node_is_name(call->items[2], problem->fields[i])
                            : problem->field_count == 1)
            return i;
    if (call->count > 2)
        error_at(evaluator->error, call->items[2]->place, "expected the name of an unknown");
    else
        error_at(evaluator->error, call->place, "a mode of a system has a part for each unknown");
    error_hint(evaluator->error, "name one, as in mode(1, 1, %s)", problem->fields[0]);
    return -1;
}

bool mode_of(Evaluator *evaluator, const Node *call, Value *value)
{
    const Study *study = NULL;
    const Solution *solution = dynamic_solution_argument(evaluator, call, &study);
    int number = 0;
    const int field = solution && read_count(evaluator, call, &number)
                          ? read_field(evaluator, call, &study_model(study)->problem)
                          : -1;
    if (field < 0)
        return false;
    const double *values = find_mode(evaluator, study, solution, number);
    if (!values)
        return refuse_unconverged(evaluator, call, solution);
    const int index = evaluator_bind_field(
        evaluator, (Field){values + field, study_model(study)->field_count, field});
    return settle(evaluator, call, expr_field(&evaluator->arena, "mode", index), value);
}

bool field_is_mode(const Evaluator *evaluator, Field field)
{
    for (const Mode *mode = evaluator->modes; mode; mode = mode->earlier)
        if (mode->values == field.values - field.unknown)
            return true;
    return false;
}
