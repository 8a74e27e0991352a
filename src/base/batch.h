/* The unit of parallel work: independent jobs whose results the caller merges in input order, so
 * that the number of threads changes the time and never the answer. */
#ifndef CBM_BASE_BATCH_H
#define CBM_BASE_BATCH_H

/* `worker`, below batch_threads(), names scratch space that no job running meanwhile uses. */
typedef void BatchJob(void *context, int job, int worker);

void batch_set_threads(int count);
int batch_threads(void);
/* Runs jobs 0, ..., count - 1 on at most `workers` threads. A batch inside a parallel batch runs on
 * the calling thread; inside a serial one it has all threads. */
void batch_run(int count, int workers, BatchJob *job, void *context);

#endif
