/* Gives files to a target, without libFuzzer. */
#include "target.h"

#include "base/memory.h"
#include "files/record.h"

#include <stdio.h>
#include <stdlib.h>

static bool always(const uint8_t *bytes, size_t length)
{
    (void)bytes;
    (void)length;
    return true;
}

static bool replay(const char *path, Error *error)
{
    Buffer file = {0};
    const bool found = buffer_read_file(&file, path, always, error);
    /* With no spare room after it, so that ASan sees a read past the end. */
    uint8_t *input = COPY(uint8_t, file.bytes, file.length);
    free(file.bytes);
    if (found)
        LLVMFuzzerTestOneInput(input, file.length);
    free(input);
    return found;
}

int main(int argc, char **argv)
{
    Error error;
    for (int i = 1; i < argc; i++) {
        if (!replay(argv[i], &error)) {
            (void)fprintf(stderr, "%s: %s\n", argv[i], error.message);
            return EXIT_FAILURE;
        }
    }
    return EXIT_SUCCESS;
}
