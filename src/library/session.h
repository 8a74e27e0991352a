/* What lies behind the public handle. */
#ifndef CBM_LIBRARY_SESSION_H
#define CBM_LIBRARY_SESSION_H

#include "lang/workspace/workspace.h"
#include "library/cbm.h"
#include "library/hints.h"

#include <locale.h>

struct cbm_workspace {
    Workspace *workspace;
    cbm_host host;
    atomic_bool cancel;
    Text error;
    Arena results; /* of the last call */
    int line;      /* the number of the prompt's next */
    Hints hints;
    locale_t hosts_locale, own_locale;
};

/* Around each call that computes or formats. The host gets its locale and its BLAS back. */
void session_enter(cbm_workspace *session);
void session_leave(cbm_workspace *session);
/* Takes over the results of a call, and frees the last, which may have been its arguments. */
void session_keep(cbm_workspace *session, Arena results);
/* Tells the host of a failure. */
cbm_status session_fail(cbm_workspace *session, const Error *error);
/* Of statements that have run well. */
cbm_status session_succeed(cbm_workspace *session);

#endif
