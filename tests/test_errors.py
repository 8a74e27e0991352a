"""Bad input gets exit status 1 and a message with its place and cause."""
import re
import unittest

from harness import QUARTIC, cbm

LINE = "domain [0, 1]; -u'' = 1\n"
SQUARE = "domain square; -lap u = 1\n"
SOLVED = QUARTIC + "solve level 3\n"


class Errors(unittest.TestCase):
    def refused(self, *cases):
        """Each case is a script, in which @ marks the place to blame, and words of the report."""
        for marked, words in cases:
            with self.subTest(marked[-80:]):
                run = cbm("-q", stdin=marked.replace("@", ""))
                self.assertEqual(run.returncode, 1, run.stderr)
                self.assertIn(words, re.sub(r"\n +", " ", run.stderr))
                before, mark, _ = marked.partition("@")
                lines = before.split("\n")
                place = f"{len(lines)}:{len(lines[-1]) + 1}" if mark else r"\d+:\d+"
                self.assertRegex(run.stderr, f"^<stdin>:{place}: error: ")

    def test_layout_of_a_report(self):
        run = cbm("-e", 'p = 1\nprint "é", 2*rate + p')
        self.assertEqual(run.stderr.splitlines()[:3], ["-e:2:14: error: 'rate' has no value",
                                                       '    print "é", 2*rate + p',
                                                       "                 ^~~~"])
        self.assertRegex(run.stderr.splitlines()[3], "^hint: .*rate = 1")

    def test_a_long_line_is_shown_around_the_place(self):
        lines = cbm("-e", "print " + "1 + " * 100 + "oops" + " + 1" * 100).stderr.splitlines()
        self.assertEqual(lines[1].index("oops"), lines[2].index("^"))
        self.assertLessEqual(len(lines[1]), 80)

    def test_a_syntax_error_comes_before_anything_runs(self):
        for fault in ("p = = 2", "slove level 3", "solve levle 3", "refine 2"):
            run = cbm("-e", "print 1\n" + fault)
            self.assertEqual((run.returncode, run.stdout), (1, ""), fault)

    def test_syntax(self):
        self.refused(("p = 1 + @* 2", "expected a value, not '*'"),
                     ("p = 1 @+", "expected a value after '+'"),
                     ("p = @(1 + 2\nsolve level 3", "'(' is never closed"),
                     ("if 1 > 0 @{\nprint 1\n", "'{' is never closed"),
                     ("p = (1 + 2@]", "expected ')'"),
                     ("p = 2 @3", "missing"),
                     ("p = 7@,5", "decimal comma"),
                     ("p = @1e999", "too large"),
                     ("p = 2 @$ 3", "unexpected character '$'"),
                     ("p = 2@\0", "unexpected byte 0x00"),
                     ('print @"open', "no closing quote"),
                     ("if p @= 1 { }", "=="),
                     ("assert @p = 1", "=="),
                     ("for i @1..3 { }", "expected 'in'"),
                     ("@else { }", "'if'"),
                     ("def f(w, @w) = w", "two arguments"),
                     ("@slove level 3", "unknown command 'slove'"),
                     ("@slove", "unknown command 'slove'"))

    def test_misspellings(self):
        cases = (("@slove level 3", "solve"), ("@refien", "refine"), ("@Slove", "solve"),
                 ("@exit 0", "quit"), ("@whiel true { }", "while"), ("solve @levle 3", "level"),
                 ("list @clases", "classes"), (SOLVED + "plot @mseh", "mesh"),
                 ("lambda = 1; print @lamda", "lambda"), ("lambda = 1; @lamda", "lambda"),
                 ("print @sqr(2)", "sqrt"), ("domain @sqare", "square"), ("element @P22", "P2"),
                 ("use @carier", "carrier"), ("use @gray", "gray_scott"),
                 ("help @equation", "equations"), (SQUARE + "u = 0 on @botom; solve", "bottom"))
        self.refused(*((script, f"hint: did you mean '{word}'?") for script, word in cases))
        for script in ("a = 1; print b", "frobnicate", "solve level 3, level 4"):
            self.assertNotIn("did you mean", cbm("-e", script).stderr)

    def test_ambiguous_products(self):
        self.refused(("p = @1/2pi", "write (1/2)*pi or 1/(2*pi)"),
                     ("p = 2; q = @1/p(p + 1)", "ambiguous"),
                     ("p = 2; q = @3^p(p + 1)", "ambiguous"))

    def test_options(self):
        self.refused((QUARTIC + "solve level @40", "from 0 to 24"),
                     (QUARTIC + "solve level @2.5", "whole number"),
                     (QUARTIC + "solve level @-1", "whole number"),
                     (QUARTIC + "solve level 3, bound @-1", "positive"),
                     (QUARTIC + 'solve effort @"high"', "expected a number"),
                     ("solve @levle 3", "no option 'levle'"),
                     ("solve level 3, @level 4", "twice"),
                     ("solve @level", "needs a value"),
                     ("solve @7", "level N"),
                     ("@keep", "needs an argument"),
                     ("element @P9", "P1"),
                     ("use @nothing", "algorithm"),
                     ('use @"missing.cbm"', "cannot read"),
                     ("@break", "no loop"),
                     (SQUARE + "u = 0 on boundary\n@solve level 20", "level"))

    def test_values(self):
        self.refused(("print @1/0", "divides by zero"),
                     ("p = 1 + @sqrt(-1)", "no real value"),
                     ("p = @exp(1000)", "overflows"),
                     ("print @sin(1, 2)", "takes 1 argument"),
                     ("print 2*@sin", "brackets"),
                     ('print 1 + @"a"', "not a string"),
                     ("a = [1, 2]; print a[@3]", "no item 3"),
                     ("print @min([])", "empty"),
                     ("for i in 1..@2.5 { }", "whole number"),
                     ("for i in @3 { }", "a list or a range"),
                     ("g = @sin(x)", "def g = sin(x)"),
                     ("def f(a) { }; @f(1, 2)", "takes 1 argument"),
                     ("def f(a) { }; print @f(1)", "procedure"),
                     ("assert @1 + 1 == 3", "the left side is 2 and the right side is 3"),
                     ('assert @false, "my words"', "my words"))

    def test_problem(self):
        self.refused(("@solve", "no equation"),
                     ("-u'' = u^2*(@rate - u); u(0) = 0; solve", "'rate' has no value"),
                     ("-u'' = @f(u); u(0) = 0; solve", "def f(w)"),
                     ("-u'' = (@x > 0.5); u(0) = 0; solve", "step("),
                     ("-u'' = @D_x; u(0) = 0; solve", "'D_x' has no value"),
                     ("domain [0, 1]; -u'' = @y; u(0) = 0; solve", "no such coordinate"),
                     ("-u'' = @log(x - 2); u(0) = 0; solve", "not finite"),
                     ("p = 0; -u'' = @u/p; u(0) = 0; solve", "not finite"),
                     ("-u'' = @u(1.5); u(0) = 0; solve", "not an end"),
                     ("-u'' = @max(u); u(0) = 0; solve", "cannot be part of the problem"),
                     ("-u'' = 1; @u' = u", "highest derivative"),
                     ("@f(x) = x^2", "def f(x) = x^2"),
                     ("@u'' + v'' = 1; u(0) = v(0) = 0; solve", "too few equations"),
                     ("u'' = v; v'' = u; @u'' + v'' = 1", "too many equations"),
                     ("u'' + v'' = 1; @2*u'' + 2*v'' = u; u(0) = v(0) = 0; solve", "singular"),
                     ("domain square; -@u'' = 1; u = 0 on boundary; solve", "needs an interval"),
                     ("domain square; -lap @y = 1; y = 0 on top; solve", "is a coordinate"),
                     ("domain @sqare", "not a domain"),
                     ("domain @[1, 0]; -u'' = 1; u(0) = 0; solve", "empty"),
                     ("domain [0, @L]; -u'' = 1; u(0) = 0; solve", "'L' has no value"),
                     ("domain @[0, 1, 2]; -u'' = 1; u(0) = 0; solve", "two numbers"))

    def test_conditions(self):
        self.refused((LINE + "solve", "no boundary condition"),
                     (LINE + "@u = 0", "u = 0 on boundary"),
                     (LINE + "@dn(u) = 0", "where it holds"),
                     (LINE + "@u''(0) = 0; solve", "derivative of order 2"),
                     (SQUARE + "@lap u = 0 on top; solve", "derivative of order 2"),
                     (LINE + "u(0) = 0; @u(0.5) = 1; u(1) = 0; solve", "not an end"),
                     (LINE + "u(0) = u(1); solve", "1 given, and a problem of order 2 needs 2"),
                     (LINE + "@w(0) = 1; solve", "'w' has no value"),
                     (LINE + "u = 0 on @top; solve", "left"),
                     (LINE + "u(0) = 0; u(1) = 0; solve; domain [0, 2]; solve", "not an end"),
                     (SQUARE + "@u(0) = 0; solve", "on left"),
                     (SQUARE + "@dy(u) = 1 on left; solve", "dn(u)"))

    def test_solutions(self):
        self.refused((SOLVED + "print u[@3](0)", "no solution 3"),
                     (SOLVED + "show @3", "no solution 3"),
                     (SOLVED + "drop @0", "no solution 0"),
                     (SOLVED + "print max(@u)", "u[1]"),
                     (SOLVED + "print @u[1]", "at a point"),
                     (SOLVED + "print @u[1](2)", "outside"),
                     (SOLVED + "print @u[1](0, 0)", "1 coordinate"),
                     (SOLVED + "keep @max(u)", "a condition"),
                     (SOLVED + "keep @max(u) > 0, min(u) < 1", "'and'"),
                     (SOLVED + "guess @v = 1", "not an unknown"),
                     (SOLVED + "guess u = @1/x", "not finite"),
                     (SOLVED + "@filter", "no candidates"),
                     (SOLVED + "refine; print max(u[@1])", "only a guess"),
                     (SOLVED + "u(1) = 0.1; print max(u[@1])", "only a guess"))

    def test_limits(self):
        doubling = "".join(f"def f{i + 1}(w) = f{i}(w) + f{i}(w)\n" for i in range(60))
        self.refused(("p = " + "(" * 100000 + "1" + ")" * 100000, "deep"),
                     ("p = " + "1 + " * 100000 + "1", "deep"),
                     ("p = " + "-" * 100000 + "1", "deep"),
                     ("if 1 {" * 5000 + "}" * 5000, "deep"),
                     ("def f(w) = f(w); print f(1)", "defined by itself"),
                     ("def f() { f() }; f()", "nested"),
                     ("def f() {" + "if 1 {" * 400 + "f()" + "}" * 401 + "; f()", "nested"),
                     ("def f(w) = " + "-" * 900 + "f(w); print f(1)", "too large"),
                     ("def f0(w) = w\n" + doubling + "print f60(1)", "too large"),
                     ("a = 1..1e9", "too large"),
                     ("a = []; while true { a = [a, a] }", "too large"),
                     ("a = []; while true { a = [a] }", "too large"))
