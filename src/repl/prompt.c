#include "repl/prompt.h"

#include "base/prompts.h"
#include "repl/history.h"
#include "repl/interrupt.h"
#include "repl/line.h"
#include "repl/tab.h"

/* Reads lines until they make whole statements, or are wrong. */
static LineOutcome read_statements(cbm_workspace *workspace, Text *typed)
{
    Text offer = {0};
    text_append(&offer, cbm_lesson_line(workspace));
    LineOutcome outcome = line_read(FIRST_PROMPT, text_string(&offer), typed);
    text_free(&offer);
    while (outcome == LINE_READ && cbm_needs_more(text_string(typed)))
        outcome = line_read(NEXT_PROMPT, "", typed);
    history_add(text_string(typed));
    return outcome == LINE_END_OF_INPUT && typed->length > 0 ? LINE_READ : outcome;
}

void prompt_run(cbm_workspace *workspace)
{
    Text typed = {0}; /* one entry, or several that were pasted */
    history_load();
    tab_install(workspace, &typed);
    cbm_status status = CBM_OK;
    for (LineOutcome outcome = LINE_READ; outcome != LINE_END_OF_INPUT && status != CBM_QUIT;
         text_free(&typed)) {
        interrupt_take();
        outcome = read_statements(workspace, &typed);
        const bool paste_goes_on = outcome == LINE_READ && line_is_waiting();
        status = outcome == LINE_READ ? cbm_enter(workspace, text_string(&typed), paste_goes_on)
                                      : CBM_OK;
        if (paste_goes_on && (status == CBM_FAILED || status == CBM_INTERRUPTED))
            line_discard_waiting();
    }
}
