/* Where the file system allows, the file has no name until it is whole, so that not even SIGKILL
 * leaves it. While it has a name, the signals that can be caught remove it. */
// NOLINTNEXTLINE(bugprone-reserved-identifier): the C library shows O_TMPFILE only with this
#define _GNU_SOURCE
#include "base/temporary_file.h"

#include "base/memory.h"
#include "base/path.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

/* Names that an earlier process with the same number may have left. */
enum { MAX_ATTEMPTS = 1000 };

/* What users, terminals and batch systems end a program with. */
static const int ENDING_SIGNALS[] = {SIGHUP,  SIGQUIT, SIGTERM, SIGALRM,
                                     SIGUSR1, SIGUSR2, SIGXCPU, SIGPIPE};

/* A handler takes no context. */
static _Atomic(const char *) name_to_remove;

static void remove_and_end(int signal_number)
{
    const char *name = name_to_remove;
    if (name)
        unlink(name);
    (void)signal(signal_number, SIG_DFL);
    (void)raise(signal_number);
}

/* A signal that is ignored, or has another handler, stays so. */
static void exchange_handlers(void (*present)(int), void (*next)(int))
{
    for (int i = 0; i < LENGTH(ENDING_SIGNALS); i++) {
        struct sigaction action;
        if (sigaction(ENDING_SIGNALS[i], NULL, &action) == 0 && action.sa_handler == present)
            sigaction(ENDING_SIGNALS[i], &(struct sigaction){.sa_handler = next}, NULL);
    }
}

static void forget_name(TemporaryFile *file)
{
    const int cause = errno;
    name_to_remove = NULL;
    text_free(&file->name);
    errno = cause;
}

static Text folder_of(const TemporaryFile *file)
{
    Text folder = {0};
    const int length = (int)(path_name(file->target) - file->target);
    text_printf(&folder, "%.*s%s", length, file->target, length > 0 ? "" : "./");
    return folder;
}

/* The only path by which a user may give an unnamed file a name. */
static Text descriptor_path(int descriptor)
{
    Text path = {0};
    text_printf(&path, "/proc/self/fd/%d", descriptor);
    return path;
}

static int create_unnamed(const TemporaryFile *file, mode_t mode)
{
#if HAVE_UNNAMED_FILES
    Text folder = folder_of(file);
    int descriptor = open(text_string(&folder), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
    Text path = descriptor_path(descriptor);
    if (descriptor >= 0 && access(text_string(&path), F_OK) != 0) {
        close(descriptor);
        descriptor = -1;
    }
    text_free(&path);
    text_free(&folder);
    return descriptor;
#else
    (void)file, (void)mode;
    return -1;
#endif
}

/* Links the file to its name if it is open, and otherwise creates it there. */
static bool claim_name(TemporaryFile *file, mode_t mode)
{
    const char *name = text_string(&file->name);
    if (file->descriptor < 0) {
        file->descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        return file->descriptor >= 0;
    }
    Text path = descriptor_path(file->descriptor);
    const int cause =
        linkat(AT_FDCWD, text_string(&path), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0 ? 0 : errno;
    text_free(&path);
    errno = cause;
    return cause == 0;
}

static bool give_name(TemporaryFile *file, mode_t mode)
{
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        file->name = folder_of(file);
        text_printf(&file->name, ".cbm-%ld-%d.tmp", (long)getpid(), attempt);
        name_to_remove = text_string(&file->name);
        if (claim_name(file, mode))
            return true;
        forget_name(file);
        if (errno != EEXIST)
            break;
    }
    return false;
}

TemporaryFile temporary_file_create(const char *target, mode_t mode)
{
    exchange_handlers(SIG_DFL, remove_and_end);
    TemporaryFile file = {.target = target};
    file.descriptor = create_unnamed(&file, mode);
    if (file.descriptor < 0)
        give_name(&file, mode);
    return file;
}

bool temporary_file_commit(TemporaryFile *file)
{
    if ((file->name.length == 0 && !give_name(file, 0)) ||
        rename(text_string(&file->name), file->target) != 0)
        return false;
    forget_name(file);
    return true;
}

void temporary_file_close(TemporaryFile *file)
{
    if (file->descriptor >= 0)
        close(file->descriptor);
    if (file->name.length > 0)
        unlink(text_string(&file->name));
    forget_name(file);
    exchange_handlers(remove_and_end, SIG_DFL);
}
