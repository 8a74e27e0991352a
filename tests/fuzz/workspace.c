/* Any bytes as a saved workspace, once its length and checksum have been made right. One that is
 * accepted must bear being looked at. */
#include "target.h"

#include "base/memory.h"
#include "files/record.h"
#include "lang/commands/table.h"
#include "lang/run/call.h"
#include "lang/save/saved_workspace.h"

#include <stdlib.h>
#include <zlib.h>

static void seal(uint8_t *bytes, size_t length)
{
    const size_t checked = length - CHECKSUM_BYTES;
    bytes_encode(bytes + HEADER_BYTES - LENGTH_BYTES, LENGTH_BYTES, checked - HEADER_BYTES);
    bytes_encode(bytes + checked, CHECKSUM_BYTES, crc32_z(0, bytes, checked));
}

/* Through run_command, so that no loaded procedure can stand in for a command. */
static void inspect(Workspace *workspace)
{
    static const char text[] = "show; list; show 1; explain 1; explain node 1; explain candidate 1;"
                               "convergence; diagram; plot diagram";
    Error error = {0};
    const Source *source = source_create(&workspace->arena, "inspection", text, sizeof text - 1);
    const Node *script = workspace_parse(workspace, source, &error);
    for (int i = 0; i < script->count; i++)
        run_command(workspace, script->items[i], &error);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    uint8_t *sealed = COPY(uint8_t, bytes, length);
    if (length >= HEADER_BYTES + CHECKSUM_BYTES)
        seal(sealed, length);
    const Console console = {.sink.write = write_to_log};
    Workspace *workspace = workspace_create(&cbm_language, console, NULL);
    Error error = {0};
    const bool loaded = workspace_load(workspace, "input", sealed, length, &error);
    free(sealed);
    if (loaded)
        inspect(workspace);
    workspace_free(workspace);
    return 0;
}
