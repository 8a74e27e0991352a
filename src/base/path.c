#include "base/path.h"

#include "base/text.h"

#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *path_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_extension(const char *path)
{
    const char *dot = strrchr(path_name(path), '.');
    return dot ? dot : "";
}

static const char *join(Arena *arena, const char *first, const char *second)
{
    Text text = {0};
    text_printf(&text, "%s%s", first, second);
    const char *joined = arena_string(arena, text_string(&text));
    text_free(&text);
    return joined;
}

/* The empty name is the user's own. NULL if there is no such user. */
static const char *home_of(const char *user)
{
    const char *home = getenv("HOME");
    if (!*user && home && *home)
        return home;
    const struct passwd *account = *user ? getpwnam(user) : getpwuid(getuid());
    return account ? account->pw_dir : NULL;
}

const char *path_resolve(Arena *arena, const char *folder, const char *path)
{
    const char *slash = strchr(path, '/');
    if (path[0] == '~' && slash) {
        const char *first = arena_substring(arena, path, (size_t)(slash - path));
        /* A folder that really has such a name is meant as it is written. */
        const bool is_literal = access(join(arena, folder, first), F_OK) == 0;
        const char *home = is_literal ? NULL : home_of(first + 1);
        if (home)
            return join(arena, home, slash);
    }
    return join(arena, path[0] == '/' ? "" : folder, path);
}
