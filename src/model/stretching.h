/* A domain whose size is unknown, or is a diagram's parameter, keeps one mesh. */
#ifndef CBM_MODEL_STRETCHING_H
#define CBM_MODEL_STRETCHING_H

#include "model/model.h"

/* For one solution, x = origin + stretch * (the mesh's x). */
typedef struct {
    double origin[MAX_DIMENSION], stretch[MAX_DIMENSION];
} Frame;

bool model_is_stretched(const Model *model);
/* Given the solution's fields at any one node, and its inputs. */
Frame model_frame(const Model *model, const double *fields, const double *inputs);
/* The same expression in the coordinates of the mesh. */
const Expr *expr_in_frame(Arena *arena, const Expr *expr, const Frame *frame);

#endif
