/* Readline's own file functions neither lock the file nor keep an entry's lines together. Here an
 * entry takes one line, with \n for a newline and \\ for a backslash. */
#include "repl/history.h"

#include "base/memory.h"
#include "base/text.h"

#include <ctype.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <readline/history.h>

enum { KEPT_ENTRIES = 1000, LONGEST_SAVED_ENTRY = 1 << 16 };

static bool find_path(Text *path)
{
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    if (state && *state == '/')
        text_printf(path, "%s/cbm/history", state);
    else if (home && *home == '/' && access(home, F_OK) == 0)
        text_printf(path, "%s/.local/state/cbm/history", home);
    return path->length > 0;
}

static void make_folders(char *path)
{
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        (void)mkdir(path, S_IRWXU);
        *slash = '/';
    }
}

/* For reading and appending, and locked until it is closed; or NULL. */
static FILE *open_file(void)
{
    Text path = {0};
    if (!find_path(&path))
        return NULL;
    make_folders(path.bytes);
    const int descriptor = open(path.bytes, O_RDWR | O_CREAT | O_APPEND, S_IRUSR | S_IWUSR);
    text_free(&path);
    if (descriptor < 0)
        return NULL;
    struct stat status;
    const bool regular = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    (void)fcntl(descriptor, F_SETLKW, &(struct flock){.l_type = F_WRLCK, .l_whence = SEEK_SET});
    FILE *file = regular ? fdopen(descriptor, "a+") : NULL;
    if (!file)
        close(descriptor);
    return file;
}

static void write_entry(FILE *file, const char *entry)
{
    for (; *entry; entry++) {
        if (*entry == '\n' || *entry == '\\')
            (void)fputc('\\', file);
        (void)fputc(*entry == '\n' ? 'n' : *entry, file);
    }
    (void)fputc('\n', file);
}

static void unescape(char *line)
{
    char *out = line;
    for (const char *in = line; *in && *in != '\n'; in++) {
        const bool escaped = in[0] == '\\' && (in[1] == 'n' || in[1] == '\\');
        in += escaped;
        *out++ = escaped && *in == 'n' ? '\n' : *in;
    }
    *out = '\0';
}

static long read_entries(FILE *file)
{
    char *line = NULL;
    size_t capacity = 0;
    long count = 0;
    if (fseek(file, 0, SEEK_SET) != 0)
        return 0;
    for (; getline(&line, &capacity, file) > 0; count++) {
        unescape(line);
        add_history(line);
    }
    free(line);
    return count;
}

void history_load(void)
{
    stifle_history(KEPT_ENTRIES);
    FILE *file = open_file();
    if (!file)
        return;
    if (read_entries(file) > KEPT_ENTRIES && ftruncate(fileno(file), 0) == 0)
        for (int i = 0; i < history_length; i++)
            write_entry(file, history_get(history_base + i)->line);
    (void)fclose(file);
}

static void save_entry(const char *entry)
{
    FILE *file = strlen(entry) <= LONGEST_SAVED_ENTRY ? open_file() : NULL;
    if (!file)
        return;
    write_entry(file, entry);
    (void)fclose(file);
}

void history_add(const char *entry)
{
    char *line = string_copy(entry);
    for (size_t end = strlen(line); end > 0 && isspace((unsigned char)line[end - 1]); end--)
        line[end - 1] = '\0';
    const HIST_ENTRY *last = history_get(history_base + history_length - 1);
    if (*line && !(last && strcmp(last->line, line) == 0)) {
        add_history(line);
        save_entry(line);
    }
    free(line);
}
