#include "results/candidates.h"

#include "base/memory.h"

#include <stdlib.h>

/* With its heading and its last lines, the table then fits a screen. */
enum { CANDIDATES_LISTED = 20 };

NodeDetails *gather_node(const Study *study, const CandidateList *list, int parent, int node)
{
    NodeDetails *details = NEW(NodeDetails, 1);
    details->problem = &study_model(study)->reduced;
    details->node = node;
    details->node_count = candidate_list_new_nodes(list);
    details->parent = parent;
    details->parent_count = list->parent_count;
    details->bound = list->filter.bound;
    candidate_list_node(list, parent, node, &details->facts);
    return details;
}

static CandidateRow row_at(const CandidateList *list, int position)
{
    return (CandidateRow){.number = position + 1, .facts = candidate_list_facts(list, position)};
}

bool gather_candidate(const Study *study, const CandidateList *list, int number,
                      const Progress *progress, CandidateRow *candidate, Error *error)
{
    const int position = number - 1;
    *candidate = row_at(list, position);
    return candidate_list_fates(study, list, &position, 1, progress, &candidate->fate, error);
}

/* In one batch, so that those which reach the same new solution can be told. */
static bool find_fates_of_kept(const Study *study, const CandidateList *list,
                               const Progress *progress, CandidateTable *table, Error *error)
{
    int *kept = NEW(int, table->row_count);
    int kept_count = 0;
    for (int position = 0; position < table->row_count; position++)
        if (table->rows[position].facts.judgement == KEPT)
            kept[kept_count++] = position;
    CandidateFate *fates = NEW(CandidateFate, kept_count);
    const bool done = candidate_list_fates(study, list, kept, kept_count, progress, fates, error);
    for (int i = 0; done && i < kept_count; i++)
        table->rows[kept[i]].fate = fates[i];
    free(kept);
    free(fates);
    return done;
}

bool gather_candidate_table(const Study *study, bool all, const Progress *progress,
                            CandidateTable *table, Error *error)
{
    *table = (CandidateTable){0};
    CandidateList list;
    if (!study_list_candidates(study, progress, &list, error))
        return false;
    const int count = all || list.count < CANDIDATES_LISTED ? list.count : CANDIDATES_LISTED;
    *table = (CandidateTable){.row_count = count,
                              .rows = NEW(CandidateRow, count),
                              .left_out = list.count - count,
                              .beyond_bound = list.filtered.by_bound,
                              .bound = list.filter.bound};
    for (int position = 0; position < count; position++)
        table->rows[position] = row_at(&list, position);
    const bool done = find_fates_of_kept(study, &list, progress, table, error);
    candidate_list_free(&list);
    return done;
}

void candidate_table_free(CandidateTable *table)
{
    free(table->rows);
    *table = (CandidateTable){0};
}
