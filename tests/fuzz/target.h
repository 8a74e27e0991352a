/* What a fuzz target gives to libFuzzer, and what it is given in place of the library's own. */
#ifndef CBM_FUZZ_TARGET_H
#define CBM_FUZZ_TARGET_H

#include "lang/workspace/mesh_file.h"

#include "output/sink.h"

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

/* A saved workspace has its record between a header, which ends in the length, and a checksum. */
enum { HEADER_BYTES = 20, LENGTH_BYTES = 8, CHECKSUM_BYTES = 4 };

/* NOLINTBEGIN(readability-identifier-naming): libFuzzer chooses these names. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t length, size_t room, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *bytes, size_t length, size_t room);
/* NOLINTEND(readability-identifier-naming) */

/* The linker sends the calls of mesh_file_read and memory_require to these. */
MeshFile *confined_mesh_file_read(const char *name, const char *path, const Console *console,
                                  Error *error);
bool confined_memory_require(double bytes, const char *what, Error *error);

static inline void write_to_log(void *context, Channel channel, const char *lines)
{
    (void)context;
    (void)fputs(lines, channel == CHANNEL_RESULT ? stdout : stderr);
}

#endif
