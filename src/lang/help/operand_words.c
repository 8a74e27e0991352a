#include "lang/help/operand_words.h"

#include "lang/eval/shape.h"
#include "lang/help/topics.h"
#include "lang/source/library.h"

#include <string.h>

void vocabulary_add_operands(Vocabulary *vocabulary, const Command *commands, OperandKind kind)
{
    switch (kind) {
    case OPERAND_VALUE:
        break;
    case OPERAND_SHAPE:
        vocabulary_add_shapes(vocabulary);
        break;
    case OPERAND_ELEMENT:
        for (int degree = 0; degree < MAX_ELEMENT_DEGREE; degree++)
            vocabulary_add(vocabulary, (const char *[]){"P1", "P2", "P3", "P4", "P5", "P6", "P7",
                                                        "P8"}[degree]);
        break;
    case OPERAND_LIBRARY:
        for (const LibraryFile *file = library_files; file->name; file++)
            if (!strchr(file->name, '/'))
                vocabulary_add(vocabulary, file->name);
        break;
    case OPERAND_TOPIC:
        vocabulary_add_commands(vocabulary, commands);
        for (const Topic *topic = topics; topic->name; topic++)
            vocabulary_add(vocabulary, topic->name);
        vocabulary_add_operands(vocabulary, commands, OPERAND_LIBRARY);
        break;
    }
}

void vocabulary_print_operands(Text *text, const Command *commands, OperandKind kind)
{
    Vocabulary vocabulary = {0};
    vocabulary_add_operands(&vocabulary, commands, kind);
    for (int i = 0; i < vocabulary.count; i++)
        text_printf(text, "%s%s", i ? ", " : "", vocabulary.words[i]);
    vocabulary_free(&vocabulary);
}

bool error_suggest_operand(Error *error, const Command *commands, OperandKind kind)
{
    Vocabulary vocabulary = {0};
    vocabulary_add_operands(&vocabulary, commands, kind);
    return error_suggest(error, &vocabulary);
}
