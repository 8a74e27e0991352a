/* What a prompt needs: entries that are taken back if they fail, completion and lessons. */
#include "library/session.h"

#include "lang/commands/table.h"
#include "lang/help/completion.h"
#include "lang/help/tutorial.h"
#include "lang/parse/parse.h"
#include "lang/run/run.h"
#include "lang/source/encoding.h"
#include "lang/workspace/undo.h"
#include "method/study/study.h"
#include "output/wording.h"
#include "results/measures.h"

#include <string.h>

static const char *skip_space(const char *text)
{
    return text + strspn(text, " \t\r\n");
}

static void say_what_is_kept(const Workspace *workspace)
{
    const Study *study = workspace->state.study;
    if (!workspace->state.checked)
        return;
    Text kept = {0};
    const Proved proved = gather_proved(study);
    if (study->latest == LATEST_EVOLUTION && study->evolution &&
        study->evolution->end == FLOW_STOPPED) {
        text_printf(&kept, "the evolution up to t = %g", evolution_last(study->evolution)->time);
    } else if (study->latest == LATEST_CONNECTIONS && study->connections &&
               study->connections->unexplored > 0) {
        text_append(&kept, "the connections that were found");
    } else if (proved.proved > 0) {
        text_printf(&kept, "the proofs of %d of the %d solutions", proved.proved, proved.listed);
    } else if (study->map && study->latest == LATEST_DIAGRAM) {
        text_append(&kept, "the diagram, with ");
        text_append_counted(&kept, study->map->curve_count, "curve");
    } else if (study->diagram && study->latest == LATEST_DIAGRAM) {
        text_printf(&kept, "the diagram, with %d branch%s", study->diagram->branch_count,
                    study->diagram->branch_count == 1 ? "" : "es");
    } else if (study->solutions.count > 0) {
        text_printf(&kept, "level %d, with ", study->level);
        text_append_counted(&kept, study->solutions.count, "solution");
        text_append(&kept, study->verdict.given ? "" : "; some may be missing, or spurious");
    } else {
        text_append(&kept, "the problem; no solution had been found yet");
    }
    console_warn(&workspace->console, "kept %s", text_string(&kept));
    text_free(&kept);
}

/* An error takes back the whole entry. An interruption keeps the work that was finished. */
static cbm_status run_entry(cbm_workspace *session, const Source *source)
{
    Workspace *workspace = session->workspace;
    Error error = {0};
    entry_begin(workspace, (Place){source, 0, source->length});
    const bool done = run_source(workspace, source, &error);
    const cbm_status status = done ? session_succeed(session) : session_fail(session, &error);
    if (status == CBM_FAILED) {
        entry_take_back(workspace);
        return status;
    }
    entry_commit(workspace);
    if (done)
        tutorial_notice(workspace, source->text);
    else if (workspace->changed)
        say_what_is_kept(workspace);
    return status;
}

/* Makes a source of the first entry of the text, and moves past it. */
static const Source *take_entry(cbm_workspace *session, const char **text)
{
    const int length = parse_entry_length(session->workspace->language->commands, *text);
    Source *source = source_create(&session->workspace->arena, "<prompt>", *text, (size_t)length);
    source->first_line = session->line;
    session->line = place_line((Place){source, source->length, source->length}) + 1;
    *text += length + ((*text)[length] == '\n');
    return source;
}

/* What was pasted after a failed entry counted on it, and so does not run. */
cbm_status cbm_enter(cbm_workspace *workspace, const char *text, bool paste_goes_on)
{
    Workspace *inner = workspace->workspace;
    session_enter(workspace);
    inner->interactive = true;
    undo_enable(inner);
    Text decoded = {0};
    encoding_decode(&decoded, text, strlen(text));
    const char *rest = text_string(&decoded);
    cbm_status status = CBM_OK;
    bool changed = false;
    while (status == CBM_OK && *skip_space(rest)) {
        status = run_entry(workspace, take_entry(workspace, &rest));
        changed = changed || inner->changed;
    }
    if (status != CBM_OK && status != CBM_QUIT && (paste_goes_on || *skip_space(rest)))
        console_warn(&inner->console, "the rest of what was pasted did not run");
    if (status == CBM_OK && changed && !paste_goes_on)
        hints_offer(&workspace->hints, inner);
    text_free(&decoded);
    session_leave(workspace);
    return status;
}

bool cbm_needs_more(const char *text)
{
    return parse_needs_more(cbm_language.commands, text);
}

const cbm_value *cbm_complete(cbm_workspace *workspace, const char *before, const char *stem)
{
    session_enter(workspace);
    Completions found = completions_find(workspace->workspace, before, stem);
    Arena results = {0};
    const int keywords = found.keywords.count, count = keywords + found.names.count;
    cbm_value *list = ARENA_NEW(&results, cbm_value, count + 1);
    *list = (cbm_value){.kind = CBM_LIST, .count = (size_t)count, .items = list + 1};
    for (int i = 0; i < count; i++)
        list[i + 1] = (cbm_value){
            .kind = CBM_TEXT,
            .text = i < keywords ? arena_printf(&results, "%s ", found.keywords.words[i])
                                 : arena_string(&results, found.names.words[i - keywords])};
    completions_free(&found);
    session_keep(workspace, results);
    session_leave(workspace);
    return list;
}

const char *cbm_lesson_line(cbm_workspace *workspace)
{
    Text line = {0};
    Arena results = {0};
    tutorial_expected(workspace->workspace, &line);
    const char *kept = arena_string(&results, text_string(&line));
    text_free(&line);
    session_keep(workspace, results);
    return kept;
}
