#include "base/file.h"

#include "base/path.h"
#include "base/ranks.h"
#include "base/temporary_file.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40 };

typedef struct {
    const char *path; /* as the user gave it */
    FileKind kind;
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
            text_append_bytes(&next, target.bytes, path_name(target.bytes) - target.bytes);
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

/* As far as the user's rights and the file system allow. */
static void copy_permissions(int descriptor, const struct stat *old)
{
    const bool same_group = fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
                            fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
    fchmod(descriptor, old->st_mode & (S_IRWXU | S_IRWXO | (same_group ? S_IRWXG : 0)));
}

static bool check_replaceable(const Job *job, const char *target)
{
    const FileKind present = file_kind_on_disk(target);
    if (present == job->kind || present == FILE_EMPTY)
        return access(target, W_OK) == 0 || job_fail(job);
    error_set(job->error, "will not replace '%s' by %s: it is %s", job->path,
              file_kind_description(job->kind), file_kind_description(present));
    return error_hint(job->error, "choose another name that ends in %s, or remove the file first",
                      file_kind_extension(job->kind));
}

/* `old` is NULL for a new file. */
static bool write_and_rename(const Job *job, const char *target, const struct stat *old)
{
    TemporaryFile file = temporary_file_create(target, old ? 0600 : 0666);
    if (file.descriptor >= 0 && old)
        copy_permissions(file.descriptor, old);
    const bool ok = write_descriptor(job, file.descriptor < 0 ? -1 : dup(file.descriptor), true) &&
                    (temporary_file_commit(&file) || job_fail(job));
    temporary_file_close(&file);
    return ok;
}

static bool write_regular_file(const Job *job, const struct stat *old)
{
    Text target = follow_links(job->path);
    const bool ok = (!old || check_replaceable(job, text_string(&target))) &&
                    write_and_rename(job, text_string(&target), old);
    text_free(&target);
    return ok;
}

static bool is_open_as(const char *path, FILE *stream)
{
    struct stat named, opened;
    return stat(path, &named) == 0 && fstat(fileno(stream), &opened) == 0 &&
           opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

bool file_is_standard_output(const char *path)
{
    return is_open_as(path, stdout);
}

/* The program's own stream that goes to that file, or NULL. */
static FILE *standard_stream(const char *path)
{
    return is_open_as(path, stdout) ? stdout : is_open_as(path, stderr) ? stderr : NULL;
}

bool file_is_stream(const char *path)
{
    struct stat status;
    return standard_stream(path) ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
}

static bool job_run(const Job *job)
{
    struct stat old;
    if (stat(job->path, &old) != 0)
        return errno == ENOENT ? write_regular_file(job, NULL) : job_fail(job);
    FILE *const standard = standard_stream(job->path);
    if (standard) {
        fflush(standard);
        return write_descriptor(job, dup(fileno(standard)), false);
    }
    if (S_ISREG(old.st_mode))
        return write_regular_file(job, &old);
    return write_descriptor(job, open(job->path, O_WRONLY | O_CLOEXEC), false);
}

static bool write_to_path(const Job *job)
{
    if (!*job->path)
        return error_set(job->error, "the file's name is empty");
    /* A limit on the size of files is to be an error like a full disk, and not the program's end.
     */
    const struct sigaction ignore = {.sa_handler = SIG_IGN};
    struct sigaction before;
    /* Signals belong to the process, so its threads write in turn. */
    static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&turn);
    sigaction(SIGXFSZ, &ignore, &before);
    const bool ok = job_run(job);
    sigaction(SIGXFSZ, &before, NULL);
    pthread_mutex_unlock(&turn);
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
bool file_write(const char *path, FileKind kind, FileWriter *writer, const void *context,
                Error *error)
{
    return write_to_path(
               &(Job){ranks_is_first() ? path : "/dev/null", kind, writer, context, error}) &&
           (ranks_agree(NULL) || error_set(error, "%s", ranks_failure()));
}

bool file_write_bytes(const char *path, FileKind kind, const void *bytes, size_t length,
                      Error *error)
{
    return file_write(path, kind, write_block, &(Block){bytes, length}, error);
}
