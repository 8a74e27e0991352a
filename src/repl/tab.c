#include "repl/tab.h"

#include "repl/line.h"

#include <string.h>

#include <readline/readline.h>

/* Readline's callbacks take no context. */
static struct {
    cbm_workspace *workspace;
    const Text *entry;
    const cbm_value *found;
    int digits; /* of a number before the word, as in 2sin */
    int next;
} tab;

/* Readline would take the first character of "/path" or "./path" for a break, even in quotes. */
static char *word_breaks(void)
{
    static char in_code[] = " \t\n\"'+-*/^=<>!,;.#()[]{}", in_string[] = "\"";
    bool quoted = false;
    for (int i = 0; i < rl_point; i += rl_line_buffer[i] == '\\' ? 2 : 1)
        quoted = quoted != (rl_line_buffer[i] == '"');
    return quoted ? in_string : in_code;
}

/* Readline frees each match. */
static char *next_match(const char *typed, int continued)
{
    const int i = continued ? tab.next : 0;
    tab.next = i + 1;
    if ((size_t)i >= tab.found->count)
        return NULL;
    Text match = {0};
    text_printf(&match, "%.*s%s", tab.digits, typed, tab.found->items[i].text);
    return match.bytes;
}

static char **find_matches(const char *typed, int start, int end)
{
    (void)end;
    rl_attempted_completion_over = 1;
    if (rl_completion_quote_character == '"')
        return rl_completion_matches(typed, rl_filename_completion_function);
    tab.digits = (int)strspn(typed, "0123456789");
    Text before = {0};
    text_printf(&before, "%s%.*s", text_string(tab.entry), start + tab.digits, rl_line_buffer);
    tab.found = cbm_complete(tab.workspace, text_string(&before), typed + tab.digits);
    rl_completion_suppress_append = true;
    char **matches = rl_completion_matches(typed, next_match);
    text_free(&before);
    return matches;
}

/* Nobody types text on the heels of a tab. Counts the tabs that come with this one. */
static bool is_pasted(int *tabs)
{
    for (; line_is_waiting(); ++*tabs) {
        const int key = rl_read_key();
        if (key != '\t') {
            rl_execute_next(key);
            return true;
        }
    }
    return false;
}

static bool is_indenting(void)
{
    int start = rl_point;
    while (start > 0 && strchr(" \t", rl_line_buffer[start - 1]))
        start--;
    return start > 0 ? rl_line_buffer[start - 1] == '\n' : tab.entry->length > 0;
}

static int press_tab(int count, int key)
{
    if (is_pasted(&count))
        return rl_insert(count, key);
    if (is_indenting())
        return rl_insert(4 * count, ' ');
    return rl_complete_internal('!');
}

void tab_install(cbm_workspace *workspace, const Text *entry)
{
    tab.workspace = workspace;
    tab.entry = entry;
    rl_attempted_completion_function = find_matches;
    rl_completion_word_break_hook = word_breaks;
    rl_completer_quote_characters = "\"";
    rl_bind_key('\t', press_tab);
}
