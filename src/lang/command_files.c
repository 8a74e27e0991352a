#include "lang/handlers.h"

bool command_export(Call *call, Error *error)
{
    (void)call;
    return error_set(error, "not written yet");
}
bool command_save(Call *call, Error *error)
{
    (void)call;
    return error_set(error, "not written yet");
}
bool command_load(Call *call, Error *error)
{
    (void)call;
    return error_set(error, "not written yet");
}
