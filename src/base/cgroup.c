#include "base/cgroup.h"

#include "base/memory.h"
#include "base/process.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *file_system;
    const char *controller; /* NULL in version 2, which has one hierarchy for all */
    const char *limit_file;
    /* In memory.stat. Cached files do not count, since the kernel drops them when it must. */
    const char *usage_label;
} Hierarchy;

static const Hierarchy HIERARCHIES[] = {
    {"cgroup2", NULL, "memory.max", "anon "},
    {"cgroup", "memory", "memory.limit_in_bytes", "total_rss "}};

typedef struct {
    const char *root;
    const Hierarchy *hierarchy;
    Text group; /* the process's, as a path within the hierarchy */
    double left;
} Search;

/* Cuts off what comes before the next separator. At the end of the line it is empty. */
static char *take_field(char **rest, const char *separators)
{
    char *field = *rest, *end = field + strcspn(field, separators);
    *rest = *end ? end + 1 : end;
    *end = '\0';
    return field;
}

static bool list_has(char *list, const char *word)
{
    while (*list)
        if (strcmp(take_field(&list, ",\n"), word) == 0)
            return true;
    return false;
}

/* A line of /proc/self/cgroup is "number:controllers:group". */
static void read_membership(Search *search, char *line)
{
    const char *wanted = search->hierarchy->controller;
    take_field(&line, ":");
    char *controllers = take_field(&line, ":");
    if (wanted ? list_has(controllers, wanted) : !*controllers)
        text_append(&search->group, take_field(&line, "\n"));
}

static double read_in_folder(const char *folder, const char *name, const char *label,
                             double otherwise)
{
    Text path = {0};
    text_printf(&path, "%s/%s", folder, name);
    const double number = process_read_number(text_string(&path), label, otherwise);
    text_free(&path);
    return number;
}

/* From the group at `below` up to the one at the mount point. */
static void read_limits(Search *search, const char *mount_point, const char *below)
{
    const Hierarchy *hierarchy = search->hierarchy;
    Text folder = {0};
    text_printf(&folder, "%s%s", search->root, mount_point);
    const int top = folder.length;
    text_printf(&folder, "%s/", below);
    for (char *slash; (slash = strrchr(folder.bytes + top, '/'));) {
        *slash = '\0';
        const double limit = read_in_folder(folder.bytes, hierarchy->limit_file, "", INFINITY);
        if (isfinite(limit))
            search->left = fmin(search->left, limit - read_in_folder(folder.bytes, "memory.stat",
                                                                     hierarchy->usage_label, 0));
    }
    text_free(&folder);
}

/* A line of mountinfo is "id parent device group mount-point ... - file-system source options". A
 * container mounts its own group and not the whole hierarchy. */
static void read_mount(Search *search, char *line)
{
    enum { FIELDS_BEFORE_GROUP = 3 };
    const Hierarchy *hierarchy = search->hierarchy;
    for (int i = 0; i < FIELDS_BEFORE_GROUP; i++)
        take_field(&line, " ");
    const char *mounted = take_field(&line, " ");
    const char *mount_point = take_field(&line, " ");
    while (*line && strcmp(take_field(&line, " "), "-") != 0)
        continue;
    const char *file_system = take_field(&line, " ");
    take_field(&line, " ");
    if (strcmp(file_system, hierarchy->file_system) != 0 ||
        (hierarchy->controller && !list_has(line, hierarchy->controller)))
        return;
    const char *group = text_string(&search->group);
    const size_t shared = strcmp(mounted, "/") == 0 ? 0 : strlen(mounted);
    if (strncmp(group, mounted, shared) == 0 && (group[shared] == '/' || !group[shared]))
        read_limits(search, mount_point, group + shared);
}

static void read_lines(Search *search, const char *name, void (*read_line)(Search *, char *))
{
    Text path = {0};
    text_printf(&path, "%s/proc/self/%s", search->root, name);
    FILE *file = process_open(text_string(&path));
    text_free(&path);
    if (!file)
        return;
    char *line = NULL;
    for (size_t capacity = 0; getline(&line, &capacity, file) > 0;)
        read_line(search, line);
    free(line);
    (void)fclose(file);
}

double cgroup_memory_left(const char *root)
{
    Search search = {.root = root, .left = INFINITY};
    for (int i = 0; i < LENGTH(HIERARCHIES); i++) {
        search.hierarchy = &HIERARCHIES[i];
        read_lines(&search, "cgroup", read_membership);
        if (search.group.length > 0)
            read_lines(&search, "mountinfo", read_mount);
        text_free(&search.group);
    }
    return search.left;
}
