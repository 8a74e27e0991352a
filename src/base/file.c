#include "base/file.h"

#include "base/memory.h"
#include "base/ranks.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40, MAX_ATTEMPTS = 1000 };

typedef struct {
    const char *path; /* as the user gave it */
    FileWriter *writer;
    const void *context;
    Error *error;
} Job;

/* Blames errno. */
static bool job_fail(const Job *job)
{
    const char *cause = errno == ENOENT ? "its folder does not exist" : strerror(errno);
    return error_set(job->error, "cannot write '%s': %s", job->path, cause);
}

/* Including the last slash. */
static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

const char *file_extension(const char *path)
{
    const char *dot = strrchr(path + folder_length(path), '.');
    return dot ? dot : "";
}

/* Unlike realpath, this also follows a link to a file that does not exist yet. */
static Text follow_links(const char *path)
{
    Text target = {0};
    text_append(&target, path);
    for (int count = 0; count < MAX_LINKS; count++) {
        char link[PATH_MAX];
        const ssize_t length = readlink(text_string(&target), link, sizeof link);
        if (length <= 0)
            break;
        Text next = {0};
        if (link[0] != '/')
            text_append_bytes(&next, target.bytes, folder_length(text_string(&target)));
        text_append_bytes(&next, link, length);
        text_free(&target);
        target = next;
    }
    return target;
}

/* Closes the descriptor, which is negative if it could not be opened. */
static bool write_descriptor(const Job *job, int descriptor, bool sync)
{
    if (descriptor < 0)
        return job_fail(job);
    FILE *stream = fdopen(descriptor, "wb");
    if (!stream) {
        job_fail(job);
        close(descriptor);
        return false;
    }
    bool ok = job->writer(stream, job->context, job->error);
    /* EINVAL: the file system has no such thing as fsync. */
    if (ok && (fflush(stream) != 0 || ferror(stream) ||
               (sync && fsync(descriptor) != 0 && errno != EINVAL)))
        ok = job_fail(job);
    if (fclose(stream) != 0 && ok)
        ok = job_fail(job);
    return ok;
}

/* Unlike mkstemp, this lets the umask set the permissions. */
static int create_beside(const char *target, mode_t mode, Text *name)
{
    for (int attempt = 0;; attempt++) {
        text_free(name);
        text_printf(name, "%.*s.cbm-%ld-%d.tmp", folder_length(target), target, (long)getpid(),
                    attempt);
        const int descriptor =
            open(text_string(name), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        if (descriptor >= 0 || errno != EEXIST || attempt == MAX_ATTEMPTS)
            return descriptor;
    }
}

/* As far as the user's rights and the file system allow. */
static void copy_permissions(int descriptor, const struct stat *old)
{
    const bool same_group = fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
                            fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
    fchmod(descriptor, old->st_mode & (S_IRWXU | S_IRWXO | (same_group ? S_IRWXG : 0)));
}

/* `old` is NULL for a new file. */
static bool write_replacement(const Job *job, const struct stat *old)
{
    if (old && access(job->path, W_OK) != 0)
        return job_fail(job);
    Text target = follow_links(job->path);
    Text temporary = {0};
    const int descriptor = create_beside(text_string(&target), old ? 0600 : 0666, &temporary);
    if (descriptor >= 0 && old)
        copy_permissions(descriptor, old);
    bool ok = write_descriptor(job, descriptor, true);
    if (ok && rename(text_string(&temporary), text_string(&target)) != 0)
        ok = job_fail(job);
    if (!ok && descriptor >= 0)
        unlink(text_string(&temporary));
    text_free(&temporary);
    text_free(&target);
    return ok;
}

static bool is_open_as(const struct stat *file, FILE *stream)
{
    struct stat other;
    return fstat(fileno(stream), &other) == 0 && other.st_dev == file->st_dev &&
           other.st_ino == file->st_ino;
}

static bool job_run(const Job *job)
{
    struct stat old;
    if (stat(job->path, &old) != 0)
        return errno == ENOENT ? write_replacement(job, NULL) : job_fail(job);
    FILE *const standard[] = {stdout, stderr};
    for (int k = 0; k < LENGTH(standard); k++)
        if (is_open_as(&old, standard[k])) {
            fflush(standard[k]);
            return write_descriptor(job, dup(fileno(standard[k])), false);
        }
    if (S_ISREG(old.st_mode))
        return write_replacement(job, &old);
    return write_descriptor(job, open(job->path, O_WRONLY | O_CLOEXEC), false);
}

static bool write_to_path(const char *path, FileWriter *writer, const void *context, Error *error)
{
    if (!*path)
        return error_set(error, "the file's name is empty");
    /* A limit on the size of files is to be an error like a full disk, and not the program's end.
     */
    const struct sigaction ignore = {.sa_handler = SIG_IGN};
    struct sigaction before;
    sigaction(SIGXFSZ, &ignore, &before);
    const bool ok = job_run(&(Job){path, writer, context, error});
    sigaction(SIGXFSZ, &before, NULL);
    return ok;
}

typedef struct {
    const void *bytes;
    size_t length;
} Block;

static bool write_block(FILE *stream, const void *context, Error *error)
{
    (void)error;
    const Block *block = context;
    fwrite(block->bytes, 1, block->length, stream);
    return true;
}

/* The other ranks go through the motions, since a writer may hold a batch. Then they wait, so that
 * they can read the file. */
bool file_write(const char *path, FileWriter *writer, const void *context, Error *error)
{
    return write_to_path(ranks_is_first() ? path : "/dev/null", writer, context, error) &&
           (ranks_agree(NULL) || error_set(error, "%s", ranks_failure()));
}

bool file_write_bytes(const char *path, const void *bytes, size_t length, Error *error)
{
    return file_write(path, write_block, &(Block){bytes, length}, error);
}
