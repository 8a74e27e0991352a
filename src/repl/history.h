/* Readline's history, kept across runs in a file that several prompts may share. Without a usable
 * file it lasts for this run only. */
#ifndef CBM_REPL_HISTORY_H
#define CBM_REPL_HISTORY_H

void history_load(void);
/* Leaves out the white space at its end, and an entry that is blank or repeats the last. */
void history_add(const char *entry);

#endif
