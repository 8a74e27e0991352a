/* Cuts a source into tokens. Every word is a NAME here; word_roles.c tells their roles apart. */
%option reentrant noyywrap nounput noinput nodefault never-interactive 8bit warn
%option extra-type="Scan *"
%option noyyalloc noyyrealloc noyyfree

%top{
#include "base/memory.h"
#include "grammar/parser.h"
#include "lang/syntax/tokens.h"

typedef struct {
    int begin, end; /* of the last match */
} Scan;
}

%{
/* Flex would exit, on faults that cannot arise with these options. */
#define YY_FATAL_ERROR(message) abort()
#define YY_DECL static int scan_token(yyscan_t yyscanner)
#define YY_USER_ACTION                                                                             \
    yyextra->begin = yyextra->end;                                                                 \
    yyextra->end += yyleng;
%}

DIGITS   [0-9]+
EXPONENT [eE][-+]?{DIGITS}
NAME     [A-Za-z_][A-Za-z_0-9]*
MODULE   np|numpy|math|sp|sympy|scipy|jnp|torch
PARTIAL  \xE2\x88\x82
TEXT     ([^"\\\n]|\\.)*

%%

[ \t\f]+ |
"#".*                  { }
\n                     { return TOKEN_NEWLINE; }
";"                    { return TOKEN_SEPARATOR; }

{DIGITS}/".."          { return TOKEN_NUMBER; }
{DIGITS}("."[0-9]*)?{EXPONENT}? |
"."{DIGITS}{EXPONENT}? { return TOKEN_NUMBER; }
{NAME} |
{MODULE}"."{NAME} |
{PARTIAL}[A-Za-z_0-9]* { return TOKEN_NAME; }
"\\frac"               { return TOKEN_FRACTION; }
\"{TEXT}\"             { return TOKEN_STRING; }
\"{TEXT}               { return TOKEN_OPEN_STRING; }

"**"                   { return '^'; }
"."[*/^]               { return yytext[1]; }
"&&"                   { return TOKEN_AND; }
"||"                   { return TOKEN_OR; }
".."                   { return TOKEN_RANGE; }
"=="                   { return TOKEN_EQUAL; }
"!=" |
"~="                   { return TOKEN_UNEQUAL; }
"<="                   { return TOKEN_AT_MOST; }
">="                   { return TOKEN_AT_LEAST; }
[-+*/^'=<>,()\[\]{}]   { return yytext[0]; }

"\\"[A-Za-z]+ |
[\xC2-\xF4][\x80-\xBF]{1,3} |
.                      { return TOKEN_STRAY; }

%%

void *yyalloc(yy_size_t size, yyscan_t scanner)
{
    (void)scanner;
    return memory_allocate(size, 1);
}

void *yyrealloc(void *block, yy_size_t size, yyscan_t scanner)
{
    (void)scanner;
    return realloc(block, size);
}

void yyfree(void *block, yyscan_t scanner)
{
    (void)scanner;
    free(block);
}

Token *tokens_scan(const Source *source)
{
    Scan scan = {0};
    yyscan_t scanner = NULL;
    yylex_init_extra(&scan, &scanner);
    yy_scan_bytes(source->text, source->length, scanner);
    Token *tokens = NULL;
    int count = 0, capacity = 0;
    for (int kind = scan_token(scanner); kind != TOKEN_END; kind = scan_token(scanner)) {
        GROW(Token, tokens, count, capacity);
        tokens[count++] = (Token){.kind = kind, .place = {source, scan.begin, scan.end}};
    }
    GROW(Token, tokens, count, capacity);
    tokens[count] = (Token){.kind = TOKEN_END, .place = {source, source->length, source->length}};
    yylex_destroy(scanner);
    return tokens;
}
