#include "base/process.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

FILE *process_open(const char *path)
{
    return HAVE_PROCFS ? fopen(path, "r") : NULL;
}

double process_read_number(const char *path, const char *label, double otherwise)
{
    FILE *file = process_open(path);
    if (!file)
        return otherwise;
    double number = otherwise;
    char line[256];
    while (fgets(line, sizeof line, file)) {
        if (strncmp(line, label, strlen(label)) != 0)
            continue;
        char *end = NULL;
        const double read = strtod(line + strlen(label), &end);
        if (end != line + strlen(label))
            number = read;
        break;
    }
    (void)fclose(file);
    return number;
}

char *process_program(void)
{
    return HAVE_PROCFS ? realpath("/proc/self/exe", NULL) : NULL;
}

bool process_inherited(const char *variable)
{
    const char *value = getenv(variable);
    Text path = {0}, setting = {0};
    text_printf(&path, "/proc/%ld/environ", (long)getppid());
    text_printf(&setting, "%s=%s", variable, value ? value : "");
    FILE *file = process_open(text_string(&path));
    char *entry = NULL;
    size_t capacity = 0;
    bool found = false;
    while (file && !found && getdelim(&entry, &capacity, '\0', file) > 0)
        found = strcmp(entry, text_string(&setting)) == 0;
    if (file)
        (void)fclose(file);
    free(entry);
    text_free(&path);
    text_free(&setting);
    return found;
}
