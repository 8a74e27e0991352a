#include "model/polynomial.h"

#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Bounds time and memory where each single step is within the limits. */
enum { MAX_WORK = 2000 * MAX_TERMS };

bool algebra_fail(Algebra *algebra, Place place, const char *hint, const char *format, ...)
{
    if (algebra->failed)
        return false;
    algebra->failed = true;
    *algebra->error = (Error){.place = place.source ? place : algebra->place};
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(algebra->error->message, sizeof algebra->error->message, format, arguments);
    va_end(arguments);
    return error_hint(algebra->error, "%s", hint);
}

static bool spend(Algebra *algebra, int work)
{
    algebra->work += work;
    if (algebra->work > MAX_WORK)
        algebra_fail(algebra, algebra->place, "use lower powers or fewer products of sums",
                     "this expression is too large to expand");
    return !algebra->failed;
}

bool algebra_admit(Algebra *algebra, const Expr *expr)
{
    if (expr_too_large(expr))
        algebra_fail(algebra, algebra->place, "use lower powers or fewer products of sums",
                     "this expression is too large: written out, it has more than %d operations "
                     "or %d levels of nesting",
                     MAX_EXPR_SIZE, MAX_EXPR_DEPTH);
    return spend(algebra, expr->size);
}

/* Whether a sum is what rounding leaves of terms whose absolute values add up to `magnitude`. */
static bool has_cancelled(double sum, double magnitude)
{
    return isfinite(sum) && fabs(sum) <= 4 * DBL_EPSILON * magnitude;
}

static bool is_undefined(const Expr *expr)
{
    if (!expr)
        return false;
    if (!expr->uses)
        return !isfinite(expr_evaluate(expr, NULL));
    if (expr->kind == EXPR_DIVIDE && !expr->right->uses && expr_evaluate(expr->right, NULL) == 0)
        return true;
    return is_undefined(expr->left) || is_undefined(expr->right);
}

static const Atom *intern(Algebra *algebra, Atom atom)
{
    uint64_t key = atom.expr->hash;
    for (const MemoValue *known; (known = memo_find(&algebra->atoms, key)); key++) {
        const Atom *other = known->pointer;
        if (other->kind == atom.kind && expr_equal(other->expr, atom.expr))
            return other;
    }
    const bool in_field_order = atom.kind == ATOM_FIELD || atom.kind == ATOM_GRADIENT;
    atom.rank = in_field_order ? MAX_DIMENSION * atom.field + atom.axis : algebra->atoms.count;
    if (atom.kind == ATOM_CONSTANT)
        atom.value = expr_evaluate(atom.expr, NULL);
    else
        atom.undefined = is_undefined(atom.expr);
    const Atom *kept = memcpy(ARENA_NEW(&algebra->scratch, Atom, 1), &atom, sizeof atom);
    memo_store(&algebra->scratch, &algebra->atoms, key, (MemoValue){.pointer = kept});
    return kept;
}

Monomial monomial_from_atom(Algebra *algebra, Atom atom, long exponent)
{
    if (exponent == 0 || !algebra_admit(algebra, atom.expr))
        return (Monomial){.number = 1, .place = atom.expr->place};
    Power *power = ARENA_NEW(&algebra->scratch, Power, 1);
    *power = (Power){intern(algebra, atom), exponent};
    return (Monomial){1, 1, power, atom.expr->place};
}

Monomial monomial_from_expr(Algebra *algebra, const Expr *expr, long exponent)
{
    Atom atom = {.kind = expr->uses ? ATOM_SPATIAL : ATOM_CONSTANT, .expr = expr};
    if (expr->uses & (USES_FIELD | USES_NORMAL))
        atom.kind = ATOM_OPAQUE;
    return monomial_from_atom(algebra, atom, exponent);
}

Monomial monomial_before(Monomial monomial, AtomKind kind)
{
    while (monomial.count > 0 && monomial.powers[monomial.count - 1].atom->kind >= kind)
        monomial.count--;
    return monomial;
}

Monomial monomial_from(Monomial monomial, AtomKind kind)
{
    for (; monomial.count > 0 && monomial.powers->atom->kind < kind; monomial.count--)
        monomial.powers++;
    monomial.number = 1;
    return monomial;
}

const Atom *monomial_sole_atom(Monomial monomial)
{
    const Monomial factor = monomial_from(monomial, ATOM_FIELD);
    return factor.count == 1 && factor.powers->exponent == 1 ? factor.powers->atom : NULL;
}

unsigned monomial_uses(Monomial monomial)
{
    unsigned uses = 0;
    for (int i = 0; i < monomial.count; i++)
        uses |= monomial.powers[i].atom->expr->uses;
    return uses;
}

double monomial_constant(Monomial monomial)
{
    double value = monomial.number;
    for (int i = 0; i < monomial.count && monomial.powers[i].atom->kind == ATOM_CONSTANT; i++)
        value *= pow(monomial.powers[i].atom->value, (double)monomial.powers[i].exponent);
    return value;
}

int monomial_degree(Monomial monomial)
{
    const Monomial factor = monomial_from(monomial, ATOM_FIELD);
    long degree = 0;
    for (int i = 0; i < factor.count; i++) {
        if (factor.powers[i].atom->kind == ATOM_OPAQUE || factor.powers[i].exponent < 0)
            return NOT_POLYNOMIAL;
        degree += factor.powers[i].exponent;
    }
    return (int)degree;
}

/* The short decimal from which a number differs by rounding only: 1/0.05^2 is 400. */
static double tidy_number(double number)
{
    enum { DIGITS = 9, LARGEST_EXACT_POWER = 22 };
    if (number == floor(number))
        return number;
    const double places = DIGITS - ceil(log10(fabs(number)));
    if (!(places >= 0 && places <= LARGEST_EXACT_POWER))
        return number;
    const double scale = pow(10, places), decimal = round(number * scale) / scale;
    return has_cancelled(decimal - number, fabs(number)) ? decimal : number;
}

const Expr *monomial_expr(Algebra *algebra, Monomial monomial)
{
    Arena *arena = algebra->arena;
    const Expr *sides[2] = {expr_number(arena, tidy_number(monomial.number)), NULL};
    for (int i = 0; i < monomial.count; i++) {
        const Power power = monomial.powers[i];
        const Expr *factor = power.atom->expr;
        const double exponent = fabs((double)power.exponent);
        if (exponent != 1)
            factor = expr_power(arena, factor, expr_number(arena, exponent));
        const Expr **side = &sides[power.exponent < 0];
        *side = *side ? expr_multiply(arena, *side, factor) : factor;
    }
    return sides[1] ? expr_divide(arena, sides[0], sides[1]) : sides[0];
}

static bool precedes(const Atom *a, const Atom *b)
{
    return a->kind == b->kind ? a->rank < b->rank : a->kind < b->kind;
}

/* a b if sign is 1 and a/b if it is -1, by merging the two ordered lists of powers. */
static Monomial monomial_combine(Algebra *algebra, Monomial a, Monomial b, int sign)
{
    Power *powers = ARENA_NEW(&algebra->scratch, Power, a.count + b.count);
    int count = 0;
    int i = 0;
    for (int j = 0; j < b.count; j++) {
        Power power = {b.powers[j].atom, sign * b.powers[j].exponent};
        while (i < a.count && precedes(a.powers[i].atom, power.atom))
            powers[count++] = a.powers[i++];
        if (i < a.count && a.powers[i].atom == power.atom)
            power.exponent += a.powers[i++].exponent;
        if (power.exponent != 0)
            powers[count++] = power;
    }
    while (i < a.count)
        powers[count++] = a.powers[i++];
    return (Monomial){sign > 0 ? a.number * b.number : a.number / b.number, count, powers, a.place};
}

static bool are_like(Monomial a, Monomial b)
{
    if (a.count != b.count)
        return false;
    for (int i = 0; i < a.count; i++)
        if (a.powers[i].atom != b.powers[i].atom || a.powers[i].exponent != b.powers[i].exponent)
            return false;
    return true;
}

static void make_room(Algebra *algebra, Polynomial *polynomial)
{
    if (polynomial->count >= MAX_TERMS)
        algebra_fail(algebra, algebra->place, "use lower powers or fewer products of sums",
                     "this expression expands to more than %d terms", MAX_TERMS);
    if (polynomial->monomials && polynomial->count < polynomial->capacity)
        return;
    polynomial->capacity = 3 * polynomial->capacity + 2;
    Monomial *monomials = ARENA_NEW(&algebra->scratch, Monomial, polynomial->capacity);
    if (polynomial->monomials)
        memcpy(monomials, polynomial->monomials, (size_t)polynomial->count * sizeof *monomials);
    polynomial->monomials = monomials;
}

int polynomial_position(Algebra *algebra, Polynomial *polynomial, Monomial monomial)
{
    enum { COST_OF_STORING = 8 };
    uint64_t key = 0;
    for (int i = 0; i < monomial.count; i++)
        key = hash_mix(hash_mix(key, (uintptr_t)monomial.powers[i].atom),
                       (uint64_t)monomial.powers[i].exponent);
    spend(algebra, 1 + monomial.count);
    for (const MemoValue *known; (known = memo_find(&polynomial->positions, key)); key++)
        if (polynomial->monomials && are_like(polynomial->monomials[known->index], monomial))
            return known->index;
    spend(algebra, COST_OF_STORING);
    make_room(algebra, polynomial);
    const int position = polynomial->count++;
    monomial.number = 0;
    polynomial->monomials[position] = monomial;
    memo_store(&algebra->scratch, &polynomial->positions, key, (MemoValue){.index = position});
    return position;
}

void polynomial_add_monomial(Algebra *algebra, Polynomial *sum, Monomial monomial)
{
    if (monomial.number == 0 || algebra->failed)
        return;
    const int position = polynomial_position(algebra, sum, monomial);
    double *number = &sum->monomials[position].number;
    *number += monomial.number;
    if (has_cancelled(*number, fabs(monomial.number)))
        *number = 0;
}

Polynomial polynomial_of(Algebra *algebra, Monomial monomial)
{
    Polynomial polynomial = {0};
    polynomial_add_monomial(algebra, &polynomial, monomial);
    return polynomial;
}

void polynomial_add(Algebra *algebra, Polynomial *sum, double weight, Polynomial terms)
{
    for (int i = 0; i < terms.count; i++) {
        Monomial monomial = terms.monomials[i];
        monomial.number *= weight;
        polynomial_add_monomial(algebra, sum, monomial);
    }
}

Polynomial polynomial_scale(Algebra *algebra, double weight, Polynomial polynomial)
{
    Polynomial result = {0};
    polynomial_add(algebra, &result, weight, polynomial);
    return result;
}

Polynomial polynomial_multiply(Algebra *algebra, Polynomial a, Polynomial b)
{
    Polynomial product = {0};
    for (int i = 0; i < a.count && spend(algebra, b.count); i++)
        for (int j = 0; j < b.count; j++)
            polynomial_add_monomial(algebra, &product,
                                    monomial_combine(algebra, a.monomials[i], b.monomials[j], 1));
    return product;
}

Polynomial polynomial_divide(Algebra *algebra, Polynomial a, Polynomial b)
{
    b = polynomial_compact(algebra, b);
    const Monomial divisor = b.count > 1
                                 ? monomial_from_expr(algebra, polynomial_expr(algebra, b), 1)
                             : b.count ? b.monomials[0]
                                       : (Monomial){0};
    Polynomial quotient = {0};
    for (int i = 0; i < a.count && !algebra->failed; i++)
        polynomial_add_monomial(algebra, &quotient,
                                monomial_combine(algebra, a.monomials[i], divisor, -1));
    return quotient;
}

static bool monomial_varies(Monomial monomial)
{
    bool varies = false;
    for (int i = 0; i < monomial.count; i++)
        varies = varies || monomial.powers[i].atom->expr->varies;
    return varies && monomial.number != 0;
}

Polynomial polynomial_prune(Algebra *algebra, Polynomial polynomial)
{
    /* Monomials that differ only in their constants stand or fall together. */
    Polynomial shapes = {0};
    int *shape_of = ARENA_NEW(&algebra->scratch, int, polynomial.count);
    double *magnitudes = ARENA_NEW(&algebra->scratch, double, polynomial.count);
    for (int i = 0; i < polynomial.count; i++) {
        const Monomial monomial = polynomial.monomials[i];
        const double value =
            monomial.number == 0 || monomial_varies(monomial) ? 0 : monomial_constant(monomial);
        shape_of[i] = polynomial_position(algebra, &shapes, monomial_from(monomial, ATOM_SPATIAL));
        shapes.monomials[shape_of[i]].number += value;
        magnitudes[shape_of[i]] += fabs(value);
    }
    Polynomial pruned = {0};
    for (int i = 0; i < polynomial.count; i++)
        if (monomial_varies(polynomial.monomials[i]) ||
            !has_cancelled(shapes.monomials[shape_of[i]].number, magnitudes[shape_of[i]]))
            polynomial_add_monomial(algebra, &pruned, polynomial.monomials[i]);
    return pruned;
}

Collected polynomial_collect(Algebra *algebra, Polynomial polynomial)
{
    Collected collected = {.coefficients =
                               ARENA_NEW(&algebra->scratch, Polynomial, polynomial.count)};
    for (int i = 0; i < polynomial.count; i++) {
        const Monomial monomial = polynomial.monomials[i];
        if (monomial.number == 0)
            continue;
        const int position =
            polynomial_position(algebra, &collected.factors, monomial_from(monomial, ATOM_FIELD));
        collected.factors.monomials[position].number = 1;
        polynomial_add_monomial(algebra, &collected.coefficients[position],
                                monomial_before(monomial, ATOM_FIELD));
    }
    return collected;
}

/* Long sums are halved, to keep the tree shallow. */
static const Expr *signed_sum(Algebra *algebra, const Monomial *monomials, int count, double sign)
{
    enum { SHORT_SUM = 8 };
    if (count == 0)
        return expr_number(algebra->arena, 0);
    const int split = count > SHORT_SUM ? count / 2 : count - 1;
    if (count == 1) {
        Monomial monomial = monomials[0];
        monomial.number *= sign;
        return monomial_expr(algebra, monomial);
    }
    const Expr *left = signed_sum(algebra, monomials, split, sign);
    if (count - split == 1 && sign * monomials[split].number < 0)
        return expr_subtract(algebra->arena, left,
                             signed_sum(algebra, monomials + split, 1, -sign));
    return expr_add(algebra->arena, left,
                    signed_sum(algebra, monomials + split, count - split, sign));
}

const Expr *polynomial_expr(Algebra *algebra, Polynomial polynomial)
{
    return signed_sum(algebra, polynomial.monomials, polynomial.count, 1);
}

const Expr *coefficient_expr(Algebra *algebra, Polynomial coefficient)
{
    if (coefficient.count < 2 || coefficient.monomials[0].number > 0)
        return polynomial_expr(algebra, coefficient);
    return expr_negate(algebra->arena,
                       signed_sum(algebra, coefficient.monomials, coefficient.count, -1));
}

static Monomial coefficient_monomial(Algebra *algebra, Polynomial coefficient)
{
    if (coefficient.count == 1)
        return coefficient.monomials[0];
    const Expr *expr = coefficient_expr(algebra, coefficient);
    const bool negated = expr->kind == EXPR_NEGATE;
    Monomial monomial = monomial_from_expr(algebra, negated ? expr->left : expr, 1);
    monomial.number = negated ? -1 : 1;
    return monomial;
}

Polynomial polynomial_compact(Algebra *algebra, Polynomial polynomial)
{
    if (polynomial.count <= 1)
        return polynomial;
    const Collected collected = polynomial_collect(algebra, polynomial);
    Polynomial compact = {0};
    for (int i = 0; i < collected.factors.count; i++) {
        const Monomial coefficient = coefficient_monomial(algebra, collected.coefficients[i]);
        polynomial_add_monomial(
            algebra, &compact,
            monomial_combine(algebra, collected.factors.monomials[i], coefficient, 1));
    }
    return compact;
}

int polynomial_degree(Polynomial polynomial)
{
    int highest = 0;
    for (int i = 0; i < polynomial.count; i++)
        if (polynomial.monomials[i].number != 0)
            highest = degree_higher(highest, monomial_degree(polynomial.monomials[i]));
    return highest;
}

int degree_higher(int a, int b)
{
    if (a == NOT_POLYNOMIAL || b == NOT_POLYNOMIAL)
        return NOT_POLYNOMIAL;
    return a > b ? a : b;
}
