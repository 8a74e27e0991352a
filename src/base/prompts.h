/* How the prompt looks, for the program and for a script that is echoed. */
#ifndef CBM_BASE_PROMPTS_H
#define CBM_BASE_PROMPTS_H

#define FIRST_PROMPT "cbm> "
#define NEXT_PROMPT "...> "
#define PROMPT_TINT "\033[1;32m"
#define NO_TINT "\033[0m"

#endif
