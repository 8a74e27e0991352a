#include "lang/source/symbols.h"

#include "base/memory.h"

#include <string.h>

typedef struct {
    char32_t character;
    const char *plain;
} Spelling;

static const char *spelling_in(const Spelling *table, char32_t character)
{
    while (table->character && table->character != character)
        table++;
    return table->plain;
}

/* The position of a character in a string; that of the string's end if it has none. */
static int position_in(const char32_t *string, char32_t character)
{
    int position = 0;
    while (string[position] && string[position] != character)
        position++;
    return position;
}

static bool is_among(const char32_t *string, char32_t character)
{
    return string[position_in(string, character)] != 0;
}

/* Unicode repeats each alphabet in bold, italic and other faces, and ASCII at full width. */
static char32_t without_face(char32_t character)
{
    static const char32_t latin[] = U"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    static const char32_t greek[] = U"ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂εθκφρπ";
    if (character >= 0x1D400 && character <= 0x1D6A3)
        return latin[(character - 0x1D400) % (LENGTH(latin) - 1)];
    if (character >= 0x1D6A8 && character <= 0x1D7C9)
        return greek[(character - 0x1D6A8) % (LENGTH(greek) - 1)];
    if (character >= 0x1D7CE && character <= 0x1D7FF)
        return '0' + (character - 0x1D7CE) % 10;
    return character >= 0xFF01 && character <= 0xFF5E ? character - 0xFF01 + '!' : character;
}

char32_t symbol_usual(char32_t character)
{
    static const struct {
        char32_t usual;
        const char32_t *others;
    } families[] = {{' ', U"\u00A0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008"
                          U"\u2009\u200A\u202F\u205F\u3000\u2062"},
                    {'-', U"−‐‑‒–—―﹣˗"},
                    {'*', U"·⋅∙•∗⁎"},
                    {'/', U"÷∕⁄"},
                    {'^', U"ˆ"},
                    {'\'', U"′ʹʼ´"},
                    {'e', U"ℯⅇ"},
                    {'h', U"ℎ"},
                    {'l', U"ℓ"},
                    {U'×', U"⨯✕"},
                    {U'″', U"ʺ"},
                    {U'≤', U"⩽≦"},
                    {U'≥', U"⩾≧"},
                    {U'Δ', U"∆△"},
                    {U'Ω', U"\u2126"},
                    {U'ε', U"ϵ"},
                    {U'θ', U"ϑ"},
                    {U'κ', U"ϰ"},
                    {U'μ', U"\u00B5"},
                    {U'ρ', U"ϱ"},
                    {U'σ', U"ς"},
                    {U'φ', U"ϕ"}};
    character = without_face(character);
    for (int i = 0; character >= 0x80 && i < LENGTH(families); i++)
        if (is_among(families[i].others, character))
            return families[i].usual;
    return character;
}

bool symbol_is_invisible(char32_t character)
{
    return is_among(U"\u00AD\u200B\u200C\u200D\u200E\u200F\u2060\u2061\uFE0E\uFE0F\uFEFF",
                    character) ||
           (character >= 0x202A && character <= 0x202E) ||
           (character >= 0x2066 && character <= 0x2069);
}

const char *symbol_sign(char32_t character)
{
    static const Spelling signs[] = {
        {U'×', "*"},  {U'≤', "<="}, {U'≥', ">="},  {U'≠', "!="},  {U'…', ".."}, {U'‘', "'"},
        {U'’', "'"},  {U'″', "''"}, {U'‴', "'''"}, {U'“', "''"},  {U'”', "''"}, {U'ﬀ', "ff"},
        {U'ﬁ', "fi"}, {U'ﬂ', "fl"}, {U'ﬃ', "ffi"}, {U'ﬄ', "ffl"}, {U'ﬅ', "st"}, {U'ﬆ', "st"},
        {0}};
    return spelling_in(signs, character);
}

const char *symbol_operator(char32_t character)
{
    static const Spelling operators[] = {{U'Δ', "lap"}, {U'∇', "grad"}, {U'∈', "in"}, {U'∧', "and"},
                                         {U'∨', "or"},  {U'¬', "not"},  {0}};
    return spelling_in(operators, character);
}

const char *symbol_fraction(char32_t character)
{
    static const Spelling fractions[] = {{U'½', "(1/2)"}, {U'⅓', "(1/3)"}, {U'⅔', "(2/3)"},
                                         {U'¼', "(1/4)"}, {U'¾', "(3/4)"}, {U'⅕', "(1/5)"},
                                         {U'⅙', "(1/6)"}, {U'⅛', "(1/8)"}, {0}};
    return spelling_in(fractions, character);
}

char symbol_superscript(char32_t character)
{
    static const char32_t raised[] = U"⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᐟᵃᵇᶜᵈᵉⁱᵏᵐⁿᵖʳˢᵗᵘᵛˣʸᶻ";
    static const char plain[] = "0123456789+-()/abcdeikmnprstuvxyz";
    return plain[position_in(raised, character)];
}

char symbol_subscript(char32_t character)
{
    static const char plain[] = "0123456789aehijklmnoprstuvxy";
    return plain[position_in(U"₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓᵧ", character)];
}
