#include "lang/source/latex.h"

#include "base/memory.h"
#include "base/text.h"
#include "lang/source/symbols.h"
#include "symbolic/expr.h"

#include <string.h>

/* \div is left out: LaTeX means a quotient by it, and many authors the divergence. */
static char32_t symbol_named(const char *name)
{
    static const struct {
        const char *name;
        char32_t symbol;
    } symbols[] = {{"Delta", U'Δ'},       {"triangle", U'Δ'}, {"nabla", U'∇'}, {"partial", U'∂'},
                   {"cdot", '*'},         {"ast", '*'},       {"times", U'×'}, {"prime", U'′'},
                   {"le", U'≤'},          {"leq", U'≤'},      {"ge", U'≥'},    {"geq", U'≥'},
                   {"ne", U'≠'},          {"neq", U'≠'},      {"in", U'∈'},    {"ldots", U'…'},
                   {"dots", U'…'},        {"ell", 'l'},       {"quad", ' '},   {"qquad", ' '},
                   {"displaystyle", ' '}, {"infty", U'∞'},    {"\\", ';'}};
    static const char variant[] = "var", blanks[] = " ,;:!()[]";
    for (int i = 0; i < LENGTH(symbols); i++)
        if (strcmp(name, symbols[i].name) == 0)
            return symbols[i].symbol;
    if (*name && strchr(blanks, *name))
        return ' ';
    return symbol_of_letter(strncmp(name, variant, strlen(variant)) ? name
                                                                    : name + strlen(variant));
}

static LatexKind kind_named(const char *name)
{
    static const struct {
        const char *name;
        LatexKind kind;
    } kinds[] = {
        {"left", LATEX_SIZE},       {"right", LATEX_SIZE},      {"big", LATEX_SIZE},
        {"Big", LATEX_SIZE},        {"bigl", LATEX_SIZE},       {"bigr", LATEX_SIZE},
        {"Bigl", LATEX_SIZE},       {"Bigr", LATEX_SIZE},       {"bigg", LATEX_SIZE},
        {"biggl", LATEX_SIZE},      {"biggr", LATEX_SIZE},      {"arcsin", LATEX_FUNCTION},
        {"arccos", LATEX_FUNCTION}, {"arctan", LATEX_FUNCTION}, {"frac", LATEX_FRACTION},
        {"dfrac", LATEX_FRACTION},  {"tfrac", LATEX_FRACTION},  {"text", LATEX_FONT},
        {"textrm", LATEX_FONT},     {"mbox", LATEX_FONT},       {"mathrm", LATEX_FONT},
        {"mathit", LATEX_FONT},     {"mathbf", LATEX_FONT},     {"operatorname", LATEX_FONT}};
    for (int i = 0; i < LENGTH(kinds); i++)
        if (strcmp(name, kinds[i].name) == 0)
            return kinds[i].kind;
    return function_find(name) >= 0 ? LATEX_FUNCTION : LATEX_UNKNOWN;
}

/* A command's name is a run of letters, or else one character. */
LatexCommand latex_command(const char *text)
{
    const char *name = text + 1;
    size_t length = 0;
    while (length < LONGEST_LATEX_NAME && ascii_is_letter(name[length]))
        length++;
    if (length == 0 && *name)
        length = 1;
    LatexCommand command = {.end = name + length};
    memcpy(command.name, name, length);
    command.symbol = symbol_named(command.name);
    command.kind = command.symbol ? LATEX_SYMBOL : kind_named(command.name);
    return command;
}
