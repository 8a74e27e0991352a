/* Every tuned number of the operator and the method, with its reason. Heights are in the problem's
 * units, and rates in that of its reaction, so none of these depends on how a problem is scaled.
 * After a change, run bench/recall.py and `make bench`. */
#ifndef CBM_TUNING_TUNING_H
#define CBM_TUNING_TUNING_H

/* Words for sizes, used throughout. */

static const double SAFETY = 10; /* over an estimate that is good to an order of magnitude */
static const double NEAR = 0.01; /* a relative distance within which Newton's method is safe */
/* After which a Jacobian and its spectrum are much the same. */
static const double SMALL_CHANGE = 0.05;
static const double AGREEMENT = 1e-10; /* between two sums that differ by rounding alone */
/* Of the smallest scale: errors of u = 0 are measured against it. */
static const double ZERO_HEIGHT = 1e-6;
static const double GOLDEN = 0.6180339887498949; /* its multiples hit no round number */
static const double DECIMAL = 10; /* what is shown to users is rounded in this base */
enum { ROUNDINGS = 4 };           /* epsilons that one row of a residual gathers */

/* Each use of chance has its own stream, so that a change in one leaves the others alone. */
enum {
    STREAM_SAMPLES = 1,
    STREAM_PROBES,
    STREAM_CANDIDATES,
    STREAM_GAP,
    STREAM_ARNOLDI,
    STREAM_CONSTANTS,
    STREAM_KERNEL,
    STREAM_SEARCH
};

/* The scale of a problem. */

enum {
    SAMPLE_COUNT = 64,    /* points that give the mean size of a coefficient to a few per cent */
    OCTAVES = 200,        /* amplitudes from 2^-200 to 2^200 have fifth powers that are doubles */
    STEPS_PER_OCTAVE = 4, /* a scale need only be right to 20% */
    OCTAVES_ABOVE_FIRST = 30, /* beyond that, the first balance is lost in rounding */
    MOST_CROSSINGS = 3        /* of f and diffusion: an S-shaped response has three */
};
static const double UNIT_REGULARISATION = 1e-6; /* gives a unit to a field that nothing else does */
static const double OFF_CENTRE = 0.5; /* of the span: starts about zero would mostly fall outside */
static const double FAR_HEIGHT = 1e4; /* no run gets so far, and leading terms rule beyond it */

/* Resolution. The roughness of a function is its local wavenumber times the spacing of the nodes.
 */

/* Eight nodes to a wave on an interval; fewer in the plane and in space, where levels are dear. */
static const double RESOLVED_PER_AXIS = 0.8;
/* Times that, for a higher degree in space: it still places an eigenvalue as well as P1 does there.
 */
static const double RESOLVED_BY_CURVATURE = 1.5;
static const double TOO_ROUGH = 1.6; /* times that: most solutions that are rougher are ghosts */
enum { MOST_CYCLE_STEPS = 40 }; /* from one field: the short cycles of a dense system suffice */
static const double THIN_LAYER = 0.01; /* of the diameter: random starts seldom hit such a layer */

/* Sizes of levels, in nodal values. */

enum {
    FEWEST_NODES = 30,         /* on which low modes have their shape; threads pay from here too */
    COMPANION_SIZE = 130,      /* beyond it a far root is a spike, and leads to ghosts only */
    FULL_BUDGET_SIZE = 300,    /* a larger level gets fewer candidates, in proportion */
    LEAST_PACKED = 100,        /* below it, a run spends its time on other things than steps */
    MOST_PACKED_FILL = 400000, /* entries of a factor: a pack of more outgrows the caches */
    FINE_MESH = 2000,          /* a user's mesh with more vertices is searched on coarser ones */
    CHEAP_LEVEL = 4000,        /* a run takes about a millisecond: doubtful ones are worth making */
    LARGEST_SEARCH = 9000,     /* level 6 of the square, where a search takes seconds */
    NODES_FOR_DEGENERACY = 30000,     /* below it, a small gap looks like one that vanishes */
    LARGEST_REVISIT = 40000,          /* level 7 of the square: beyond it, runs only follow */
    FINE_LEVEL = 100000,              /* memory and single passes count from here */
    LARGEST_AUTOMATIC = 600000,       /* level 9 of the square, which takes seconds */
    HUGE_LEVEL = 600000,              /* for all threads together: their solvers take 150 MB */
    MOST_AUTOMATIC_VALUES = 15000000, /* of all solutions together */
    /* An interval is limited by rounding, which grows like 4^level, before it is by size. */
    FINEST_SEARCH_LEVEL = 12,
    FINEST_AUTOMATIC_LEVEL = 16
};
/* Of all solutions, by dimension: adapting then does more for less. */
static const double MOST_VALUES_BEFORE_ADAPTING[] = {1e6, 1.5e5, 1e5};
/* With no level given, the relative L2 error to reach, by dimension: about a second's work on
 * adapted meshes, and on uniform ones. */
static const double DEFAULT_ACCURACY[] = {1e-8, 1e-5, 1e-3};
static const double UNIFORM_ACCURACY[] = {3e-5, 1e-3, 1e-2};

/* Cost, in about microseconds of one core. It is counted and not timed, so that results repeat. */

static const double COST_OF_LDL = 3e-4, COST_OF_LU = 9e-4; /* for each multiplication */
static const double COST_OF_BLOCKS = 1.1e-4;               /* and for either, by supernodes */
static const double COST_OF_ENTRY = 0.0035;   /* of a factor, to make it or to solve with it */
static const double COST_OF_ASSEMBLY = 0.003; /* for each entry of the matrix */
static const double COST_OF_OPERATION = 4e-4; /* of a formula, at one point */
static const double COST_OF_PRODUCT = 0.001;  /* for each entry, with a vector */
static const double COST_IN_PACK = 0.35;      /* of a Newton step, over that of one taken alone */
static const double SOLVE_BUDGET = 5e7;   /* for all searches of one `solve`: 25 s on two cores */
static const double SEEDING_BUDGET = 1e7; /* a diagram makes five such solves */
static const double SEARCH_COMMAND_BUDGET = 1e7; /* `search` is typed at the prompt, and repeated */
static const double SIDE_BUDGET = 2e6;           /* for a search that only checks another */
enum {
    WORKING_VECTORS = 24,  /* that a solver holds: its own, and a Krylov basis */
    WORKING_MATRICES = 3,  /* L, a Jacobian, and their patterns */
    NODES_AT_ONCE = 256,   /* whose registers stay in the first cache */
    ROUGHNESS_PIECES = 4,  /* of a large level: more threads gain nothing from a single pass */
    COMPARISON_STRIDE = 61 /* a prime, so that it is in step with no mesh */
};

/* The linear solver. A level's factor cost is the cube of its separator. */

/* Measured: minimum degree does that much better in space. */
static const double SPATIAL_DISCOUNT = 10;
static const double FACTOR_TRIVIAL = 5e3;           /* costs less than the cycle above it */
static const double FACTOR_FOR_ONE_SOLVE = 3e5;     /* less than a whole iterative solve */
static const double FACTOR_FOR_MANY_SOLVES = 2.2e6; /* less than many */
static const double FACTOR_BEARABLE = 1.6e8;        /* seconds: the last to fall back on */
/* A fraction of one cycle. Below that, each coarser direct level would cost more steps of GMRES. */
static const double FACTOR_FOR_EACH_UNKNOWN = 2;
/* From here, GMRES with old factors is cheaper. */
static const double SOLVES_IN_A_FACTORISATION = 50;
/* The roughness up to which a coarse level corrects an oscillating mode. */
static const double HOLDS_MODES = 2.2;
static const double SMOOTHED_SPECTRUM = 0.25; /* four steps damp the eigenvalues above this share */
/* Tolerances: where no further step comes; where its length is not known yet; and where only its
 * direction counts. */
static const double EXACT_SOLVE = 1e-7, FIRST_SOLVE = 2e-3, ROUGH_SOLVE = 1e-2;

/* Newton's method. */

static const double NEWTON_ACCURACY = 1e-9;   /* the relative error that may be left */
static const double LONGEST_LAST_STEP = 1e-6; /* a longer one is never taken on trust as the last */
static const double BESIDE_DISCRETISATION = 2e-3; /* or this share of the change from the parent, */
static const double LONGEST_ONLY_STEP = 2.5e-4;   /* if that change is no larger than this */
static const double SAME_JACOBIAN = 1e-3; /* after a step so short, the matrix serves again */
static const double TRUST_RADIUS = 0.2;   /* longer steps leave the basin of the nearest solution */
/* Times that, for numbers and higher derivatives, which mostly enter linearly. */
static const double WIDER_TRUST = 5;
static const double RETREAT = 0.7;    /* halving would lose the starts that lie near a pole */
static const double PROGRESS = 0.97;  /* a step counts as shorter below this ratio */
static const double QUADRATIC = 0.2;  /* and at a singular solution, the ratio stays above this */
static const double FALLING_IN = 0.1; /* of the last step: the distance left to a known solution */
static const double ESCAPE = 1e3;     /* the growth at which a run has diverged */
static const double DEFLATION_RANGE = 4; /* it repels out to twice the distance of the start */
/* Of a field's size: roots are softened so much at first, and a rough picture of a dead core dips
 * so far below zero. */
static const double SOFTEST = 0.03;
static const double HARDENING = 0.2; /* in one step; more leaves the last point outside the basin */
static const double VALLEY_SHIFT = 1e-3; /* between the rates across a valley and along it */
/* The mesh pins a front that is free to slide with less. */
static const double NEGLIGIBLE_RATE = 1e-5;
/* About the cube root of rounding, as at a pitchfork. */
static const double WIDEST_UNCERTAINTY = 0.01;
/* The next would be lost in the rounding of single precision. */
static const double SHORTEST_ROUGH_STEP = 1e-3;
enum {
    EXPLORING_PATIENCE = 12, /* steps without progress; a new start does better than more of them */
    PATIENCE_IN_PLANE = 8,   /* and in space, where steps are dear and fronts seldom creep */
    FOLLOWING_PATIENCE = 20, /* but a solution that is lost may not be found again */
    HASTY_PATIENCE = 4,      /* unless it is one of too many: then more mostly lead to another */
    MOST_NEWTON_STEPS = 200, /* at a singular solution the steps shrink only linearly */
    SLOW_STEPS = 6,          /* so many of those in a row mark one */
    MOST_ROUGH_STEPS = 40,   /* by then the other lanes of a pack are idle */
    VALLEY_STEPS = 8,        /* each at least halves the distance from the bottom */
    MOST_RETREATS = 40,      /* in one run: by then it is stuck at the edge */
    RECORDED_STEPS = 12      /* that `explain` shows; saved workspaces have as many */
};

/* Eigenvalues. */

/* Less parts the eigenvalues near zero, more the others. */
static const double ARNOLDI_SHIFT = 0.1618;
/* Times the slowest rate: far below the spacing of eigenvalues, but one at zero is not singular. */
static const double SLIGHT_SHIFT = 0.001618;
static const double EIGENVALUE_TOLERANCE = 1e-5; /* of the residual, for an index */
static const double SHOWN_TOLERANCE = 1e-8;      /* for values that a user gets */
static const double MODE_TOLERANCE = 5e-3;       /* for a direction in which to start */
/* Times the rate of the reaction: an unstable one so large is an infinite one of a constraint. */
static const double SPURIOUS_RATE = 300;
/* Relative changes as the mesh is halved. By dimension: one after which a high degree leaves next
 * to nothing; and one that may be no convergence at all. */
static const double SETTLED_EIGENVALUE[] = {1e-6, 1e-3, 1e-2},
                    DOUBTFUL_EIGENVALUE[] = {1e-4, 1e-2, 5e-2};
static const double BREAKDOWN = 1e-12; /* of a vector that lies in the basis already */
enum {
    MOST_SPECTRUM_LEVELS = 4,   /* four cells of degree 8 then hold a hundred modes */
    MOST_ARNOLDI_VECTORS = 500, /* their dense eigenproblem takes a second */
    STABLE_SHOWN = 3,           /* enough to see the gap, and whether it is a multiple one */
    MODES_TOGETHER = 10, /* no multiple eigenvalue of a square, a cube or a disk is cut by it */
    FIRST_ARNOLDI_BLOCKS = 8,   /* fewer never converge */
    FIRST_BLOCKS_NEAR_ZERO = 3, /* unless the shift is next to what is sought */
    BASIS_SHARE = 4,            /* the basis takes a quarter of the free memory at most */
    INVERSE_ITERATIONS = 12     /* a gap that needs more has a neighbour of its own size */
};

/* Symmetry. */

enum {
    SYMMETRY_TRIAL_NODES = 500, /* a level that sees most data, so that few solves begin again */
    MOST_NEGATED_SINGLY = 3,    /* more fields change sign all together or not at all */
    LINES_ACROSS = 8, /* such as circles: a wave that a search can find is not lost between them */
    HIGHEST_ON_CIRCLE = 16, /* harmonics tell apart the families that a search can find */
    MOST_SHIFTS = 100000,   /* to try for one pair; finer patterns than a search finds have more */
    POINTS_ON_CIRCLE = 64,  /* the higher ones that alias into those are then small */
    DISK_SECTORS = 8        /* the round meshes put their own pattern into multiples of this */
};
/* By dimension. A third of the harmonics are used, and the mesh's pattern aliases into none of
 * them. */
static const int POINTS_IN_PERIOD[] = {192, 48, 24};
/* Of the height: a harmonic is there; and in one of those multiples, it is not the mesh's. */
static const double HARMONIC_PRESENT = 1e-4, HARMONIC_ABOVE_MESH = 0.02;
/* Two rotations differ so much on the coarsest level searched. */
static const double HARMONICS_ALIKE = 0.08;
/* Of the smallest scale: there the data outweigh the rest. */
static const double SMALL_PROBE = 1e-4;
static const double ROUGHLY_SYMMETRIC = 0.2; /* a computed mode holds a little of its neighbours */
static const double PRECEDENCE_TILT = 1.0 / 12; /* slight, so that sign comes before place */

/* The companion step. */

enum {
    CANDIDATE_BUDGET = 1500,   /* every candidate with two far roots, on the levels that matter */
    VISITS_FOR_EACH_KEPT = 20, /* a visit costs a residual, and a run about twenty */
    MOST_PARENTS = 100,        /* the smoothest; the rest are ghosts */
    SERIES_POINTS = 33,        /* resolve exp(u) and sin(u) over the range in play */
    MOST_NARROWINGS = 3        /* of that range, each to about a tenth */
};
static const double SERIES_REACH = 3;    /* the range, over the larger of the parent and the unit */
static const double SERIES_TAIL = 1e-10; /* coefficients below it are rounding */
/* Larger values would drown those among which the roots are. */
static const double SERIES_SPREAD = 1e6;
/* The false roots of a converged series lie farther out. */
static const double SERIES_NEAR_RANGE = 0.3;
static const double SAME_ROOT = 1e-4;     /* a fourfold root splits by so much */
static const double LOOSE_LOCALITY = 1e4; /* a far root's residual is far above its parent's */

/* The search. */

enum {
    BATCH = 32, /* fixed, so that what a run knows of others never depends on the threads */
    SHORT_BATCH = BATCH / 4,
    LONG_BATCH = 4 * BATCH,
    MOST_CLASSES = 500,     /* each is pushed and followed, so the work grows with them */
    CROWD = 64,             /* so many classes are patterns of parts, and may never end */
    MOST_QUIET = 1000,      /* runs without news: they find a basin of half a per cent */
    QUIET_FOR_EACH = 12,    /* more for each class, whose neighbours share the starts */
    PUSHED_MODES = 8,       /* branches meet along the few nearest zero */
    MOST_SMOOTH_MODES = 80, /* higher ones cost more than they find */
    SMOOTHEST_KEPT = 10,    /* classes of an eigenvalue problem, unless a bound asks for more */
    RAY_POINTS = 10,        /* halvings of the amplitude along a mode */
    FIRST_TICKETS = 4,      /* so that one lucky find does not starve the other kinds of start */
    FEW = 3,                /* modes or spots in a start: more make a function like no solution */
    SELDOM = 4              /* one start in so many tries what is unlikely */
};
static const double QUIET_COST = 20000; /* quiet runs are free up to what a user cannot notice */
static const double SPARE_MODES = 1.3;  /* times the highest index so far */
/* Most starts lie between these heights. */
static const double LOW_AMPLITUDE = 0.3, OVERSHOOT = 1.5;
static const double LOWEST_AMPLITUDE = 3e-4; /* a lower one falls into the trivial solution */
static const double HEIGHT_FACTOR = 4; /* about their ratio: the step from one pass to the next */
static const double MODE_REACH = 8;    /* a high mode balances far above the first */
static const double WIDEST_SPOT = 4;   /* times the solutions' own width */
static const double COARSE_OVERSHOOT = 1.2;  /* of a solution's size, on the level searched */
static const double UNSETTLED_OVERSHOOT = 3; /* and on the levels below it */
/* On an interval, an automatic bound leaves so many humps. */
static const double WAVES_OVER_SCALE = 4;
/* An automatic bound leaves about ten classes. */
static const double WAVES_OVER_SMALLEST = 2.4, WAVES_OVER_SMALLEST_IN_SPACE = 1.6;
static const double RESONANCE = 0.25; /* three times the 1/12 in the error of an eigenvalue */
/* A failed run with so short a step may converge a level higher. */
static const double NEAR_MISS = 0.25;
static const double SAME_MISS = 0.1;  /* misses that differ less lead to one solution */
static const double NEAR_FOLD = 2e-3; /* a step this short needs a fold within the mesh's error */

/* Sameness and ghosts. A change is relative, in L2, from one level to the next. */

/* Above what Newton's method leaves next to a bifurcation. */
static const double SAME_SOLUTION = 3e-6;
static const double EXACT_CHANGE = 1e-8; /* a smaller one is the solver's own error */
/* So far from its limit, a solution is only a sketch of it. */
static const double ROUGH_PICTURE = 0.15;
static const double JUMP = 0.3;           /* a larger change leads to another solution */
static const double UNRECOGNISABLE = 0.5; /* and over several levels, this does */
static const double LEAST_FALL = 1.3;     /* of the changes; a re-entrant corner has 1.6 in H1 */
static const double SLOW_FALL = 1.7;      /* a jump in the boundary data has 2 in L2 */
static const double CORNER_FALL = 2.3;    /* a re-entrant corner has 2.5 in L2 */
static const double STEADY = 0.8; /* the least ratio of two things that count as equal in trend */
static const double SPIKE_RISE = 0.03; /* of its height, on each level; even log(1/h) rises more */
static const double REMAINING_WAY = 3; /* times its last change, for a degenerate solution */
static const double SOFT_GAP = 0.01;   /* a bifurcation is within the reach of a mesh's error */
static const double FLAT_GAP = 1e-7;   /* a run that converges slowly cannot tell it from zero */
/* A third of the last change is to come; twice that is safe. */
static const double GAP_CHANGE = 0.6;
static const double SLID_NORM = 1e-3;    /* a front that slides changes the norm by so much, */
static const double SIZE_OVER_NORM = 30; /* and a peak between two nodes changes the size by more */

/* Adapting the mesh and the degree. */

enum {
    SEARCH_DEGREE = 2, /* beyond one dimension: P1 shifts bifurcations far, and P3 has dear cells */
    LOWERINGS = 4,    /* degrees below a cell's own: two of each parity show how its series falls */
    LEAST_DEGREE = 3, /* with less, too little of the error goes for each node */
    MOST_FAILED_ROUNDS = 3 /* that lose a solution or gain nothing; one or two may be chance */
};
/* By dimension: no cell is then symmetric like the whole, or bent far. */
static const int FEWEST_CELLS[] = {4, 32, 48};
static const int MOST_SPLITS[] = {3, 2, 1}; /* of a cell in one round, by dimension */
/* For all rounds: seconds if an accuracy was asked for, and otherwise less than a user minds. */
static const double ADAPTING_BUDGET = 1e7, DEFAULT_ADAPTING_BUDGET = 1.2e6;
/* Measured: for each nodal value of each solution, and in space for each pair of them too. */
static const double COST_OF_ROUND = 5, COST_OF_ROUND_IN_SPACE = 1e-3;
static const double COST_OF_BUILDING = 0.1; /* a level, for each entry of its matrix */
/* Of the height: where a level adds more, the one below has under twelve nodes to a wave. */
static const double LARGE_SURPLUS = 0.03;
/* For P2 in the plane. With more, the first mesh is so coarse that the second overshoots. */
static const double LARGE_QUADRATIC_SURPLUS = 0.0075;
/* At a singular point a degree leaves 0.3 to 0.8 of the error, which is 0.4 to 4 times its change.
 */
static const double SINGULAR_SHARE = 0.6;
/* Measured at corners and cracks: an error e in a cell has a slope of this times p e / h. */
static const double SLOPE_OVER_DEGREE = 3;
/* Of P2, over h^3 times the third derivative: twice the interpolant's, for the cells beside. */
static const double QUADRATIC_ERROR = 0.016;
static const double MEAN_OVER_LARGEST = 0.3; /* of the error in one cell */
/* A degree more leaves a tenth of a local error, and that may be ten times the mean. */
static const double LOCAL_OVER_MEAN = 100;
static const double AIM = 0.6; /* of the accuracy: one more round costs more than a few cells */
/* Two rounds of it reach the next cells out from a corner. */
static const double CAUTION_STEP = 0.25;
static const double LARGEST_RIPPLE = 1e-4; /* more shows in a picture, and is not hidden */
static const double BEST_ACCURACY = 1e-14; /* that rounding ever allows */
/* A larger error is the mesh's, even if it has grown. */
static const double ROUNDING_MAY_RULE = 1e-6;
/* Of the diameter: its nodes still have places of their own. */
static const double SMALLEST_CELL = 1e-12;
/* Of a cell's height: the rim that has no quadrature point, and that in which a jump is taken to
 * lie on the face, as one of a mesh file with ten digits may. */
static const double UNSAMPLED_RIM = 0.03, ON_A_FACE = 1e-10;

/* The homotopy in a factor on the reaction. */

enum {
    LEVEL_FOR_LAYERS = 6,       /* its nodes show the size of most coefficients */
    MOST_STRONGER_PROBLEMS = 7, /* each costs a search; the last is 16,000 times as strong */
    MOST_PATH_ROUNDS = 12       /* of splitting, after one step: enough to reach a singular point */
};
static const double FACTOR_STEP = 4; /* between the problems tried; it halves a reaction's layers */
static const double LEAST_FACTOR = 1e-16; /* below it, the reaction is lost in rounding */
/* In log s: the last mesh still roughly holds a layer. */
static const double LONGEST_PATH_STEP = 1.4;
static const double SHORTEST_PATH_STEP = 0.02; /* a shorter one is creeping up to a fold */
/* Of each cell, so that the next step's layer is held too. */
static const double PATH_ACCURACY = 1e-6;
static const double COST_OF_PROBLEM = 1000; /* to expand one, and find its scales */
static const double HOMOTOPY_BUDGET = 1e6;

/* Unbounded intervals. */

enum {
    LEVEL_FOR_WIDTHS = 2, /* its nodes show how a coefficient grows, and none is next to a pole */
    MOST_DOUBLINGS = 30,  /* a tail like 1/x then has nine digits */
    FREE_DOUBLINGS = 2,   /* in which a solution may still be outgrowing the first mesh */
    TRACED_DOUBLINGS = 6, /* at most, in a diagram: an exponential tail needs no more */
    COARSEST_WIDENING = 6,
    FINEST_WIDENING = 10 /* the levels from which solutions are followed there */
};
static const double WIDTHS_IN_REACH = 10; /* a tail has fallen to 1e-4, and few humps fit */

/* Diagrams. The range is 1 long, and so is the largest solution. */

enum {
    INNER_SEEDS = 3,        /* values between the ends; each costs a `solve` */
    SMALLEST_TRACING = 100, /* nodal values on an interval, and 2d times as many otherwise */
    LARGEST_TRACING = 5000, /* thousands of steps must be cheap */
    LARGEST_ADAPTED_TRACING = 12000, /* but a branch that ends is worse than one that is slow */
    MOST_TRACING_PASSES = 4,         /* each finer mesh may show new branches that need another */
    EASY_CORRECTIONS = 3,            /* after so few, the step may grow */
    HARD_CORRECTIONS = 7,            /* after more, it may have changed branches */
    MOST_EVALUATIONS = 20,           /* of an eigenvalue, to find where it vanishes */
    RANDOM_DIRECTIONS_FOR_EACH = 4,  /* dimension of a kernel, beside the symmetric ones */
    TAKE_BISECTIONS = 12 /* bring a guess within the square root of t's distance from a fold */
};
static const double TRACING_BUDGET =
    3e7; /* steps times nodal values, or their cost if that is more: up to a minute */
static const double TRACING_ROUGHNESS = 0.125; /* times d^2: events then keep their order */
static const double TRACING_SOFTNESS =
    1e-4; /* of roots: no picture shows it, and steps stay long */
/* On an adapted level, by dimension: the degree; and the local error to which a cell is split, so
 * that the branch goes some way before the error is TRACING_ERROR again. More can give false
 * events. */
static const int TRACING_DEGREE[] = {8, 4};
static const double SHARPENED_ERROR[] = {1e-10, 5e-5}, TRACING_ERROR[] = {1e-6, 1e-3};
static const double COST_OF_EVENT = 40; /* for each nodal value, with both degrees */
static const double HEADROOM = 5;       /* a branch may grow to this many times the largest seed */
static const double FIRST_ARC = 0.005;  /* short, since a start is often next to an event */
static const double LONGEST_STEP_IN_T = 0.02; /* so that two events seldom share a step */
static const double SHORT_STEP = 1e-3; /* one that holds two is halved, unless it is this short */
static const double STEP_GROWTH = 1.6; /* less than the halving after a failure */
static const double STRAIGHT = 0.97;   /* the cosine of the largest turn in one step */
static const double BULGE = 0.25; /* so a branch stays within this share of a step from its chord */
static const double SAME_POINT = 1e-5; /* above the corrector's error next to a branch point */
static const double SAME_EVENT = 2e-3; /* at a pitchfork, the root of the error in t */
/* On the tracing level, and on the last. */
static const double EVENT_ACCURACY = 1e-6, EVENT_POLISH = 1e-8;
/* Eigenvalues that differ less, over a step, are multiple. */
static const double CROSS_TOGETHER = 1e-3;

/* Maps over two parameters. Each range is 1 long. */

enum {
    MAP_PIXELS =
        400, /* along a side of the grid that parts the regions: finer than a picture shows */
    NARROWEST_REGION =
        3,             /* in pixels from its middle to its edge: the tip of a cusp leaves crumbs */
    MOST_REGIONS = 40, /* each costs a `solve`, and a label */
    CUSP_ZOOM = 4      /* by which the three points about a cusp close in */
};
static const double SEED_ACCURACY = 1e-4; /* of an event on a line: far below a pixel */
/* Far above the corrector's error, and with a square below that of an event. */
static const double BESIDE_CURVE = 5e-5;
static const double SHORTEST_ARC = 1e-4; /* a curve ends within a pixel of what stops it */
static const double SAME_CURVE = 2e-3;   /* above the distance of a chord from its arc */
static const double ZERO_ON_MAP = 1e-10; /* of a range: no point of a curve is known better */
static const double SAME_CUSP = 1e-4;    /* above the error of one */
/* Nearer together, the errors of three points would spoil their parabola. */
static const double NARROWEST_AT_CUSP = 1e-3;
static const double SHARP_CUSP =
    0.2; /* of their spacing: the radius of a turn that counts as none */

/* More solutions than this, of sizes that span so much, take a line's whole budget. */
enum { CROWD_ON_MAP = 16 };
static const double SPAN_OF_CROWD = 1e3;

/* The time-dependent problem. */

enum {
    MOST_SHORTENINGS = 30,     /* of one step: a rough start needs the first to be far shorter */
    MOST_TIME_STEPS = 20000,   /* some hundreds of oscillations */
    STEPS_BETWEEN_CHECKS = 10, /* of the mesh: a front moves by less than its width in those */
    MOST_REMESHINGS = 200,     /* a front needs one for each few widths that it travels */
    LARGEST_FLOW = 30000,      /* nodal values: a step then takes tens of milliseconds */
    FEWEST_MOMENTS = 64,       /* that are kept, however large */
    MOST_HELD_STEPS = 150      /* three times what a ridge usually takes */
};
static const double MOST_VALUES_KEPT = 4e6; /* of all moments: 32 MB, in a workspace too */
/* By dimension: the default of `evolve`, and what suffices to tell where a path ends. */
static const double FLOW_ACCURACY[] = {1e-6, 1e-4, 3e-3}, PATHS_ACCURACY[] = {1e-4, 1e-3, 1e-2};
static const int MOST_ROUNDS_FOR_START[] = {12, 3, 1}; /* a jump would take any number */
/* Of one step: rounding allows no less, and more could turn a path aside. */
static const double FINEST_TIME_ERROR = 1e-11, ROUGHEST_TIME_ERROR = 1e-4;
static const double SHORTEST_STEP_ON_CLOCK = 1e-9; /* times the clock: it keeps seven digits */
static const double EXACTLY_SYMMETRIC = 1e-10;     /* above rounding, and below any push */
static const double AT_REST = 1e-8;                /* above the error that Newton's method leaves */
/* The roughness at which the error ahead of Fisher's front still falls faster than its tail. */
static const double HOLDS_GROWING_WAVES = 0.4;
static const double SAME_ORBIT = 1e-4;    /* of its extent: a weaker damping goes unnoticed */
static const double UNSEEN_CHANGE = 5e-3; /* of a picture's range */
/* The growth of the rate that marks a blow-up; and that, or of the height, at which a path is given
 * up. Ignition with a finite end may reach the first, and seldom the second. */
static const double RUNAWAY = 1e3, WITHOUT_BOUND = 1e12;
static const double HELD_STRIDE = 0.1; /* of the way so far: the directions turn little in that */
static const double HELD_TOLERANCE = 1e-4;   /* of their residuals */
static const double COST_OF_TIME_STEP = 0.1; /* for each unknown, beside the solver's */
static const double FLOW_BUDGET = 2e7, CONNECTING_BUDGET = 6e7; /* seconds, and up to a minute */

#endif
