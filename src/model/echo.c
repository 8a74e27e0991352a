/* A model's equations, written back in the language. */
#include "model/model.h"

static void print(Text *text, const Model *model, const Expr *expr)
{
    expr_print(text, expr, model->dimension, model->problem.axes);
}

/* Appends ` + expr`, or ` - ...` if it starts with a minus. */
static void print_added(Text *text, const Model *model, const Expr *expr)
{
    Text term = {0};
    print(&term, model, expr);
    const char *string = text_string(&term);
    const bool negative = string[0] == '-';
    text_printf(text, " %c %s", negative ? '-' : '+', string + negative);
    text_free(&term);
}

/* Terms with first derivatives come first, next to the second derivatives. */
static void print_terms(Text *text, const Model *model, Sum sum, Arena *scratch)
{
    for (int pass = 0; pass < 2; pass++)
        for (int t = 0; t < sum.count; t++) {
            const Term *term = &sum.terms[t];
            if ((term->factor->uses & USES_PARTIAL ? 0 : 1) == pass)
                print_added(text, model, expr_multiply(scratch, term->coefficient, term->factor));
        }
    text_append(text, " = 0");
}

static void print_isotropic(Text *text, const Model *model, const Expr *k, const char *field)
{
    if (expr_is_number(k, 1)) {
        text_printf(text, model->dimension == 1 ? "-%s''" : "-lap %s", field);
        return;
    }
    const bool is_sum = k->kind == EXPR_ADD || k->kind == EXPR_SUBTRACT;
    text_append(text, is_sum ? "-div((" : "-div(");
    print(text, model, k);
    text_printf(text, "%s*grad %s)", is_sum ? ")" : "", field);
}

static void print_anisotropic(Text *text, const Model *model, int i, Arena *scratch)
{
    const Expr *field = expr_field(scratch, model->problem.fields[i], i);
    const Expr *sum = expr_number(scratch, 0);
    for (int axis = 0; axis < model->dimension; axis++) {
        const Expr *k = model->equations[i].diffusion[axis];
        const Expr *slope = expr_partial(scratch, field, axis);
        sum =
            expr_subtract(scratch, sum,
                          k->uses ? expr_partial(scratch, expr_multiply(scratch, k, slope), axis)
                                  : expr_multiply(scratch, k, expr_partial(scratch, slope, axis)));
    }
    print(text, model, sum);
}

static void print_general(Text *text, const Model *model, const Equation *equation, Arena *scratch)
{
    bool isotropic = !equation->is_mixed;
    for (int j = 0; j < model->field_count; j++)
        isotropic = isotropic && equation->conductivities[j][0] == equation->conductivities[j][1] &&
                    equation->conductivities[j][0] == equation->conductivities[j][2];
    for (int j = 0, shown = 0; j < model->field_count && isotropic; j++) {
        Text own = {0};
        if (equation->conductivities[j][0]) {
            print_isotropic(&own, model, equation->conductivities[j][0], model->problem.fields[j]);
            text_printf(text, "%s%s", shown++ ? " - " : "-", text_string(&own) + 1);
        }
        text_free(&own);
    }
    const Expr *sum = expr_number(scratch, 0);
    for (int axis = 0; axis < model->dimension && !isotropic; axis++)
        sum = expr_subtract(scratch, sum,
                            expr_partial(scratch, sum_expr(scratch, &equation->flux[axis]), axis));
    if (!isotropic)
        print(text, model, sum);
}

void model_print_equation(Text *text, const Model *model, int i)
{
    const Equation *equation = &model->equations[i];
    if (model->is_reduced) {
        print(text, model, model->problem.equations[i]);
        text_append(text, " = 0");
        return;
    }
    Arena scratch = {0};
    if (equation->is_general)
        print_general(text, model, equation, &scratch);
    else if (equation->diffusion[0] == equation->diffusion[model->dimension - 1])
        print_isotropic(text, model, equation->diffusion[0], model->problem.fields[i]);
    else
        print_anisotropic(text, model, i, &scratch);
    print_terms(text, model, equation->reaction, &scratch);
    arena_free(&scratch);
}
