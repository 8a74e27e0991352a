#include "lang/source/notation.h"

#include "lang/source/notation_reader.h"
#include "lang/source/symbols.h"

/* A character, or several that belong together. */
static void read_piece(Reader *reader)
{
    const char *start = reader->at;
    const char32_t typed = notation_take(&reader->at),
                   usual = typed < 0x80 ? typed : symbol_usual(typed);
    if (notation_read_double_quoted(reader, usual, typed == '"') ||
        notation_read_single_quoted(reader, typed))
        return;
    if (usual >= 0x80) {
        if (!notation_read_symbol(reader, usual))
            reader_write_bytes(reader, start, (size_t)(reader->at - start));
    } else if (!notation_read_latex(reader, (char)usual)) {
        reader_write_ascii(reader, (char)usual);
    }
}

static Reader reader_start(const char *typed, int length)
{
    return (Reader){.at = typed, .end = typed + length, .unquoted = typed};
}

Text notation_plain(const char *typed, int length)
{
    Reader reader = reader_start(typed, length);
    while (reader.at < reader.end)
        read_piece(&reader);
    return reader.plain;
}

Extent notation_origin(const char *typed, int length, Extent plain)
{
    Reader reader = reader_start(typed, length);
    Extent origin = {0};
    while (reader.at < reader.end &&
           (reader.plain.length <= plain.begin || reader.plain.length < plain.end)) {
        read_piece(&reader);
        origin.end = (int)(reader.at - typed);
        if (reader.plain.length <= plain.begin)
            origin.begin = origin.end;
    }
    text_free(&reader.plain);
    return plain.end > plain.begin ? origin : (Extent){origin.begin, origin.begin};
}
