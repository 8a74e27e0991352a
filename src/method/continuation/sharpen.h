/* A mesh for the branches whose solutions grow too sharp for the tracing level. */
#ifndef CBM_METHOD_CONTINUATION_SHARPEN_H
#define CBM_METHOD_CONTINUATION_SHARPEN_H

#include "method/continuation/branch.h"
#include "method/continuation/seeds.h"

/* Follows each such branch onward, splitting cells as it goes. If that gains anything, it gives the
 * diagram the adapted level on which all are to be traced again, and returns true. */
bool sharpen(Tracing *tracing, const Seeds *seeds);

#endif
