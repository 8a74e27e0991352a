#include "files/saved_images.h"

#include "base/memory.h"
#include "files/saved_mesh.h"
#include "operator/functions.h"
#include "operator/levels.h"

#include <stdlib.h>
#include <string.h>

/* One that gives these values to the last bit, or 0. */
static int symmetry_between(const Group *group, const Operator *op, const double *original,
                            const double *values)
{
    double *image = function_create(op, NULL);
    int g = group->count - 1;
    for (; g > 0; g--) {
        if (!group_relates(group, op, g, values, original, 0))
            continue;
        group_apply(group, op, g, original, image);
        if (memcmp((const void *)image, (const void *)values, sizeof *image * op->value_count) == 0)
            break;
    }
    free(image);
    return g;
}

Image *put_motions(Buffer *buffer, const Study *study)
{
    const SolutionSet *set = &study->solutions;
    const Operator *op = study->levels->operators[study->level];
    Image *images = NEW(Image, set->count);
    int written[MAX_MOTIONS] = {0}; /* 1 + the position of each */
    for (int i = 0, original = -1, count = 0; i < set->count; i++) {
        const Group *group = original >= 0 && set->items[i]->origin == ORIGIN_SYMMETRY
                                 ? levels_symmetries(study->levels, study->level)
                                 : NULL;
        const int g =
            group ? symmetry_between(group, op, set->items[original]->values, set->items[i]->values)
                  : 0;
        if (g == 0) {
            images[original = i].original = -1;
            continue;
        }
        const Symmetry symmetry = group->symmetries[g];
        if (!written[symmetry.motion]) {
            put_indices(buffer, "motion", group_sources(group, op, g), op->node_count);
            written[symmetry.motion] = ++count;
        }
        images[i] = (Image){original, written[symmetry.motion] - 1, symmetry.negated};
    }
    return images;
}

void put_image(Buffer *buffer, const Image *image)
{
    const size_t opened = member_open(buffer, "image");
    put_whole(buffer, "original", image->original);
    put_whole(buffer, "motion", image->motion);
    put_whole(buffer, "negated", image->negated);
    member_close(buffer, opened);
}

static bool read_motion(Record of_study, int position, int *sources, int count)
{
    Record motion = of_study;
    bool found = true;
    for (int k = 0; k <= position && found; k++)
        found = record_next(&of_study, "motion", &motion);
    return record_check(motion, "motion", found) && record_indices(motion, sources, count, count);
}

double *record_image(Record image, Record of_study, const Study *study)
{
    const Operator *op = study->levels->operators[study->level];
    const int m = op->field_count;
    const int original =
        (int)record_whole(record_require(image, "original"), 0, study->solutions.count - 1);
    const int motion = (int)record_whole(record_require(image, "motion"), 0, MAX_MOTIONS - 1);
    const int64_t negated =
        record_whole(record_require(image, "negated"), 0, ((int64_t)1 << m) - 1);
    int *sources = NEW(int, op->node_count);
    double *values = NULL;
    if (read_motion(of_study, motion, sources, op->node_count) &&
        record_check(image, "original", study->solutions.count - original < MAX_SYMMETRIES)) {
        const double *u = study->solutions.items[original]->values;
        values = function_create(op, NULL);
        for (long n = 0; n < op->node_count; n++)
            for (int i = 0; i < m; i++) /* adding zero turns -0 into 0 */
                values[n * m + i] = (negated >> i & 1 ? -1 : 1) * u[(long)sources[n] * m + i] + 0.0;
    }
    free(sources);
    return values;
}
