/* The grammar. It builds a tree and runs nothing. lang/parse/parse.c pushes the tokens, after
 * word_roles.c has settled which words are commands, options and operators. */
%require "3.6"
%expect 0
%define api.pure full
%define api.push-pull push
%define api.token.prefix {TOKEN_}
%define api.value.type {Node *}
%define api.location.type {Place}
%define parse.lac full
%define parse.error custom
%locations
%parse-param {Builder *builder}

%code requires {
#include "lang/syntax/tree.h"
}

%code provides {
/* Sets allows[kind] for each kind of token that could be pushed next. */
void grammar_find_allowed(yypstate *parser, bool *allows, int kind_count);
}

%code {
#include "base/limits.h"
#include "base/memory.h"
#include "lang/syntax/dialects.h"

#define YYLLOC_DEFAULT(whole, parts, count)                                                        \
    ((whole) = (count) ? place_union(YYRHSLOC(parts, 1), YYRHSLOC(parts, count))                   \
                       : YYRHSLOC(parts, 0))
#define NODE(kind, place, left, right) node_create(builder, NODE_##kind, place, left, right)
#define ITEMS(kind, place, first) node_append(builder, NODE(kind, place, NULL, NULL), first, place)
#define RECAST(node, kind, place, left) node_recast(builder, node, NODE_##kind, place, left)
#define QUOTIENT(place, left, right) dialect_quotient(builder, NODE(DIVIDE, place, left, right))

static void yyerror(const Place *place, Builder *builder, const char *message);

/* Each is compared with all before it, so the chain of them is limited like any other. */
static Node *add_argument(Builder *builder, Node *names, const Node *name)
{
    if (names->count == MAX_EXPR_DEPTH)
        builder_refuse_depth(builder, name->place);
    return node_append_distinct(builder, names, name);
}
}

%token END 0
%token NUMBER STRING NAME SEPARATOR RANGE EQUAL UNEQUAL AT_MOST AT_LEAST FRACTION
/* Words in a role. */
%token COMMAND OPTION PREFIX IF ELSE WHILE FOR DEF ON IN AND OR NOT CROSS STEP
/* Stands between the factors of a product without a star. */
%token JUXTAPOSED
/* The _x of (k*u_x)_x. */
%token SUBSCRIPT
/* The bracket of a command that is written as a call, with options: solve(level=7). */
%token ARGUMENTS
/* No rule takes these. */
%token NEWLINE OPEN_STRING STRAY UNKNOWN_COMMAND

%left OR
%left AND
%precedence NOT
%left '<' '>' AT_MOST AT_LEAST EQUAL UNEQUAL
%nonassoc IN
%nonassoc RANGE
%precedence STEP
%left CROSS
%left '+' '-'
%left '*' '/' JUXTAPOSED
%precedence PREFIX
%right '^'
%precedence '\'' SUBSCRIPT '(' '['

%%

script
    : statements                        { builder->tree = $1; }
    ;

statements
    : statement                         { $$ = ITEMS(BLOCK, @$, $1); }
    | statements SEPARATOR statement    { $$ = node_append(builder, $1, $3, @$); }
    ;

block
    : '{' statements '}'                { $$ = $2; }
    ;

statement
    : %empty                            { $$ = NULL; }
    | expr
    | equality
    | equality ON parts                 { $$ = RECAST($1, EQUALITY, @$, $3); }
    | command                           { $$ = $1; builder->check_command(builder, $1); }
    | conditional
    | WHILE expr block                  { $$ = NODE(WHILE, @$, $2, $3); }
    | FOR NAME IN expr block            { $$ = node_named(NODE(FOR, @$, $4, $5), $2); }
    | DEF NAME arguments '=' expr       { $$ = node_named(RECAST($3, FORMULA, @$, $5), $2); }
    | DEF NAME arguments block          { $$ = node_named(RECAST($3, PROCEDURE, @$, $4), $2); }
    ;

conditional
    : IF expr block                     { $$ = node_append(builder, NODE(IF, @$, $2, $3), NULL, @$); }
    | IF expr block ELSE alternative    { $$ = node_append(builder, NODE(IF, @$, $2, $3), $5, @$); }
    ;

alternative
    : block
    | conditional
    ;

arguments
    : %empty                            { $$ = ITEMS(LIST, @$, NULL); }
    | '(' ')'                           { $$ = ITEMS(LIST, @$, NULL); }
    | '(' names ')'                     { $$ = $2; }
    ;

names
    : NAME                              { $$ = ITEMS(LIST, @$, $1); }
    | names ',' NAME                    { $$ = add_argument(builder, $1, $3); }
    ;

equality
    : expr '=' expr                     { $$ = node_append(builder, ITEMS(EQUALITY, @$, $1), $3, @$); }
    | equality '=' expr                 { $$ = node_append(builder, $1, $3, @$); }
    ;

parts
    : part                              { $$ = ITEMS(LIST, @$, $1); }
    | parts ',' part                    { $$ = node_append(builder, $1, $3, @$); }
    | parts AND part                    { $$ = node_append(builder, $1, $3, @$); }
    | parts OR part                     { $$ = node_append(builder, $1, $3, @$); }
    ;

part
    : NAME
    | STRING
    | NAME '=' expr %prec NOT           { $$ = NODE(BINDING, @$, $1, $3); }
    | NAME EQUAL expr %prec NOT         { $$ = NODE(BINDING, @$, $1, $3); }
    ;

command
    : COMMAND                           { $$ = node_named(ITEMS(COMMAND, @$, NULL), $1); }
    | COMMAND clauses                   { $$ = node_named(RECAST($2, COMMAND, @$, NULL), $1); }
    | COMMAND ARGUMENTS clauses ')'     { $$ = node_named(RECAST($3, COMMAND, @$, NULL), $1); }
    ;

clauses
    : clause                            { $$ = ITEMS(LIST, @$, $1); }
    | clauses ',' clause                { $$ = node_append(builder, $1, $3, @$); }
    | clauses option                    { $$ = node_append(builder, $1, $2, @$); }
    ;

clause
    : expr
    | option
    | NAME '=' expr                     { $$ = NODE(BINDING, @$, $1, $3); }
    ;

option
    : OPTION                            { $$ = node_named(NODE(OPTION, @$, NULL, NULL), $1); }
    | OPTION expr                       { $$ = node_named(NODE(OPTION, @$, $2, NULL), $1); }
    | OPTION '=' expr                   { $$ = node_named(NODE(OPTION, @$, $3, NULL), $1); }
    ;

expr
    : NUMBER
    | STRING
    | NAME
    | '(' expr ')'                      { $$ = NODE(GROUP, @$, $2, NULL); }
    | '(' several ')'                   { $$ = RECAST($2, LIST, @$, NULL); }
    | '[' items ']'                     { $$ = RECAST($2, LIST, @$, NULL); }
    | FRACTION '(' expr ')' '(' expr ')'
                                        { $$ = NODE(GROUP, @$, QUOTIENT(@$, $3, $6), NULL); }
    | expr '(' items ')'                { $$ = dialect_call(builder, RECAST($3, APPLY, @$, $1)); }
    | expr '(' expr ON parts ')'        { $$ = dialect_integral(builder, @$, $1, $3, $5); }
    | PREFIX expr                       { $$ = RECAST(ITEMS(LIST, @2, $2), APPLY, @$, $1); }
    | expr '[' expr ']'                 { $$ = dialect_index(builder, NODE(INDEX, @$, $1, $3)); }
    | expr '[' several ']'              { $$ = dialect_index(builder, NODE(INDEX, @$, $1, $3)); }
    | expr '\''                         { $$ = NODE(PRIME, @$, $1, NULL); }
    | expr SUBSCRIPT                    { $$ = RECAST(ITEMS(LIST, @1, $1), APPLY, @$, $2); }
    | expr '^' expr                     { $$ = dialect_power(builder, NODE(POWER, @$, $1, $3), @2); }
    | '-' expr %prec PREFIX             { $$ = NODE(NEGATE, @$, $2, NULL); }
    | '+' expr %prec PREFIX             { $$ = $2; }
    | expr '*' expr                     { $$ = NODE(MULTIPLY, @$, $1, $3); }
    | expr JUXTAPOSED expr              { $$ = node_juxtapose(builder, @$, $1, $3); }
    | expr '/' expr                     { $$ = QUOTIENT(@$, $1, $3); }
    | expr '+' expr                     { $$ = NODE(ADD, @$, $1, $3); }
    | expr '-' expr                     { $$ = NODE(SUBTRACT, @$, $1, $3); }
    | expr CROSS expr                   { $$ = NODE(CROSS, @$, $1, $3); }
    | expr RANGE expr                   { $$ = NODE(RANGE, @$, $1, $3); }
    | expr RANGE expr STEP expr         { $$ = node_append(builder, NODE(RANGE, @$, $1, $3), $5, @$); }
    | expr IN expr                      { $$ = NODE(IN, @$, $1, $3); }
    | expr '<' expr                     { $$ = NODE(LESS, @$, $1, $3); }
    | expr '>' expr                     { $$ = NODE(GREATER, @$, $1, $3); }
    | expr AT_MOST expr                 { $$ = NODE(AT_MOST, @$, $1, $3); }
    | expr AT_LEAST expr                { $$ = NODE(AT_LEAST, @$, $1, $3); }
    | expr EQUAL expr                   { $$ = NODE(EQUAL, @$, $1, $3); }
    | expr UNEQUAL expr                 { $$ = NODE(UNEQUAL, @$, $1, $3); }
    | NOT expr                          { $$ = NODE(NOT, @$, $2, NULL); }
    | expr AND expr                     { $$ = NODE(AND, @$, $1, $3); }
    | expr OR expr                      { $$ = NODE(OR, @$, $1, $3); }
    ;

items
    : %empty                            { $$ = ITEMS(LIST, @$, NULL); }
    | expr                              { $$ = ITEMS(LIST, @$, $1); }
    | several
    ;

several
    : expr ',' expr                     { $$ = node_append(builder, ITEMS(LIST, @$, $1), $3, @$); }
    | several ',' expr                  { $$ = node_append(builder, $1, $3, @$); }
    ;

%%

/* Of all that could have come next, names what a reader would miss most. */
static int yyreport_syntax_error(const yypcontext_t *context, Builder *builder)
{
    static const struct {
        yytoken_kind_t token;
        const char *words;
    } telling[] = {{TOKEN_SEPARATOR, "the end of the statement"},
                   {TOKEN_NUMBER, "a value"},
                   {TOKEN_NAME, "a name"},
                   {')', "')'"},
                   {']', "']'"},
                   {'=', "'=' or '{'"},
                   {'{', "'{'"},
                   {TOKEN_IN, "'in'"},
                   {'(', "a bracket or a brace"}};
    yysymbol_kind_t expected[YYNTOKENS];
    const int count = yypcontext_expected_tokens(context, expected, YYNTOKENS);
    for (int t = LENGTH(telling) - 1; t >= 0; t--)
        for (int e = 0; e < count; e++)
            if (expected[e] == YYTRANSLATE(telling[t].token))
                builder->wanted = telling[t].words;
    return 0;
}

void grammar_find_allowed(yypstate *parser, bool *allows, int kind_count)
{
    yysymbol_kind_t expected[YYNTOKENS];
    const int count = yypstate_expected_tokens(parser, expected, YYNTOKENS);
    for (int kind = 0; kind < kind_count; kind++)
        for (int e = 0; e < count; e++)
            allows[kind] = allows[kind] || expected[e] == YYTRANSLATE(kind);
}

/* Bison calls this only when its stack is full. */
static void yyerror(const Place *place, Builder *builder, const char *message)
{
    (void)message;
    builder_refuse_depth(builder, *place);
}
