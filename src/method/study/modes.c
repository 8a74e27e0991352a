/* The eigenvalues and eigenfunctions that users ask for. */
#include "method/study/study.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "method/stability/spectrum.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>

static Spectrum spectrum_at(const Study *study, const Solution *solution, int level,
                            const SpectrumRequest *request, const Progress *progress)
{
    Solver *solver = solver_create(study->levels, level, progress);
    double *u = levels_move(study->levels, solution->values, study->level, level);
    solver_load(solver, u);
    free(u);
    const Spectrum spectrum = spectrum_compute(solver, request);
    solver_free(solver);
    return spectrum;
}

/* From the first that differs by more than that share on. */
static int count_changed(const Spectrum *coarse, const Spectrum *fine, double share,
                         double least_rate)
{
    int same = 0;
    while (same < coarse->count && same < fine->count &&
           !(fabs(coarse->real[same] - fine->real[same]) >
             share * fmax(least_rate, hypot(fine->real[same], fine->imaginary[same]))))
        same++;
    return (fine->count > 0 ? fine->count : coarse->count) - same;
}

/* The error of a symmetric problem's eigenvalue is the square of its residual. A mesh that was
 * adapted to the solution need not hold its modes, so it is halved until they stay the same. */
Spectrum study_spectrum(const Study *study, const Solution *solution, int least,
                        const Progress *progress)
{
    const bool is_symmetric = study->levels->operators[study->level]->symmetric;
    const SpectrumRequest request = {.stable = STABLE_SHOWN,
                                     .least = least,
                                     .tolerance =
                                         is_symmetric ? EIGENVALUE_TOLERANCE : SHOWN_TOLERANCE};
    Spectrum spectrum = spectrum_at(study, solution, study->level, &request, progress);
    const int d = study->levels->operators[0]->dimension;
    Error unfit;
    for (int level = study->level + 1;
         study->levels->uniform && spectrum.converged &&
         level <= study->level + MOST_SPECTRUM_LEVELS &&
         levels_size(study->levels, level) <=
             (level == study->level + 1 ? LARGEST_REVISIT : LARGEST_SEARCH) &&
         levels_reach(study->levels, level, progress, &unfit);
         level++) {
        Spectrum finer = spectrum_at(study, solution, level, &request, progress);
        const bool has_settled = count_changed(&spectrum, &finer, SETTLED_EIGENVALUE[d - 1],
                                               study->levels->scales.slowest_rate) == 0;
        finer.unsettled = spectrum.unsettled = count_changed(
            &spectrum, &finer, DOUBTFUL_EIGENVALUE[d - 1], study->levels->scales.slowest_rate);
        const bool is_better = finer.converged && finer.count > 0;
        spectrum_free(is_better ? &spectrum : &finer);
        spectrum = is_better ? finer : spectrum;
        if (has_settled || !is_better)
            break;
    }
    return spectrum;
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
    Spectrum spectrum = spectrum_at(study, solution, study->level, &request, progress);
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
