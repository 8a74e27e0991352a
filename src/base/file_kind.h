/* What a file holds, so that none is replaced by one of another kind. */
#ifndef CBM_BASE_FILE_KIND_H
#define CBM_BASE_FILE_KIND_H

typedef enum {
    FILE_UNKNOWN,
    FILE_EMPTY,
    FILE_WORKSPACE,
    FILE_TEX_TABLE,
    FILE_PAGE,
    FILE_STATEMENTS,
    FILE_PNG,
    FILE_PDF,
    FILE_SVG,
    FILE_VTU,
    FILE_GNUPLOT,
    FILE_MESH,
    FILE_JSON,
    FILE_SCRIPT,
    FILE_CSV
} FileKind;

/* As in PNG, a transfer that takes the file for text spoils the signature. */
#define WORKSPACE_SIGNATURE "\211CBMW\r\n\032"

/* People write files with the same extensions, which must not be taken for cbm's. */
#define TEX_TABLE_SIGNATURE "% A table by cbm.\n"
#define PAGE_SIGNATURE "<!DOCTYPE html><!-- A diagram by cbm. -->"
#define STATEMENTS_SIGNATURE "# The statements that were entered in cbm.\n"

/* By the extension, in capitals or not. */
FileKind file_kind_by_name(const char *path);
/* Of a regular file: by how it begins, or by its name if that tells nothing. */
FileKind file_kind_on_disk(const char *path);
/* For messages: "a script". */
const char *file_kind_description(FileKind kind);
const char *file_kind_extension(FileKind kind);

#endif
