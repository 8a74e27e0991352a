/* The eigenvalues and eigenfunctions that users ask for. */
#include "method/study/study.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "method/stability/spectrum.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>

static Spectrum spectrum_at(const Study *study, const Solution *solution,
                            const SpectrumRequest *request, const Progress *progress)
{
    Solver *solver = solver_create(study->levels, study->level, progress);
    solver_load(solver, solution->values);
    const Spectrum spectrum = spectrum_compute(solver, request);
    solver_free(solver);
    return spectrum;
}

/* The error of a symmetric problem's eigenvalue is the square of its residual. */
Spectrum study_spectrum(const Study *study, const Solution *solution, int least,
                        const Progress *progress)
{
    const bool is_symmetric = study->levels->operators[study->level]->symmetric;
    const SpectrumRequest request = {.stable = STABLE_SHOWN,
                                     .least = least,
                                     .tolerance =
                                         is_symmetric ? EIGENVALUE_TOLERANCE : SHOWN_TOLERANCE};
    return spectrum_at(study, solution, &request, progress);
}

/* Of the functions alone, with their largest part positive or else the left one. */
static void normalise(const Operator *op, double *mode)
{
    double *functions = function_create(op, mode);
    for (int row = 0; row < op->value_count; row++)
        functions[row] *= row % op->field_count < op->function_count;
    const double norm = function_l2_norm(op, functions), own = function_precedence(op, functions);
    vector_scale(op->value_count, -1, functions);
    vector_scale(op->value_count, (own < function_precedence(op, functions) ? -1 : 1) / norm, mode);
    free(functions);
}

/* Neighbouring ranks come from one computation, so those of a multiple eigenvalue are independent.
 */
double *study_mode(const Study *study, const Solution *solution, int rank, const Progress *progress)
{
    const Operator *op = study->levels->operators[study->level];
    const SpectrumRequest request = {.stable = 1,
                                     .least = MODES_TOGETHER * (rank / MODES_TOGETHER + 1),
                                     .tolerance = SHOWN_TOLERANCE,
                                     .vectors = true};
    Spectrum spectrum = spectrum_at(study, solution, &request, progress);
    double *mode = NULL;
    if (spectrum.converged && rank < spectrum.count && isfinite(spectrum.real[rank])) {
        mode = function_create(op, NULL);
        operator_expand_change(op, solution->values,
                               spectrum.vectors + (size_t)rank * (op->size + MAX_PHASES), mode);
        normalise(op, mode);
        vector_copy(op->input_count, solution->values + op->value_count, mode + op->value_count);
    }
    spectrum_free(&spectrum);
    return mode;
}
