/* The command line. */
#include "base/launcher.h"
#include "base/memory.h"
#include "base/ranks.h"
#include "library/cbm.h"
#include "repl/interrupt.h"
#include "repl/prompt.h"
#include "repl/startup.h"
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
    cbm_script *scripts;
    int script_count;
    bool interactive;
    int threads; /* 0 for the default */
    unsigned flags;
    const char *answer; /* to --help or --version */
} Invocation;

static void add_file(Invocation *invocation, const char *path)
{
    invocation->scripts[invocation->script_count++] =
        strcmp(path, "-") == 0 ? (cbm_script){.name = "<stdin>", .stream = stdin}
                               : (cbm_script){.name = path};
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
        add_file(invocation, optarg);
        return true;
    case 'e':
        invocation->scripts[invocation->script_count++] =
            (cbm_script){.name = "-e", .text = optarg};
        return true;
    case 'i':
        invocation->interactive = true;
        return true;
    case 'q':
        invocation->flags |= CBM_QUIET;
        return true;
    case ARGUMENT_ECHO:
        invocation->flags |= CBM_ECHO;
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
        add_file(invocation, argv[i]);
    return true;
}

/* Standard input is either the prompt's or one more script. */
static void assign_standard_input(Invocation *invocation)
{
    if (invocation->script_count == 0)
        invocation->interactive = true;
    if (invocation->interactive && (!isatty(STDIN_FILENO) || ranks_count() > 1)) {
        invocation->interactive = false;
        add_file(invocation, "-");
    }
}

static int run(const Invocation *invocation)
{
    const cbm_host host = terminal_host();
    cbm_workspace *workspace = cbm_open(&host);
    cbm_set_flags(workspace, invocation->flags);
    interrupt_catch(workspace);
    cbm_status status = cbm_run_scripts(workspace, invocation->scripts, invocation->script_count,
                                        invocation->interactive);
    if (invocation->interactive && status != CBM_QUIT) {
        if (!(invocation->flags & CBM_QUIET))
            (void)puts(PACKAGE_STRING ". Type 'help' or 'tutorial' to begin, and 'quit' to leave.");
        prompt_run(workspace);
        status = CBM_OK;
    }
    interrupt_catch(NULL);
    cbm_close(workspace);
    return status == CBM_INTERRUPTED ? EXIT_INTERRUPTED
           : status == CBM_FAILED    ? EXIT_FAILURE
                                     : EXIT_SUCCESS;
}

static int start_and_run(Invocation *invocation, char **argv)
{
    Error error;
    if (!startup(argv, &error)) {
        terminal_complain(error.message, error.hint);
        return EXIT_FAILURE;
    }
    if (invocation->threads > 0)
        cbm_set_threads(invocation->threads);
    assign_standard_input(invocation);
    const int status = run(invocation);
    ranks_finish();
    return status;
}

/* This waits for no other rank, since none may come. */
static int answer(const Invocation *invocation, char **argv)
{
    if (!launcher_started_first_alike(argv))
        (void)fputs(invocation->answer, stdout);
    const char *failure = terminal_host().flush(NULL);
    if (failure)
        terminal_complain(failure, "");
    return failure ? EXIT_FAILURE : EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
    Invocation invocation = {.scripts = NEW(cbm_script, argc + 1)};
    int status = EXIT_USAGE;
    if (!read_arguments(&invocation, argc, argv))
        (void)fputs("Try 'cbm --help'.\n", stderr);
    else if (invocation.answer)
        status = answer(&invocation, argv);
    else
        status = start_and_run(&invocation, argv);
    free(invocation.scripts);
    return status;
}
