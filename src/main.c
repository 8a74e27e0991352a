/* The command line. */
#include "base/batch.h"
#include "base/launcher.h"
#include "base/memory.h"
#include "base/ranks.h"
#include "lang/commands/table.h"
#include "lang/run/diagnostic.h"
#include "lang/run/run.h"
#include "lang/workspace/undo.h"
#include "linalg/libraries.h"
#include "repl/interrupt.h"
#include "repl/prompt.h"
#include "repl/terminal.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { EXIT_USAGE = 2, EXIT_INTERRUPTED = 130 };
enum { MAX_THREADS = 1024 };
/* What getopt_long returns for a file, and for the options that have no letter. */
enum { ARGUMENT_FILE = 1, ARGUMENT_THREADS = 256, ARGUMENT_VERSION, ARGUMENT_ECHO };

static const char usage[] =
    "usage: cbm [OPTION]... [FILE.cbm | -e STATEMENTS]...\n"
    "Find the many solutions of a nonlinear elliptic equation, with no initial guess.\n"
    "\n"
    "Files and statements run in the order given, in one workspace. With neither,\n"
    "cbm opens its prompt, or runs what is piped in. The file - is standard input.\n"
    "\n"
    "  -e STATEMENTS     run these statements\n"
    "  -i                stay at the prompt afterwards\n"
    "      --echo        show each statement, and its comments, before its output\n"
    "  -q, --quiet       print only what is asked for, and warnings\n"
    "      --threads N   use N threads; by default, one for each core\n"
    "  -h, --help        print this and exit\n"
    "      --version     print the version and exit\n"
    "\n"
    "Exit status: 0; 1 for an error in a script; 2 for wrong usage; 130 after Ctrl-C.\n";

typedef struct {
    bool is_file;
    const char *text;     /* a path, or statements */
    const Source *source; /* once it is loaded; or NULL, and then: */
    Error failure;
} Script;

typedef struct {
    Script *scripts;
    int script_count;
    bool interactive;
    int threads; /* 0 for the default */
    Console console;
    const char *answer; /* to --help or --version */
} Invocation;

/* The terminal belongs to the process, so this does too. */
static Terminal terminal;

static void complain(const char *lines)
{
    const Sink sink = terminal_sink(&terminal);
    sink.write(sink.context, CHANNEL_ERROR, lines);
}

static void run_out_of_memory(void)
{
    complain("cbm: error: out of memory\n");
    _Exit(EXIT_FAILURE);
}

static bool read_threads(Invocation *invocation, const char *text)
{
    char *end = NULL;
    const long count = strtol(text, &end, 10);
    if (*end || count < 1 || count > MAX_THREADS) {
        (void)fprintf(stderr, "cbm: --threads needs a whole number from 1 to %d, not '%s'\n",
                      MAX_THREADS, text);
        return false;
    }
    invocation->threads = (int)count;
    return true;
}

static bool read_option(Invocation *invocation, int option)
{
    switch (option) {
    case ARGUMENT_FILE:
    case 'e':
        invocation->scripts[invocation->script_count++] =
            (Script){.is_file = option != 'e', .text = optarg};
        return true;
    case 'i':
        invocation->interactive = true;
        return true;
    case 'q':
        invocation->console.quiet = true;
        return true;
    case ARGUMENT_ECHO:
        invocation->console.echo = true;
        return true;
    case 'h':
    case ARGUMENT_VERSION:
        invocation->answer = option == 'h' ? usage : "cbm " PACKAGE_VERSION "\n";
        return true;
    default:
        return option == ARGUMENT_THREADS && read_threads(invocation, optarg);
    }
}

static bool read_arguments(Invocation *invocation, int argc, char **argv)
{
    static const struct option options[] = {{"quiet", no_argument, NULL, 'q'},
                                            {"threads", required_argument, NULL, ARGUMENT_THREADS},
                                            {"echo", no_argument, NULL, ARGUMENT_ECHO},
                                            {"help", no_argument, NULL, 'h'},
                                            {"version", no_argument, NULL, ARGUMENT_VERSION},
                                            {0}};
    /* The leading '-' keeps files and -e in their order. */
    for (int option = 0; (option = getopt_long(argc, argv, "-e:iqh", options, NULL)) != -1;)
        if (!read_option(invocation, option))
            return false;
    for (int i = optind; i < argc; i++)
        invocation->scripts[invocation->script_count++] =
            (Script){.is_file = true, .text = argv[i]};
    return true;
}

/* Standard input is either the prompt's or one more script. */
static void assign_standard_input(Invocation *invocation)
{
    if (invocation->script_count == 0)
        invocation->interactive = true;
    if (invocation->interactive && (!isatty(STDIN_FILENO) || ranks_count() > 1)) {
        invocation->interactive = false;
        invocation->scripts[invocation->script_count++] = (Script){.is_file = true, .text = "-"};
    }
}

static const Source *load_script(Arena *arena, const Script *script, Error *error)
{
    if (!script->is_file)
        return source_create(arena, "-e", script->text, strlen(script->text));
    if (strcmp(script->text, "-") == 0)
        return source_from_stream(arena, "<stdin>", stdin, error);
    return source_from_file(arena, script->text, error);
}

/* A script must be the same on all ranks, but mpirun gives standard input to the first alone. */
static const Source *agree_on_script(Arena *arena, const Script *script, const Source *own,
                                     Error *error)
{
    if (ranks_count() == 1 || !own)
        return own;
    if (!ranks_agree(NULL)) {
        progress_continue(NULL, error);
        return NULL;
    }
    int length = own->typed_length;
    ranks_copy(0, &length, sizeof length);
    char *text = ranks_is_first() ? arena_substring(arena, own->typed, (size_t)length)
                                  : ARENA_NEW(arena, char, length + 1);
    ranks_copy(0, text, (size_t)length);
    if (script->is_file && strcmp(script->text, "-") == 0 && own->typed_length == 0)
        return source_create(arena, own->name, text, (size_t)length);
    if (strcmp(text, own->typed) == 0)
        return own;
    error_set(error, "'%s' differs from rank 0's: all ranks must run the same script", own->name);
    return NULL;
}

/* All are read before any runs, since a later one may undo what an earlier one did. */
static void load_scripts(Workspace *workspace, const Invocation *invocation)
{
    for (int i = 0; i < invocation->script_count; i++) {
        Script *script = &invocation->scripts[i];
        script->source = agree_on_script(&workspace->arena, script,
                                         load_script(&workspace->arena, script, &script->failure),
                                         &script->failure);
        if (!script->source) {
            ranks_agree(script->failure.message);
            return;
        }
        undo_enable_for(workspace, script->source);
    }
}

static int run_scripts(Workspace *workspace, const Invocation *invocation)
{
    load_scripts(workspace, invocation);
    for (int i = 0; i < invocation->script_count && workspace->flow != FLOW_QUIT; i++) {
        const Source *source = invocation->scripts[i].source;
        Error error = invocation->scripts[i].failure;
        workspace->sources_follow = i + 1 < invocation->script_count || invocation->interactive;
        if (source && run_script(workspace, source, &error)) {
            ranks_agree(NULL);
            if (progress_continue(&workspace->progress, &error))
                continue;
        }
        ranks_agree(error.message);
        if (interrupt_take())
            error = (Error){.interrupted = true};
        diagnostic_print(&invocation->console, &error);
        return error.interrupted ? EXIT_INTERRUPTED : EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}

static int run(const Invocation *invocation)
{
    Workspace *workspace = workspace_create(&cbm_language, invocation->console, interrupt_catch());
    int status = run_scripts(workspace, invocation);
    if (invocation->interactive && workspace->flow != FLOW_QUIT) {
        prompt_run(workspace, run_out_of_memory);
        status = EXIT_SUCCESS;
    }
    workspace_free(workspace);
    return status;
}

static int start_and_run(Invocation *invocation, char **argv)
{
    Error error;
    if (!ranks_start(argv, &error)) {
        diagnostic_print(&invocation->console, &error);
        return EXIT_FAILURE;
    }
    memory_reserve(run_out_of_memory);
    memory_grow_in_large_steps();
    libraries_use_one_thread();
    if (invocation->threads > 0)
        batch_set_threads(invocation->threads);
    assign_standard_input(invocation);
    const int status = run(invocation);
    ranks_finish();
    return status;
}

/* This waits for no other rank, since none may come. */
static int answer(const Invocation *invocation, char **argv)
{
    Error error;
    if (!launcher_started_first_alike(argv))
        (void)fputs(invocation->answer, stdout);
    if (console_flush(&invocation->console, &error))
        return EXIT_SUCCESS;
    diagnostic_print(&invocation->console, &error);
    return EXIT_FAILURE;
}

int main(int argc, char **argv)
{
    Invocation invocation = {.scripts = NEW(Script, argc + 1),
                             .console.sink = terminal_sink(&terminal)};
    int status = EXIT_USAGE;
    if (!read_arguments(&invocation, argc, argv))
        complain("Try 'cbm --help'.\n");
    else if (invocation.answer)
        status = answer(&invocation, argv);
    else
        status = start_and_run(&invocation, argv);
    free(invocation.scripts);
    return status;
}
