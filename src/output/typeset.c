#include "output/typeset.h"

#include "base/memory.h"
#include "output/greek.h"

#include <stdio.h>
#include <string.h>

enum { MARKUP_COUNT = MARKUP_HTML + 1, LONGEST_NAME = 16, DEEPEST = 3 };

typedef struct {
    const char *open[MARKUP_COUNT], *close[MARKUP_COUNT];
} Face;

static const Face ITALIC = {{"{/:Italic ", "", "<i>"}, {"}", "", "</i>"}},
                  UPRIGHT = {{"", "\\mathrm{", ""}, {"", "}", ""}},
                  RAISED = {{"^{", "{}^{", "<sup>"}, {"}", "}", "</sup>"}},
                  LOWERED = {{"_{", "{}_{", "<sub>"}, {"}", "}", "</sub>"}};

/* A character with no row is left out. */
static const struct {
    char typed;
    const char *set[MARKUP_COUNT];
} signs[] = {
    {'-', {"−", "-", "−"}},    {'*', {"·", "\\cdot ", "·"}},  {'\'', {"′", "{}'", "′"}},
    {'<', {"<", "<", "&lt;"}}, {'>', {">", ">", "&gt;"}},     {'"', {"″", "{}''", "&quot;"}},
    {'_', {" ", "\\_", "_"}},  {'^', {"ˆ", "\\wedge ", "^"}}, {'\n', {" ", " ", " "}}};
static const char PLAIN[] = "0123456789 .,+/=()[]!";

static void append_tex_letter(Text *text, const char *name)
{
    text_printf(text, "\\%s ",
                strcmp(name, "epsilon") == 0 ? "varepsilon"
                : strcmp(name, "inf") == 0   ? "infty"
                                             : name);
}

/* Appends nothing and returns false unless it is the name of a Greek letter. */
static bool append_greek(Text *text, const char *word, int length, Markup markup)
{
    char typed[LONGEST_NAME] = "";
    if (length < LONGEST_NAME)
        memcpy(typed, word, (size_t)length);
    const char *name = strcmp(typed, "eps") == 0 ? "epsilon" : typed;
    const char32_t letter = strcmp(name, "Delta") == 0 ? U'Δ' : symbol_of_letter(name);
    if (!letter)
        return false;
    if (markup == MARKUP_TEX)
        append_tex_letter(text, name);
    else if (letter == U'∞')
        text_append(text, "∞");
    else /* two bytes of UTF-8 */
        text_printf(text, "%s%c%c%s", name[0] >= 'a' ? ITALIC.open[markup] : "",
                    (int)(0xC0 | letter >> 6), (int)(0x80 | (letter & 0x3F)),
                    name[0] >= 'a' ? ITALIC.close[markup] : "");
    return true;
}

static const char *end_of_letters(const char *at, const char *end)
{
    while (at < end && ascii_is_letter(*at))
        at++;
    return at;
}

/* Of the number, name or bracket that begins here, with its sign. */
static const char *end_of_operand(const char *at, const char *end)
{
    at += at < end && *at == '-';
    if (at < end && (*at == '(' || *at == '[')) {
        for (int depth = 0; at < end;) {
            depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
            at++;
            if (depth == 0)
                break;
        }
        return at;
    }
    const char *const first = at;
    while (at < end &&
           (ascii_is_digit(*at) || *at == '.' || (ascii_is_letter(*at) && ascii_is_letter(*first))))
        at++;
    return at;
}

static void append_formula(Text *text, const char *at, const char *end, Markup markup, int depth);

/* Without its own brackets. */
static const char *append_script(Text *text, const Face *face, const char *at, const char *end,
                                 Markup markup, int depth)
{
    const char *stop = end_of_operand(at, end);
    const int brackets = stop - at >= 2 && (*at == '(' || *at == '[');
    text_append(text, face->open[markup]);
    append_formula(text, at + brackets, stop - brackets, markup, depth + 1);
    text_append(text, face->close[markup]);
    return stop;
}

/* With its subscript, as in d1, u_x and u[2]. */
static const char *append_name(Text *text, const char *at, const char *end, Markup markup,
                               int depth)
{
    const char *stop = end_of_letters(at, end);
    const int length = (int)(stop - at);
    const bool is_greek = append_greek(text, at, length, markup);
    const Face *face = length == 1 || depth > 0 ? &ITALIC : &UPRIGHT;
    if (!is_greek)
        text_printf(text, "%s%.*s%s", face->open[markup], length, at, face->close[markup]);
    if (stop + 1 < end && *stop == '_' && depth < DEEPEST)
        return append_script(text, &LOWERED, stop + 1, end, markup, depth);
    const bool is_indexed = stop < end && (ascii_is_digit(*stop) || *stop == '[');
    return is_indexed && (is_greek || length == 1) && depth < DEEPEST
               ? append_script(text, &LOWERED, stop, end, markup, depth)
               : stop;
}

static void append_sign(Text *text, char sign, Markup markup)
{
    if (strchr(PLAIN, sign) || (sign & 0x80 && markup != MARKUP_TEX))
        text_append_bytes(text, &sign, 1);
    for (int i = 0; i < LENGTH(signs); i++)
        if (signs[i].typed == sign)
            text_append(text, signs[i].set[markup]);
}

/* The e of 1e-3 is no name. */
static const char *append_number(Text *text, const char *at, const char *end, Markup markup)
{
    const char *stop = end_of_operand(at, end);
    const char *exponent =
        stop + 1 < end && *stop == 'e' ? stop + 1 + (stop[1] == '+' || stop[1] == '-') : end;
    text_append_bytes(text, at, (size_t)(stop - at));
    if (exponent >= end || !ascii_is_digit(*exponent))
        return stop;
    text_printf(text, "%s10%s", markup == MARKUP_TEX ? "\\times " : "×", RAISED.open[markup]);
    if (stop[1] == '-')
        append_sign(text, '-', markup);
    for (stop = end_of_operand(exponent, end); exponent + 1 < stop && *exponent == '0';)
        exponent++;
    text_printf(text, "%.*s%s", (int)(stop - exponent), exponent, RAISED.close[markup]);
    return stop;
}

static void append_formula(Text *text, const char *at, const char *end, Markup markup, int depth)
{
    for (const char *const first = at; at < end;)
        if (ascii_is_letter(*at)) {
            at = append_name(text, at, end, markup, depth);
        } else if (ascii_is_digit(*at)) {
            at = append_number(text, at, end, markup);
        } else if (*at == '^' && depth < DEEPEST) {
            at = append_script(text, &RAISED, at + 1, end, markup, depth);
        } else {
            const bool parts_words = markup == MARKUP_TEX && *at == ' ' && at > first &&
                                     (ascii_is_letter(at[-1]) || at[-1] == ')') &&
                                     ascii_is_letter(at[1]);
            text_append(text, parts_words ? "\\," : "");
            append_sign(text, *at++, markup);
        }
}

void typeset_formula(Text *text, const char *formula, Markup markup)
{
    append_formula(text, formula, formula + strlen(formula), markup, 0);
}

/* What pdflatex cannot read, beside the letters of names. */
static const char *const symbols[][2] = {
    {"Δ", "\\Delta"},    {"ϕ", "\\phi"},   {"ϵ", "\\epsilon"}, {"ϑ", "\\vartheta"},
    {"ς", "\\varsigma"}, {"≤", "\\le"},    {"≥", "\\ge"},      {"≠", "\\ne"},
    {"≈", "\\approx"},   {"∞", "\\infty"}, {"−", "-"},         {"∂", "\\partial"},
    {"∇", "\\nabla"},    {"∫", "\\int"},   {"√", "\\surd"},    {"′", "{}'"}};

/* Braces keep a bracket or a star from becoming part of the command that ends the row before. */
void typeset_tex_words(Text *text, const char *words)
{
    static const char special[] = "\\^~<>|";
    static const char *const commands[] = {"textbackslash", "textasciicircum", "textasciitilde",
                                           "textless",      "textgreater",     "textbar"};
    for (const unsigned char *at = (const unsigned char *)words; *at; at++) {
        const char *letter = (*at & 0xE0) == 0xC0 && at[1]
                                 ? symbol_letter((*at & 0x1FU) << 6 | (at[1] & 0x3FU))
                                 : NULL;
        int k = 0;
        while (k < LENGTH(symbols) && !ascii_begins_with((const char *)at, symbols[k][0]))
            k++;
        if (k < LENGTH(symbols)) {
            text_printf(text, "$%s$", symbols[k][1]);
            at += strlen(symbols[k][0]) - 1;
        } else if (letter) {
            text_append(text, "$");
            append_tex_letter(text, letter);
            text_append(text, "$");
            at++;
        } else if (strchr(special, *at)) {
            text_printf(text, "\\%s{}", commands[strchr(special, *at) - special]);
        } else if (strchr("[*`", *at) || (*at == '-' && at[1] == '-')) {
            text_printf(text, "{%c}", *at);
        } else {
            text_printf(text, "%s%c", strchr("{}$&#_%", *at) ? "\\" : "",
                        *at < ' ' || *at == 0x7F ? ' ' : *at);
        }
    }
}
