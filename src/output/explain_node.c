/* The companion step at one node. */
#include "output/explain.h"

#include "base/memory.h"
#include "linalg/companion_matrix.h"
#include "output/wording.h"

#include <math.h>
#include <stdlib.h>

enum { LARGEST_MATRIX_SHOWN = 6 };

static void print_polynomial(Text *text, const NodePolynomial *polynomial)
{
    Text line = {0};
    for (int k = polynomial->degree; k >= 0; k--) {
        const double c = polynomial->coefficients[k];
        if (c == 0 && (k > 0 || line.length > 0))
            continue;
        text_append(&line, line.length == 0 ? (c < 0 ? "-" : "") : (c < 0 ? " - " : " + "));
        if (k == 0 || fabs(fabs(c) - 1) > 1e-9)
            text_printf(&line, "%.6g%s", fabs(c), k > 0 ? "*" : "");
        text_append(&line, k > 0 ? "t" : "");
        if (k > 1)
            text_printf(&line, "^%d", k);
    }
    text_append_wrapped(text, "    P(t) = ", text_string(&line));
    text_free(&line);
}

static void print_series(Text *text, const NodePolynomial *series)
{
    enum { TERMS_SHOWN = 4 };
    text_printf(text, "    P(t) no polynomial; for t from %.4g to %.4g it is approximated by\n   ",
                series->low, series->high);
    for (int k = 0; k <= series->degree && k < TERMS_SHOWN; k++)
        text_printf(text, " %s%.4g*T%d",
                    series->coefficients[k] < 0 ? "- "
                    : k > 0                     ? "+ "
                                                : "",
                    fabs(series->coefficients[k]), k);
    if (series->degree >= TERMS_SHOWN)
        text_printf(text, " + ... up to T%d", series->degree);
    text_printf(
        text,
        "\n  the colleague matrix of that Chebyshev series is %d by %d: it has 1/2 on both\n"
        "  sides of the diagonal, and the coefficients in its last column\n",
        series->degree, series->degree);
}

static void print_matrix(Text *text, const NodePolynomial *polynomial)
{
    const int n = polynomial->degree;
    double *matrix = NEW(double, (n * n));
    companion_matrix(polynomial->coefficients, n, matrix);
    text_append(text, "  its companion matrix");
    if (n > LARGEST_MATRIX_SHOWN)
        text_printf(text, " is %d by %d, with ones below the diagonal and the last column\n", n, n);
    else
        text_append(text, " is\n");
    for (int row = 0; row < n; row++) {
        text_append(text, "    [");
        for (int column = n > LARGEST_MATRIX_SHOWN ? n - 1 : 0; column < n; column++)
            text_printf(text, " %*.6g", column == n - 1 ? 12 : 2, matrix[column * n + row] + 0.0);
        text_append(text, " ]\n");
    }
    free(matrix);
}

/* The choice that a root has become: its position among them, nearest first. */
static int choice_of(const NodeFacts *facts, const NodePolynomial *polynomial, int field_count,
                     double root)
{
    int best = 0;
    double least = INFINITY;
    for (int c = 0; c < facts->choice_count; c++) {
        double distance = 0;
        for (int i = 0; i < field_count; i++)
            distance += fabs(facts->choices[c * field_count + i] - polynomial->base[i] -
                             root * polynomial->direction[i]);
        best = distance < least ? c : best;
        least = fmin(least, distance);
    }
    return best;
}

static void print_eigenvalues(Text *text, const NodeFacts *facts, const NodePolynomial *polynomial,
                              int field_count, double bound)
{
    text_append(text,
                polynomial->is_series
                    ? "  those of its eigenvalues that lie near the range, mapped back to t, are\n"
                    : "  its eigenvalues are the roots of P\n");
    text_append(text, polynomial->root_count == 0
                          ? "    none, so the node keeps its parent's value\n"
                          : "");
    for (int k = 0; k < polynomial->root_count; k++) {
        const double root = polynomial->real[k] + 0.0;
        if (polynomial->imaginary[k] < 0)
            continue;
        Text value = {0};
        text_printf(&value, "%.6g", root);
        if (polynomial->imaginary[k] > 0)
            text_printf(&value, " +- %.6gi", polynomial->imaginary[k]);
        const bool nearest = choice_of(facts, polynomial, field_count, root) == 0;
        text_printf(text, "    %-29s %s%s\n", text_string(&value),
                    polynomial->imaginary[k] > 0 ? "the real part is " : "",
                    fabs(root) >= bound ? "beyond the bound"
                    : nearest           ? "used: the nearest root"
                                        : "used: a far root");
        text_free(&value);
    }
}

static void print_elimination(Text *text, const Problem *problem, const NodePolynomial *polynomial)
{
    for (int i = 0; i < problem->field_count; i++)
        if (i != polynomial->field && polynomial->direction[i] != 0)
            text_printf(text, "  a linear combination of the equations gives %s = %.6g %c %.6g*t\n",
                        problem->fields[i], polynomial->base[i],
                        polynomial->direction[i] < 0 ? '-' : '+', fabs(polynomial->direction[i]));
}

static void print_assignments(Text *text, const char *const *names, const double *values, int count)
{
    for (int i = 0; i < count; i++)
        text_printf(text, "%s%s = %.6g", i > 0 ? ", " : "", names[i], values[i]);
}

void explain_node(Text *text, const NodeDetails *details)
{
    const Problem *problem = details->problem;
    const NodeFacts *facts = &details->facts;
    text_printf(text, "new node %d of %d is at ", details->node, details->node_count);
    print_assignments(text, problem->axes, facts->point, problem->dimension);
    text_printf(text, "\nparent %d of %d has ", details->parent, details->parent_count);
    print_assignments(text, problem->fields, facts->held, problem->field_count);
    text_append(text, " there\n");
    for (const NodePolynomial *p = facts->polynomials;
         p < facts->polynomials + facts->polynomial_count; p++) {
        text_printf(text, "\n  let %s = t at this node, and hold all other nodes\n",
                    problem->fields[p->field]);
        print_elimination(text, problem, p);
        text_printf(text, "  the node's equation%s%s is then P(t) = 0, with\n",
                    problem->field_count > 1 ? " for " : "",
                    problem->field_count > 1 ? problem->fields[p->equation] : "");
        (p->is_series ? print_series : print_polynomial)(text, p);
        if (!p->is_series && p->degree > 0)
            print_matrix(text, p);
        print_eigenvalues(text, facts, p, problem->field_count, details->bound);
    }
}
