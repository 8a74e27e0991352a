/* The domain of a problem that states none. */
#ifndef CBM_LANG_EVAL_DEFAULT_DOMAIN_H
#define CBM_LANG_EVAL_DEFAULT_DOMAIN_H

#include "lang/workspace/workspace.h"

/* A box of the dimension that the problem uses. Along each axis it lies between the two positions
 * at which there are conditions; failing that, between 0 and 1. */
Domain default_domain(Workspace *workspace);

#endif
