/* "The count". The data are cut into pieces until each is decided. */
#include "proof/count.h"

#include "base/batch.h"
#include "base/memory.h"
#include "proof/bundle.h"

#include <math.h>
#include <stdlib.h>

enum { FIRST_PIECES = 64, PIECES_AT_ONCE = 128, COST_OF_PIECE = 1000 };
static const double FIRST_TRUNCATION = 2e-4; /* a hundred steps then blur a bundle little */
/* Of the data's range: the known solutions are known no better. */
static const double NARROWEST = 1e-24;
/* Where a piece is cut. At the middle, a cut would hit the datum 0. */
static const double CUT = 0.4903;

typedef enum { UNDECIDED, EMPTY, KNOWN, LACKING } Content;

typedef struct {
    arb_t ends[2]; /* exact */
    Content content;
    double truncation; /* for bundle_follow */
    double cost;
    double datum; /* about that of the solution that is lacking */
} Piece;

typedef struct {
    const Ode *ode;
    const Confinement *confinement;
    arb_srcptr known;
    int known_count;
    const Progress *progress;
    Piece *pieces; /* a stack, of which those from `first` on are being decided */
    int count, capacity, first;
} Census;

/* Pushes the two parts of an interval. */
static void push_parts(Census *census, const arb_t low, const arb_t high, int parts,
                       double truncation)
{
    BALL(cut);
    BALL(share);
    if (parts == 1) {
        GROW(Piece, census->pieces, census->count, census->capacity);
        Piece *piece = &census->pieces[census->count++];
        *piece = (Piece){.truncation = truncation};
        for (int end = 0; end < 2; end++) {
            arb_init(piece->ends[end]);
            arb_set(piece->ends[end], end ? high : low);
        }
        return;
    }
    arb_set_d(share, CUT);
    arb_sub(cut, high, low, BITS);
    arb_mul(cut, cut, share, BITS);
    arb_add(cut, cut, low, BITS);
    arb_get_mid_arb(cut, cut);
    push_parts(census, low, cut, parts / 2, truncation);
    push_parts(census, cut, high, parts / 2, truncation);
}

static arb_srcptr known_datum(const Census *census, long k)
{
    return census->known + 2 * k + census->confinement->datum;
}

/* The far condition is monotone over the data. */
static Content judge_monotone(const Census *census, const arb_t data, const Landing *landing,
                              Piece *piece)
{
    bool meets_known = false;
    for (int k = 0; k < census->known_count; k++) {
        if (arb_contains(data, known_datum(census, k)))
            return KNOWN;
        meets_known = meets_known || arb_overlaps(data, known_datum(census, k));
    }
    BALL(root);
    BALL(centre);
    arb_get_mid_arb(centre, data);
    arb_div(root, landing->at_centre, landing->slope, BITS);
    arb_sub(root, centre, root, BITS);
    if (!arb_overlaps(root, data))
        return EMPTY;
    if (meets_known || !arb_contains_interior(data, root))
        return UNDECIDED;
    /* There is one, which counts unless a closer look shows it to leave the range. */
    Landing closer;
    bundle_follow(census->ode, census->confinement, root, piece->truncation, true, &closer);
    piece->cost += closer.cost;
    piece->datum = ball_middle(root) - ball_middle(closer.at_centre) / ball_middle(closer.slope);
    const Content content = closer.course == COURSE_LEAVES                           ? EMPTY
                            : closer.course == COURSE_ARRIVES && closer.stays_inside ? LACKING
                                                                                     : UNDECIDED;
    landing_clear(&closer);
    return content;
}

static void decide_piece(void *context, int position, int worker)
{
    (void)worker;
    const Census *census = context;
    Piece *piece = &census->pieces[census->first + position];
    if (progress_stopped(census->progress))
        return;
    BALL(data);
    arb_union(data, piece->ends[0], piece->ends[1], BITS);
    for (int k = 0; k < census->known_count; k++)
        if (arb_overlaps(data, known_datum(census, k)))
            arb_union(data, data, known_datum(census, k), BITS);
    Landing landing;
    bundle_follow(census->ode, census->confinement, data, piece->truncation, false, &landing);
    piece->cost = landing.cost;
    if (landing.course == COURSE_LEAVES ||
        (landing.course == COURSE_ARRIVES && !arb_contains_zero(landing.over_all)))
        piece->content = EMPTY;
    else if (landing.course == COURSE_ARRIVES && !arb_contains_zero(landing.slope))
        piece->content = judge_monotone(census, data, &landing, piece);
    else if (landing.course == COURSE_ARRIVES) /* a small derivative needs shorter steps too */
        piece->truncation /= 2;
    landing_clear(&landing);
}

/* Takes the pieces that have been tried off the stack, and puts back the parts of the undecided. */
static void review(Census *census, Count *count, double *budget)
{
    const int tried = census->count - census->first;
    const Range all = census->confinement->data;
    Piece *pieces = COPY(Piece, census->pieces + census->first, tried);
    census->count = census->first;
    BALL(width);
    for (Piece *piece = pieces; piece < pieces + tried; piece++) {
        const double datum = (ball_middle(piece->ends[0]) + ball_middle(piece->ends[1])) / 2;
        arb_sub(width, piece->ends[1], piece->ends[0], BITS);
        *budget -= COST_OF_PIECE + piece->cost;
        if (piece->content == LACKING && count->lacking++ < MOST_LACKING)
            count->data[count->lacking - 1] = piece->datum;
        if (piece->content == UNDECIDED && ball_size(width) > NARROWEST * (all.high - all.low))
            push_parts(census, piece->ends[0], piece->ends[1], 2, piece->truncation);
        else if (piece->content == UNDECIDED)
            count->undecided = datum;
        arb_clear(piece->ends[0]);
        arb_clear(piece->ends[1]);
    }
    free(pieces);
}

Count count_solutions(const Ode *ode, const Confinement *confinement, arb_srcptr known,
                      int known_count, double budget, const Progress *progress)
{
    Census census = {ode, confinement, known, known_count, progress, NULL, 0, 0, 0};
    Count count = {.undecided = NAN};
    BALL(low);
    BALL(high);
    arb_set_d(low, confinement->data.low);
    arb_set_d(high, confinement->data.high);
    push_parts(&census, low, high, FIRST_PIECES, FIRST_TRUNCATION);
    for (long tried = 0;
         census.count > 0 && budget > 0 && isnan(count.undecided) && !progress_stopped(progress);) {
        progress_show(progress, "counting: %ld pieces tried, %d waiting", tried, census.count);
        census.first = census.count > PIECES_AT_ONCE ? census.count - PIECES_AT_ONCE : 0;
        tried += census.count - census.first;
        batch_run(census.count - census.first, batch_threads(), decide_piece, &census);
        review(&census, &count, &budget);
    }
    count.is_complete = census.count == 0 && count.lacking == 0 && isnan(count.undecided);
    count.is_out_of_budget = census.count > 0 && budget <= 0;
    for (int k = 0; k < 2 * census.count; k++)
        arb_clear(census.pieces[k / 2].ends[k % 2]);
    free(census.pieces);
    return count;
}
