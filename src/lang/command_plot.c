#include "lang/handlers.h"

const Option plot_options[] = {{0}};
bool command_plot(Call *call, Error *error)
{
    (void)call;
    return error_set(error, "not written yet");
}
