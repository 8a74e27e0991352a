#include "lang/handlers.h"

const Option explain_options[] = {{0}};
bool command_explain(Call *call, Error *error)
{
    (void)call;
    return error_set(error, "not written yet");
}
