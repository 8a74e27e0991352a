/* From a problem as it was typed to the statement of a theorem, and that in words. */
#ifndef CBM_PROVING_TYPED_H
#define CBM_PROVING_TYPED_H

#include "model/model.h"
#include "proof/statement.h"

typedef struct {
    Arena arena;
    Statement statement;
    Text words; /* as in: -u'' = exp(u) for 0 < x < 1, with u = 0 at both ends */
} Typed;

/* The problem is the model's, but with no arithmetic done on its numbers. Fails, with the reason,
 * if it has no statement. Either way the caller frees it. */
bool typed_create(Typed *typed, const Problem *problem, const Model *model, Error *why);
void typed_free(Typed *typed);

#endif
