#include "output/summary.h"

#include "output/table.h"
#include "output/wording.h"

bool summary_print(const Console *console, const Study *study, Error *error)
{
    if (console->quiet)
        return true;
    Text text = {0};
    text_append(&text, "solve: ");
    text_append_counted(&text, study->verdict.runs, "Newton run");
    text_append(&text, "\n");
    const bool done = table_print(&text, study, error);
    if (done)
        console_say(console, &text);
    text_free(&text);
    return done;
}
