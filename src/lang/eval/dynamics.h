/* What expressions can ask of an evolution, of the connections, and of a map. */
#ifndef CBM_LANG_EVAL_DYNAMICS_H
#define CBM_LANG_EVAL_DYNAMICS_H

#include "lang/eval/evaluate.h"

/* While it lasts, the workspace's study is one on the evolution's mesh, and t is the time unless
 * that name is taken. */
typedef struct {
    Workspace *workspace;
    Study *own, *moments;
    bool binds_time;
} Replay;

Replay replay_begin(Workspace *workspace);
/* The state at that time, as a solution, until the next call. */
const Solution *replay_at(Replay *replay, double time);
/* A formula in which a bare u is that state. The value lives in the arena. */
bool replay_measure(Replay *replay, const Names *locals, const Node *measure, double time,
                    Arena *arena, Value *value, Error *error);
void replay_end(Replay *replay);
/* Fails unless the evolution covers that time. */
bool check_time(const Evolution *evolution, double time, Place place, Error *error);

bool evolved_of(Evaluator *evaluator, const Node *call, Value *value);
/* `reached`, `duration` or `period`. */
bool end_of_evolution(Evaluator *evaluator, const Node *name, Value *value);
bool connected_of(Evaluator *evaluator, const Node *call, Value *value);
bool barrier_of(Evaluator *evaluator, const Node *call, Value *value);
/* `cusps` or `regions`. */
bool places_on_map(Evaluator *evaluator, const Node *name, Value *value);

#endif
