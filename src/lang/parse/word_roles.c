#include "lang/parse/word_roles.h"

#include "base/memory.h"
#include "base/text.h"
#include "grammar/parser.h"
#include "lang/syntax/tree.h"
#include "mesh/shapes.h"

#include <string.h>

const Role openers[] = {
    {"if", TOKEN_IF}, {"while", TOKEN_WHILE}, {"for", TOKEN_FOR}, {"def", TOKEN_DEF}, {0}};
const Role infixes[] = {
    {"on", TOKEN_ON}, {"in", TOKEN_IN}, {"and", TOKEN_AND}, {"or", TOKEN_OR}, {0}};
static const Role prefixes[] = {
    {"lap", TOKEN_PREFIX}, {"grad", TOKEN_PREFIX}, {"div", TOKEN_PREFIX}, {"not", TOKEN_NOT}, {0}};

static int role_among(const Role *roles, const Token *token)
{
    for (; roles->word; roles++)
        if (place_reads(token->place, roles->word))
            return roles->kind;
    return TOKEN_NAME;
}

int token_nesting(const Token *token)
{
    const int kind = token->kind;
    return (kind == '(' || kind == '[' || kind == '{' || kind == TOKEN_ARGUMENTS) -
           (kind == ')' || kind == ']' || kind == '}');
}

static bool ends_operand(int kind)
{
    return kind == TOKEN_NUMBER || kind == TOKEN_STRING || kind == TOKEN_NAME || kind == ')' ||
           kind == ']' || kind == '\'' || kind == TOKEN_SUBSCRIPT;
}

static bool is_literal(int kind)
{
    return kind == TOKEN_NUMBER || kind == TOKEN_STRING || kind == TOKEN_OPEN_STRING;
}

/* A token that starts an operand and cannot continue one. */
static bool is_atom(const Token *token)
{
    return is_literal(token->kind) || token->kind == TOKEN_FRACTION ||
           (token->kind == TOKEN_NAME && role_among(infixes, token) == TOKEN_NAME);
}

/* A token that can do either. */
static bool is_sign_or_bracket(int kind)
{
    return kind == '-' || kind == '+' || kind == '(' || kind == '[';
}

static bool is_operator(int kind)
{
    static const int operators[] = {'+',         '-',         '*',           '/',
                                    '^',         '=',         '<',           '>',
                                    TOKEN_RANGE, TOKEN_EQUAL, TOKEN_UNEQUAL, TOKEN_AT_MOST,
                                    TOKEN_AND,   TOKEN_OR,    TOKEN_ON,      TOKEN_AT_LEAST,
                                    TOKEN_IN,    TOKEN_CROSS, TOKEN_STEP,    ','};
    for (int i = 0; i < LENGTH(operators); i++)
        if (kind == operators[i])
            return true;
    return false;
}

static bool ends_statement(int kind)
{
    return kind == TOKEN_NEWLINE || kind == TOKEN_SEPARATOR || kind == TOKEN_END || kind == '}';
}

static bool starts_statement(const Words *words)
{
    const int before = words->previous.kind;
    return before == TOKEN_SEPARATOR || before == '{' || before == TOKEN_ELSE;
}

/* The first '=' after this word in its statement, or else the token that ends the statement. */
static const Token *next_equals(const Token *word)
{
    const Token *token = word + 1;
    for (int depth = 0; token->kind != TOKEN_END && token->kind != '='; token++) {
        const bool continued = token->kind == TOKEN_NEWLINE && is_operator(token[-1].kind);
        if (token->kind == '{' || (depth <= 0 && !continued && ends_statement(token->kind)))
            break;
        depth += token_nesting(token);
    }
    return token;
}

static bool equates(Words *words, const Token *word)
{
    if (words->equals <= word)
        words->equals = next_equals(word);
    return words->equals->kind == '=';
}

/* The token after the bracket that closes this one. */
static const Token *past_brackets(const Token *token)
{
    for (int depth = token_nesting(token++); depth > 0 && token->kind != TOKEN_END; token++)
        depth += token_nesting(token);
    return token;
}

/* Is the whole statement `word(...)`? A procedure of that name then hides the command. */
static bool is_call(const Token *word)
{
    return word[1].kind == '(' && word[1].place.begin == word->place.end &&
           ends_statement(past_brackets(word + 1)->kind);
}

/* Is it like solve(level=7) or solve(level 7), which no expression is? */
static bool has_bracketed_options(const Command *command, const Token *word)
{
    if (word[1].kind != '(')
        return false;
    const Token *end = past_brackets(word + 1);
    if (!ends_statement(end->kind))
        return false;
    for (const Token *token = word + 2; token < end; token++)
        if (token->kind == '=' || (token->kind == TOKEN_NAME && is_literal(token[1].kind) &&
                                   command_option_at(command, token->place)))
            return true;
    return false;
}

/* Does the first word of a statement govern the rest, rather than begin an expression? */
static bool governs(Words *words, const Token *word)
{
    const int after = word[1].kind;
    if (is_sign_or_bracket(after))
        return !equates(words, word);
    return !is_operator(after) && after != '\'';
}

static const Token *skip_newlines(const Token *token)
{
    while (token->kind == TOKEN_NEWLINE)
        token++;
    return token;
}

static bool is_else(const Token *token)
{
    if (!place_reads(token->place, "else"))
        return false;
    const Token *after = skip_newlines(token + 1);
    return after->kind == '{' || place_reads(after->place, "if");
}

static int prefix_role(const Token *word)
{
    const int role = ascii_begins_with(place_start(word->place), PARTIAL_SIGN "_")
                         ? TOKEN_PREFIX
                         : role_among(prefixes, word);
    const bool negates = role == TOKEN_NOT && (word[1].kind == '(' || word[1].kind == '-');
    return negates || is_atom(word + 1) ? role : TOKEN_NAME;
}

static int opening_role(Words *words, const Token *word)
{
    const int opener = role_among(openers, word);
    if (opener != TOKEN_NAME)
        return governs(words, word) ? opener : TOKEN_NAME;
    const Command *command = command_at(words->commands, word->place);
    words->has_arguments = command && has_bracketed_options(command, word);
    if (words->has_arguments || (command && governs(words, word) && !is_call(word))) {
        words->command = command;
        return TOKEN_COMMAND;
    }
    const int role = prefix_role(word);
    return role == TOKEN_NAME && is_atom(word + 1) && !equates(words, word) ? TOKEN_UNKNOWN_COMMAND
                                                                            : role;
}

/* With a space before it, the bracket of xrange [0, 1] picks no item. */
static bool could_be_no_operand(const Option *option, const Token *word)
{
    const int after = word[1].kind;
    const bool is_apart = word[1].place.begin > word->place.end;
    if (option->kind == OPTION_FLAG)
        return after == ',' || after == ')' || ends_statement(after) || is_atom(word + 1) ||
               (is_apart && after == '[');
    return after == '=' || is_atom(word + 1) ||
           (is_apart && (after == '[' || after == '(' ||
                         (after == '-' && word[2].place.begin == word[1].place.end)));
}

/* As in plot evolution times 6. After an older flag, such a word begins an operand. */
static bool follows_new_flag(const Words *words, const Token *word)
{
    const Option *flag = words->previous.kind == TOKEN_OPTION
                             ? command_option_at(words->command, words->previous.place)
                             : NULL;
    const Option *option = command_option_at(words->command, word->place);
    return flag && flag->kind == OPTION_FLAG && flag->yields && option &&
           could_be_no_operand(option, word);
}

/* A misspelt option counts too if it can be nothing else, so that the error can name it. */
static bool is_option(Words *words, const Token *word)
{
    const Command *command = words->command;
    const int before = words->previous.kind, after = word[1].kind;
    const bool leads = before == TOKEN_COMMAND || before == TOKEN_ARGUMENTS || before == ',';
    if (!command || !command->options || words->brackets > (int)words->has_arguments)
        return false;
    if (!leads && !ends_operand(before))
        return follows_new_flag(words, word);
    if (is_literal(after) || (leads && command->most_operands == 0))
        return true;
    const Option *option = command_option_at(command, word->place);
    if (option && option->yields)
        return could_be_no_operand(option, word);
    return option && (after == '=' || after == ',' || governs(words, word));
}

/* In a domain, which may also end an equation: -lap u = 1 in (0, 1) x (0, 2). */
static bool is_cross(const Words *words, const Token *word)
{
    if (words->brackets > 0 || !place_reads(word->place, "x"))
        return false;
    if (words->command)
        return strcmp(words->command->name, "domain") == 0;
    return words->has_in && token_nesting(&words->previous) < 0 &&
           (word[1].kind == '(' || word[1].kind == '[');
}

/* As in u = 0 at x = 1. */
static bool is_at(const Words *words, const Token *word)
{
    return !words->command && words->brackets == 0 && place_reads(word->place, "at") &&
           word[1].kind == TOKEN_NAME && word[2].kind == '=';
}

/* As in 0..1 step 0.1. In 1..2 step(x), it is the function. */
static bool is_step(const Words *words, const Token *word)
{
    const bool is_apart = word[1].place.begin > word->place.end;
    return words->has_range &&
           (place_reads(word->place, "step") || place_reads(word->place, "by")) &&
           (is_atom(word + 1) || (is_apart && (word[1].kind == '-' || word[1].kind == '(')));
}

static int infix_role(const Words *words, const Token *word)
{
    if (is_step(words, word))
        return TOKEN_STEP;
    if (is_cross(words, word))
        return TOKEN_CROSS;
    return is_at(words, word) ? TOKEN_ON : role_among(infixes, word);
}

static int word_role(Words *words, const Token *word)
{
    if ((words->previous.kind == '}' || starts_statement(words)) && is_else(word))
        return TOKEN_ELSE;
    if (starts_statement(words))
        return opening_role(words, word);
    if (ends_operand(words->previous.kind)) {
        const int role = infix_role(words, word);
        if (role != TOKEN_NAME)
            return role;
    }
    return is_option(words, word) ? TOKEN_OPTION : prefix_role(word);
}

/* The bracket of solve(level=7), and the '=' of for p = 1..3. */
static int sign_role(const Words *words, const Token *sign)
{
    if (words->has_arguments && words->previous.kind == TOKEN_COMMAND)
        return TOKEN_ARGUMENTS;
    const bool follows_variable = sign - words->first == 2 && words->previous.kind == TOKEN_NAME &&
                                  role_among(openers, words->first) == TOKEN_FOR;
    return sign->kind == '=' && follows_variable ? TOKEN_IN : sign->kind;
}

/* Does the statement go on after a line end, where `resumed` is the next line's first token? */
static bool continues(const Words *words, const Token *resumed)
{
    const int before = words->previous.kind;
    return words->brackets > 0 || is_operator(before) || before == TOKEN_ELSE ||
           resumed->kind == '{' || (before == '}' && is_else(resumed));
}

/* A number never comes second: `2 3` is a slip, and `level 7` is an option. */
static bool is_juxtaposed(int before, int kind)
{
    if (kind == '(')
        return before == TOKEN_NUMBER;
    return (kind == TOKEN_NAME || kind == TOKEN_PREFIX || kind == TOKEN_FRACTION) &&
           ends_operand(before) && before != TOKEN_STRING;
}

static const char *operator_word(Place place)
{
    for (const Role *role = prefixes; role->word; role++)
        if (role->kind == TOKEN_PREFIX && place_reads(place, role->word))
            return role->word;
    return NULL;
}

static const char *part_word(Place place)
{
    static const char *const others[] = {"boundary", "inner", "outer"};
    for (int side = 0; side < 2 * MAX_DIMENSION; side++)
        if (place_reads(place, box_side_name(side)))
            return box_side_name(side);
    for (int i = 0; i < LENGTH(others); i++)
        if (place_reads(place, others[i]))
            return others[i];
    return NULL;
}

static bool has_name_like_subscript(const Token *tokens)
{
    for (const Token *token = tokens; token->kind != TOKEN_END; token++)
        if (token->kind == TOKEN_NAME && *place_start(token->place) == '_' &&
            (token == tokens || token[-1].kind != ')'))
            return true;
    return false;
}

Words words_start(const Command *commands, const Token *tokens)
{
    return (Words){.commands = commands,
                   .next = tokens,
                   .equals = tokens,
                   .first = tokens,
                   .reads_subscripts = !has_name_like_subscript(tokens),
                   .previous = {.kind = TOKEN_SEPARATOR, .place = tokens->place}};
}

/* Is it the lap of lap^2 u? */
static bool is_squared_laplacian(const Token *word)
{
    return place_reads(word->place, "lap") && word[1].kind == '^' &&
           place_reads(word[2].place, "2") && (is_atom(word + 3) || word[3].kind == '(');
}

/* The derivative that a subscript right after a bracket stands for, or NULL. */
static const char *subscript_word(const Token *before, const Token *word)
{
    static const char *const derivatives[] = {"dx", "dxx", "dy", "dyy", "dxy",
                                              "dz", "dzz", "dr", "drr", "dt"};
    Place axes = word->place;
    if (before->kind != ')' || word->kind != TOKEN_NAME || axes.begin != before->place.end ||
        *place_start(axes) != '_')
        return NULL;
    axes.begin++;
    for (int i = 0; i < LENGTH(derivatives); i++)
        if (place_reads(axes, derivatives[i] + 1))
            return derivatives[i];
    return NULL;
}

Token words_next(Words *words)
{
    const Token *resumed = skip_newlines(words->next);
    if (resumed != words->next && !continues(words, resumed)) {
        words->previous = (Token){.kind = TOKEN_SEPARATOR, .place = words->next->place};
        words->next = resumed;
        return words->previous;
    }
    if (starts_statement(words)) {
        words->first = resumed;
        words->command = NULL;
        words->has_arguments = false;
        words->has_in = words->has_range = false;
        words->capital_parts = false;
    }
    Token token = *resumed;
    const bool is_squared = token.kind == TOKEN_NAME && is_squared_laplacian(resumed);
    const char *derivative =
        words->reads_subscripts ? subscript_word(&words->previous, resumed) : NULL;
    if (derivative) {
        token = (Token){.kind = TOKEN_SUBSCRIPT, .place = token.place, .word = derivative};
    } else if (is_squared || words->repeats_prefix) { /* the exponent is the second lap */
        token = (Token){.kind = TOKEN_PREFIX, .place = token.place, .word = "lap"};
    } else if (token.kind == TOKEN_NAME) {
        token.kind = word_role(words, resumed);
        token.word = words->capital_parts ? part_word(token.place) : operator_word(token.place);
    } else {
        token.kind = sign_role(words, resumed);
    }
    if (token.kind == TOKEN_IN && words->brackets == 0)
        words->has_in = role_among(openers, words->first) == TOKEN_NAME;
    words->has_range = token.kind == TOKEN_RANGE ||
                       (words->has_range && token.kind != TOKEN_STEP && token.kind != ',');
    if (token.kind == TOKEN_ON)
        words->capital_parts = *place_start(token.place) == 'O';
    if (is_juxtaposed(words->previous.kind, token.kind))
        token.kind = TOKEN_JUXTAPOSED;
    if (token.kind != '{' && token.kind != '}')
        words->brackets += token_nesting(&token);
    words->next = resumed + (token.kind != TOKEN_JUXTAPOSED && token.kind != TOKEN_END);
    words->repeats_prefix = is_squared && token.kind == TOKEN_PREFIX;
    words->next += words->repeats_prefix;
    words->previous = token;
    return token;
}
