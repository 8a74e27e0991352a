#include "model/elimination.h"

#include <float.h>
#include <math.h>

typedef struct {
    double value;
    double error; /* in units of the rounding error of one operation */
} Entry;

typedef struct {
    int origin;
    Entry *entries; /* the matrix's row, then the identity's */
} Row;

typedef struct {
    int row_count, column_count;
    Row rows[MAX_FIELDS];
} Tableau;

/* The largest ratio of an update to the entry that it would change. */
static double growth(const Tableau *tableau, int first, int pivot_row, int column)
{
    const Entry *pivot = tableau->rows[pivot_row].entries;
    double largest = 0;
    for (int i = first; i < tableau->row_count; i++) {
        const Entry *row = tableau->rows[i].entries;
        const double multiplier = row[column].value / pivot[column].value;
        for (int j = column + 1; j < tableau->column_count && i != pivot_row; j++)
            if (row[j].value != 0)
                largest = fmax(largest, fabs(multiplier * pivot[j].value / row[j].value));
    }
    return largest;
}

/* The row of least growth, but an earlier one if it is nearly as good; or -1. */
static int choose_pivot(const Tableau *tableau, int first, int column)
{
    int best = -1;
    double least = INFINITY;
    for (int i = first; i < tableau->row_count; i++) {
        if (tableau->rows[i].entries[column].value == 0)
            continue;
        const double candidate = growth(tableau, first, i, column);
        if (best < 0 || 2 * candidate < least) {
            best = i;
            least = candidate;
        }
    }
    return best;
}

static Entry entry_divide(Entry a, Entry b)
{
    const double quotient = a.value / b.value;
    return (Entry){quotient, (a.error + fabs(quotient) * b.error) / fabs(b.value)};
}

/* a - b c */
static Entry entry_update(Entry a, Entry b, Entry c)
{
    const double value = a.value - b.value * c.value;
    const double error = a.error + b.error * fabs(c.value) + fabs(b.value) * c.error;
    return fabs(value) <= 4 * DBL_EPSILON * error ? (Entry){0, 0} : (Entry){value, error};
}

static void clear_column(Tableau *tableau, int pivot_row, int column)
{
    const int width = tableau->column_count + tableau->row_count;
    Entry *pivot = tableau->rows[pivot_row].entries;
    for (int j = column + 1; j < width; j++)
        pivot[j] = entry_divide(pivot[j], pivot[column]);
    for (int i = 0; i < tableau->row_count; i++) {
        Entry *row = tableau->rows[i].entries;
        for (int j = column + 1; j < width && i != pivot_row; j++)
            row[j] = entry_update(row[j], row[column], pivot[j]);
    }
}

Elimination eliminate(Arena *scratch, const double *matrix, int row_count, int column_count)
{
    Tableau tableau = {.row_count = row_count, .column_count = column_count};
    for (int i = 0; i < row_count; i++) {
        Entry *entries = ARENA_NEW(scratch, Entry, column_count + row_count);
        for (int j = 0; j < column_count; j++, matrix++)
            entries[j] = (Entry){*matrix, fabs(*matrix)};
        entries[column_count + i].value = 1;
        tableau.rows[i] = (Row){i, entries};
    }
    Elimination result = {0};
    for (int column = 0; column < column_count; column++) {
        const int chosen = choose_pivot(&tableau, result.rank, column);
        if (chosen < 0)
            continue;
        const Row pivot = tableau.rows[chosen];
        tableau.rows[chosen] = tableau.rows[result.rank];
        tableau.rows[result.rank] = pivot;
        clear_column(&tableau, result.rank++, column);
    }
    for (int r = 0; r < row_count; r++) {
        result.origin[r] = tableau.rows[r].origin;
        for (int i = 0; i < row_count; i++)
            result.transform[r][i] = tableau.rows[r].entries[column_count + i].value;
    }
    return result;
}

/* The exchange method: each step solves one equation of y = A x for its own x, in place. A
 * diffusion matrix that is well posed on its own diagonal blocks needs no other pivots. */
void invert_formulas(Arena *arena, const Expr *matrix[MAX_FIELDS][MAX_FIELDS], int count)
{
    for (int k = 0; k < count; k++) {
        const Expr *pivot = matrix[k][k];
        matrix[k][k] = expr_number(arena, 1);
        for (int j = 0; j < count; j++)
            matrix[k][j] = expr_divide(arena, matrix[k][j], pivot);
        for (int i = 0; i < count; i++) {
            if (i == k)
                continue;
            const Expr *factor = matrix[i][k];
            matrix[i][k] = expr_number(arena, 0);
            for (int j = 0; j < count; j++)
                matrix[i][j] =
                    expr_subtract(arena, matrix[i][j], expr_multiply(arena, factor, matrix[k][j]));
        }
    }
}
