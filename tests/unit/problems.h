/* Models and levels from formulas. */
#ifndef CBM_TESTS_PROBLEMS_H
#define CBM_TESTS_PROBLEMS_H

#include "formula.h"

#include "mesh/shapes.h"
#include "operator/levels.h"

/* Equations are separated by `;`. Without a condition of its own, each field is 0 on the right. */
static inline Model *try_model(Arena *arena, int dimension, const char *equations,
                               const char *condition, Error *error)
{
    TypedCondition conditions[MAX_FIELDS];
    Problem problem = {.dimension = dimension, .axes = {"x", "y", "z"}, .conditions = conditions};
    for (const char *text = equations; *text; text += *text == ';') {
        const size_t length = strcspn(text, ";");
        const int i = problem.field_count++;
        problem.fields[i] = arena_substring(arena, &"uvw"[i], 1);
        problem.equations[i] = formula(arena, dimension, arena_substring(arena, text, length));
        conditions[i] = (TypedCondition){
            .expr = formula(arena, dimension, condition && i == 0 ? condition : problem.fields[i]),
            .part = "right"};
        text += length;
    }
    problem.condition_count = problem.field_count;
    return model_create(&problem, error);
}

static inline Model *make_model(Arena *arena, int dimension, const char *equations,
                                const char *condition)
{
    Error error;
    Model *model = try_model(arena, dimension, equations, condition, &error);
    if (!model) {
        fail_msg("%s: %s", equations, error.message);
        abort();
    }
    return model;
}

static inline Mesh *unit_box(int dimension)
{
    Error error;
    return mesh_box(dimension, (double[]){0, 0, 0}, (double[]){1, 1, 1}, &error);
}

/* On the unit box, built up to that level. */
static inline Levels *make_levels(Arena *arena, int dimension, int degree, int level,
                                  const char *equations, const char *condition)
{
    Error error;
    Levels *levels = levels_create(make_model(arena, dimension, equations, condition),
                                   unit_box(dimension), degree, &error);
    if (!levels || !levels_reach(levels, level, NULL, &error)) {
        fail_msg("%s: %s", equations, error.message);
        abort();
    }
    return levels;
}

static inline double *random_vector(Arena *arena, int size, uint64_t seed)
{
    Random random = random_stream(seed, 0);
    double *x = ARENA_NEW(arena, double, size);
    for (int k = 0; k < size; k++)
        x[k] = random_between(&random, -1, 1);
    return x;
}

#endif
