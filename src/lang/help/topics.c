#include "lang/help/topics.h"

const Topic topics[] = {
    {"equations",
     {"lap", "grad", "div", "dx", "dxx", "system", "laplacian", "derivative", "diff", "latex",
      "pde"},
     "A statement with a derivative is an equation, and the names under\n"
     "derivatives are its unknowns.\n"
     "  u'', (k*u')', u''''     on an interval, of any order up to six\n"
     "  u_x, u_xx, dx(u)        along an axis\n"
     "  lap u, div(k*grad u)    in any dimension; so is lap lap u\n"
     "  div(exp(u)*grad u)      diffusion may depend on u, or on its gradient\n"
     "  u_t = lap u + f         asks for the steady states\n"
     "  du/dx, diff(u, x, 2)    as elsewhere; so is LaTeX, such as \\Delta u\n"
     "A new equation in the same unknown replaces the old one. One in another\n"
     "unknown makes a system; 'reset problem' starts afresh.\n",
     "lambda = 20\n"
     "-u'' = lambda*(u - u^3)\n"
     "u(0) = u(1) = 0\n"
     "solve level 6\n"},
    {"conditions",
     {"on", "boundary", "dn", "dirichlet", "neumann", "robin", "flux", "bc"},
     "A boundary condition says where it holds: on parts, or at an end.\n"
     "  Dirichlet   u = 0 on boundary           u(0) = 1\n"
     "  Neumann     dn(u) = 0 on left, top      u'(1) = 0\n"
     "  Robin       dn(u) + 2*u = 1 on right    u'(0) = 3*u(0) - 1\n"
     "  others      u''(0) = 0, u(0) = 2*u(1), integral(u) = 1, periodic x\n"
     "A side can be named by its coordinate: u = 0 on x = 1, or u(1, y) = 0.\n"
     "A later condition replaces an earlier one where they overlap. A part with\n"
     "no condition has no flux.\n",
     "domain square\n"
     "-lap u = 1\n"
     "u = 0 on boundary\n"
     "dn(u) = 0 on top\n"
     "solve level 3\n"},
    {"domains",
     {"interval", "square", "cube", "disk", "annulus", "polygon", "box", "rectangle", "circle",
      "gmsh"},
     "A domain brings its coordinates and the parts of its boundary.\n"
     "  [0, L], r in [0, inf]       x or r     left, right\n"
     "  [0, 2] x [0, 1]             x, y       also bottom, top\n"
     "  [0, 2] x [0, 1] x [0, 1]    x, y, z    also front, back\n"
     "  disk, disk(R)               x, y       outer\n"
     "  annulus(R1, R2)             x, y       inner, outer\n"
     "  polygon((0,0), (1,0), ...)  x, y       side1, side2, ...; left, top, ...\n"
     "  \"part.msh\", from Gmsh       2D or 3D   its physical groups\n"
     "interval, square and cube are boxes of unit size. The part 'boundary' is\n"
     "all the others together.\n",
     "L = 2\n"
     "domain [0, L] x [0, 1]\n"
     "-lap u = x*y\n"
     "u = 0 on left, right\n"
     "solve level 3\n"},
    {"functions",
     {"def", "parameter", "formula", "e", "bessel", "range"},
     "p = 7 sets a parameter now. def makes a formula, which is substituted where\n"
     "it is used. The star of a product may be left out: 2u, p(1 - u).\n"
     "  pi e true false\n"
     "  sin cos tan cot asin acos atan atan2 sinh cosh tanh sech asinh acosh atanh\n"
     "  exp log ln log2 log10 sqrt cbrt hypot erf erfc\n"
     "  abs sign step floor ceil round min max mod\n"
     "  besselj(order, x), and likewise bessely besseli besselk\n"
     "  f'(w), the derivative of a def with one argument\n"
     "  count sum append dot argmin argmax, of lists such as [1, 7, 18], 1..7,\n"
     "  0..1 step 0.25 and linspace(0, 1, 5)\n"
     "  format(\"%8.3f %s\", 1/3, \"text\"), as in C\n",
     "p = 7\n"
     "def f(w) = w^2*(p - w^2)\n"
     "print f(2), sin(pi/6), sum(1..10)\n"},
    {"solutions",
     {"norm", "h1norm", "integral", "classes", "energy", "status", "level", "nodes", "unknowns",
      "error", "symmetry", "zeros", "argmax", "argmin"},
     "u[k] is the field u of solution k. It combines with coordinates, formulas\n"
     "and other fields.\n"
     "  u[1](0.5), u[1]'(0)                 a value or a slope at a point\n"
     "  min, max, integral, norm, h1norm    over the domain\n"
     "  integral(dn(u[1]) on left)          over parts of the boundary\n"
     "  argmin, argmax, zeros               the place of an extreme; the zeros\n"
     "  index(k), energy(k), error(k)       the columns of 'list'; status(k) too\n"
     "  solutions, classes                  all numbers; one of each class\n"
     "  level, nodes, unknowns              of the present mesh\n",
     "-u'' = 1 + u^4\n"
     "u'(0) = u(1) = 0\n"
     "solve level 6\n"
     "for k in solutions { print k, u[k](0), integral(u[k]^2), index(k) }\n"},
    {"stability",
     {"eigenvalue", "eigenvalues", "eigenfunction", "frequencies", "mode", "spectrum", "index",
      "morse", "stable", "unstable"},
     "The index of a solution counts its unstable eigenvalues, so 0 means stable.\n"
     "They are those of the time-dependent problem in which each equation, signed\n"
     "so that it diffuses, is its unknown's rate.\n"
     "  show 2             the lowest eigenvalues of solution 2; negative is unstable\n"
     "  eigenvalues(2)     their real parts, as a list; eigenvalues(2, 20) gives 20\n"
     "  frequencies(2)     the sizes of their imaginary parts\n"
     "  mode(2, 1)         the first eigenfunction; for a system, mode(2, 1, v)\n"
     "  index(2)           its index\n"
     "  keep index == 0    keeps the stable solutions\n",
     "-u'' = 1 + u^4\n"
     "u'(0) = u(1) = 0\n"
     "solve level 6\n"
     "show 2\n"},
    {"figures",
     {"overlay", "against", "levels", "xlabel", "ylabel", "zlabel", "xrange", "yrange", "zrange",
      "logx", "logy", "width", "height", "dpi", "font", "columns", "html", "labels", "legend"},
     "These are further options of 'plot'.\n"
     "  width 8.5, height 6       in centimetres\n"
     "  font 8, dpi 600           in points; the resolution\n"
     "  xlabel \"time\", ylabel mu  words, or a formula to typeset\n"
     "  xrange [0, 1], yrange     what the axes span\n"
     "  zlabel, zrange            likewise, of the colours\n"
     "  logx, logy                logarithmic axes\n"
     "  labels [\"a\", \"b\"]         the legend or the captions; labels [] for none\n"
     "  columns 3                 of tiles\n"
     "  overlay                   all curves on one pair of axes\n"
     "  x against u               a formula in place of the coordinate\n"
     "  levels 20, levels [0, 1]  so many contours, or those\n"
     "plot diagram, \"f.html\" writes a web page that shows each solution.\n",
     "use bratu; solve\n"
     "plot logy, yrange [0.01, 10], ylabel theta\n"},
    {"tables",
     {"table", "csv", "tex", "sweep", "format"},
     "'export' writes a table to .csv, or to .tex for LaTeX.\n"
     "  export \"t.tex\", table          that of 'list'; or a diagram's events\n"
     "  export \"t.csv\", max(u), u'(0)  a row for each solution\n"
     "  export \"t.csv\", u, u'          a row for each node\n"
     "  export \"t.csv\", table rows     a list of rows, such as a sweep builds\n"
     "  export \"work.cbm\"              the statements so far, as a script\n",
     "-u'' = c*exp(u); u = 0 on boundary\n"
     "rows = [[\"c\", \"peak\"]]\n"
     "for c in 1..3 step 0.5 { solve; rows = append(rows, [c, max(u[1])]) }\n"
     "export \"sweep.csv\", table rows\n"},
    {"bifurcations",
     {"bifurcation", "continuation", "branch", "fold", "branchpoint", "hopf", "hopfpoint", "cusp",
      "region"},
     "'diagram' follows every branch of solutions over a parameter's range.\n"
     "  folds, branchpoints, hopfpoints    the parameter's values at its events\n"
     "  plot diagram                       draws it\n"
     "  take c = 1.2                       makes its solutions there the present ones\n"
     "Over two parameters it maps the curves of those events.\n"
     "  diagram a from 0 to 1, b from 2 to 3\n"
     "  cusps                              the points where two curves of folds meet\n"
     "  regions                            [a, b, solutions, stable] for each region\n",
     "-u'' = c*(1 + u^4)\n"
     "u'(0) = u(1) = 0\n"
     "diagram c from 1 to 2\n"
     "print folds\n"},
    {"dynamics",
     {"evolution", "time", "reached", "evolved", "duration", "period", "connected", "barrier",
      "landscape"},
     "'evolve' follows the time-dependent problem, and 'connections' finds which\n"
     "solutions it leads from and to.\n"
     "  reached, duration, period    where it settled, its last time, its period\n"
     "  evolved(max(u), 0.1)         a measure of the state at a time, or at the end\n"
     "  plot evolution               over space and time; 'times 6' for snapshots\n"
     "  plot evolution, energy       a measure over time\n"
     "  connected(a, b)              1 if a path leads from solution a down to b\n"
     "  barrier(a, b)                the rise in energy on the lowest way from a to b\n"
     "  plot connections             the graph\n",
     "-u'' = 20*(u - u^3)\n"
     "u = 0 on boundary\n"
     "solve; connections\n"
     "evolve u = x*(1 - x)\n"
     "print reached, barrier(2, 3)\n"},
    {"proofs",
     {"proof", "proved", "radius", "complete", "theorem", "rigorous"},
     "'prove' shows that the listed solutions exist, on an interval or a rectangle.\n"
     "For one equation on an interval it then counts all solutions.\n"
     "  prove bound 20    counts those that are nowhere larger than 20\n"
     "  proved(k)         1 if a true solution lies near solution k\n"
     "  radius(k)         a bound on their largest distance\n"
     "  complete          1 if the list is all there is\n",
     "-u'' = 12*(u - u^3)\n"
     "u = 0 on boundary\n"
     "solve; prove\n"
     "print complete, radius(2)\n"},
    {"scripting",
     {"if", "else", "while", "for", "in", "procedure", "loop", "script", "exit"},
     "A newline or ';' ends a statement, and '#' starts a comment.\n"
     "  if COND { ... } else { ... }    with 'else' on the line of the '}'\n"
     "  while COND { ... }              'break' leaves a loop\n"
     "  for p in [1, 7] { ... }         the problem follows p\n"
     "  def name(a, b) { ... }          a procedure, called as name(1, 2)\n"
     "Run a file with use \"FILE.cbm\", or from the shell with cbm FILE.cbm.\n"
     "'quit' or 'exit' ends it.\n",
     "-u'' = c + u^4\n"
     "u'(0) = u(1) = 0\n"
     "for c in [1, 2] {\n"
     "    solve level 5\n"
     "    if count(solutions) == 0 { print \"none at\", c }\n"
     "}\n"},
    {0}};
