/* The words that a command takes in place of a value: shapes, elements, models and topics. */
#ifndef CBM_LANG_HELP_OPERAND_WORDS_H
#define CBM_LANG_HELP_OPERAND_WORDS_H

#include "lang/syntax/command.h"

void vocabulary_add_operands(Vocabulary *vocabulary, const Command *commands, OperandKind kind);
/* Appends them, with commas. */
void vocabulary_print_operands(Text *text, const Command *commands, OperandKind kind);
/* Returns false. */
bool error_suggest_operand(Error *error, const Command *commands, OperandKind kind);

#endif
