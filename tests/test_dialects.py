"""Spellings from other languages and from textbooks mean what they do there, or name the cure."""
import tempfile
import unittest
from pathlib import Path

from harness import QUARTIC, Terminal, cbm

PLANE = "domain [0, 2] x [0, 1]; u = 0 on boundary\n{}\nsolve level 2; print u[1](0.5, 0.75)"
LINE = "domain [0, 1]; u(0) = u(1) = 1\n{}\nsolve level 3; print u[1](0.25)"


class Case(unittest.TestCase):
    def run_well(self, script):
        run = cbm("-q", "--threads", "1", "-e", script)
        self.assertEqual(run.returncode, 0, run.stderr)
        return run

    def printed(self, script):
        run = self.run_well(script)
        self.assertEqual(run.stderr, "")
        return run.stdout.strip()

    def same(self, frame, plain, *typed):
        expected = float(self.printed(frame.replace("{}", plain)))
        self.assertNotEqual(expected, 0)
        for text in typed:
            with self.subTest(text):
                self.assertAlmostEqual(float(self.printed(frame.replace("{}", text))), expected, 9)

    def warned(self, script, *words):
        """Of one thing, once."""
        said = " ".join(self.run_well(script).stderr.split())
        self.assertEqual(said.count("warning:"), 1, said)
        for word in words:
            self.assertIn(word, said)

    def refused(self, cases):
        for script, cure in cases.items():
            with self.subTest(script):
                run = cbm("-q", "-e", script)
                self.assertEqual(run.returncode, 1, run.stdout)
                self.assertIn(cure, " ".join(run.stderr.split()))
                self.assertNotIn("decimal comma", run.stderr)


class Brackets(Case):
    def test_a_formula_with_its_own_variables(self):
        self.same(LINE, "-u'' = x - x*u^3", "def f = x - x*u^3; -u'' = f(u)",
                  "def f = x - x*u^3; -u'' = f(x, u)", "def f = x - x*u^3; -u'' = f(u, x)",
                  "def f = 1 - u^3; def g = x; -u'' = g(x)f(u)")
        self.same(PLANE, "-lap u = y^2", "def g = y^2; -lap u = g(y)")
        self.same(LINE, "v(0) = v(1) = 0; -v'' = 1; -u'' = v - u",
                  "def f = v - u; v(0) = v(1) = 0; -v'' = 1; -u'' = f(u, v)")
        self.refused({"def f = v - u; -u'' = f(v, u); -v'' = 1; u(0) = v(0) = 0; solve": "def f(a, b)"})

    def test_what_looks_like_an_argument_stays_a_product(self):
        frame = "a = 2; def V = x^2; def f = -u^2\n" + LINE + "; solve level 2"
        for typed, product, other in (("V(x - 0.5)", "V*(x - 0.5)", "def V(x)"),
                                      ("a(x)", "a*(x)", "def a(x)"), ("a(0.5)", "a*(0.5)", "def a(x)"),
                                      ("u(-x)", "u*(-x)", "mirrored"),
                                      ("u'(1 - x)", "u'*(1 - x)", "mirrored"),
                                      ("f(2u)", "f*(2u)", "def f(w)"), ("x^2(x)", "x^2*(x)", "x(x)^2")):
            with self.subTest(typed):
                script = frame.replace("{}", "-u'' = " + typed)
                self.warned(script, "product", product, other)
                self.assertEqual(self.run_well(script).stdout.strip(),
                                 self.printed(frame.replace("{}", "-u'' = " + product)))
        self.warned("a = [4, 5]; for i in 1..3 { print a(2) }", "product", "a[2]")
        self.warned(QUARTIC + "solve level 3; print norm(u[1](1 - x))", "product")

    def test_plain_products_get_no_warning(self):
        for term in ("u(1 - u)", "p(1 - u)", "p(1 + x)", "x(1 - x)", "V(1 - u)", "u(x - u)", "g(x)",
                     "u(x)(1 - x)", "V(x)", "V(0.5)", "u^2(1 - u)"):
            with self.subTest(term):
                self.printed("p = 2; def V = x^2; def g(w) = w(1 - w)\n" + LINE.format("-u'' = " + term))


class Powers(Case):
    def test_a_chain_of_elementwise_powers(self):
        self.refused({"print x.^a.^b": "(x.^a).^b for MATLAB's meaning, or x.^(a.^b)",
                      "print x.^2.^3": "(x.^2.)^3", "print x.^2^3": "(x.^2)^3",
                      "print x .^ 2.5 .^ 3": "(x .^ 2.5) .^ 3"})
        self.assertEqual(self.printed("print 2.^3.^2"), "512")  # each dot ends a number
        self.assertEqual(self.printed("x = 2; print (x.^2).^3, x.^(2.^3), x^2^3, 2.^3, x.^2.*x.^3"),
                         "64 256 256 8 32")

    def test_an_exponent_that_seems_to_go_on(self):
        frame = "u = 3; λ = 5; for i in 1..2 { p = {} }; print p"
        for typed, product, power in (("e^2u", "e^2*u", "e^(2*u)"), ("2^2u", "2^2*u", "2^(2*u)"),
                                      ("e^-2u", "e^-2*u", "e^(-2*u)"),
                                      ("e^0.5λ", "e^0.5*lambda", "e^(0.5*lambda)"),
                                      ("e^2sin(u)", "e^2*sin(u)", "e^(2*sin(u))")):
            for lead in ("", "-4", "u^"):
                with self.subTest(lead + typed):
                    script = frame.replace("{}", lead + typed)
                    self.warned(script, product, power)
                    self.assertEqual(self.run_well(script).stdout.strip(),
                                     self.printed(frame.replace("{}", lead + product)))
        self.warned(LINE.format("-u'' = e^-2x"), "e^-2*x", "e^(-2*x)")

    def test_an_exponent_that_plainly_ends(self):
        self.same("u = 3; λ = 3; print {}", "12", "2^2 u", "2^2 λ", "2²u", "2^{2}u", "2^(2)u",
                  r"2^2\,u", "2^2(u + 0)", "u^2u - 15", "u^2(u + 1) - 24")

    def test_the_power_of_a_function(self):
        frame = "x = 0.2; print {}"
        self.same(frame, "cos(pi*x)^2", r"\cos^2{\pi x}", r"\cos^{2} {\pi x}", r"\cos²{\pi x}",
                  r"\cos^{2}{\left(\pi x \right)}", r"\cos ^2(\pi x)")
        self.same(frame, "cos(x)^10", r"\cos^{10}{x}", "cos¹⁰(x)")
        self.same(frame, "sin(cos(x)^3)^2*x", r"\sin^2{\cos^3{x}}x", "sin²(cos³(x))x")
        self.same(frame, "sech(x/2)^2", r"\operatorname{sech}^2{\frac{x}{2}}",
                  r"\operatorname{sech}{x/2}^2")
        self.refused({r"print \sin^{-1}{0.5}": "error"})


class Overridden(Case):
    SQUARE = "domain square; -lap u = 1\n{}\nsolve level 3; solve level 4"

    def test_a_condition_that_never_held(self):
        self.warned(self.SQUARE.format("dn(u) = 1 on left; u = 0 on boundary"),
                    ":2: the condition dn(u) = 1 on left has no effect", "u = 0 on boundary")
        self.warned("-u'' = 1; u(0) = 0; u'(0) = 1; u(1) = 0; solve level 2", "u(0) = 0 has no effect")
        self.warned("-u'' = 1; u' = 1 on boundary; u(0) = u(1) = 0; solve level 2", "u' = 1 on boundary")

    def test_exceptions_and_changes_are_meant(self):
        self.printed(self.SQUARE.format("u = 0 on boundary; dn(u) = 1 on left"))
        self.printed(self.SQUARE.format("u = 1 on left; solve level 4; u = 0 on boundary"))
        self.printed("-u'' = 1; -v'' = 1; u(0) = 0; v(0) = 1; solve level 4")
        self.printed("use carrier; y(1) = 0.5; print level")


class Equations(Case):
    def test_operators(self):
        self.same(PLANE, "-lap u = 1 - u^3", "-laplacian(u) = 1 - u^3", "-del2(u) = 1 - u.^3",
                  "-Laplacian[u] = 1 - pow(u, 3)", "-diff(u,x,2) - diff(u, y, y) = 1 - u.*u.*u",
                  "-D[u, {x, 2}] - D[u, y, y] = 1 - u^3", "-divergence(gradient(u)) = 1 - u^3",
                  "−∂²u/∂x² − ∂²u/∂y² = 1 − u³", "-Δu = 1 - u³ in Ω", "-lap u = 1 - u^3 on Omega",
                  r"-\Delta u = 1 - u^{3} \quad \text{in } \Omega", "-u_{xx} - u_{yy} &= 1 - u^3",
                  r"$-\nabla^{2} u = 1 - u^3$", r"\[ -\nabla \cdot \left( \nabla u \right) = 1 - u^3 \]",
                  r"-\frac{\partial^2 u}{\partial x^2} - \partial_{yy} u = 1 - u^3")

    def test_derivatives_on_an_interval(self):
        self.same(LINE, "-2u'' + 3u' = 1", "-2d^2u/dx^2 + 3du/dx = 1", "d = 2; -d*d²u/dx² + 3*du/dx = 1",
                  "-2*d2u/dx2 + 3*diff(u) = 1", "-d/dx(2du/dx) + 3*sp.diff(u, x) = 1",
                  r"-2u^{\prime\prime} + 3u^\prime = 1", "-2*diff(u, 2) + 3∂ₓu = 1",
                  r"-\frac{\mathrm{d}}{\mathrm{d}x}\left(2\frac{du}{dx}\right) + 3u' = 1")

    def test_values(self):
        values = {r"\frac{1}{2}": 0.5, r"\lambda\frac{1}{2}\lambda": 4.5, r"\dfrac{1 + \frac{1}{2}}{3}": 0.5,
                  r"\sin(\pi/2)": 1, r"2\sin^{2}\left(\frac{\pi}{4}\right)": 1, r"\sqrt{9}\lambda": 9,
                  r"2^{1 + 1}(1 + 2)": 12, r"2^{10}": 1024, r"\lambda_{1} \cdot \varepsilon": 14,
                  r"\mathrm{e}^{0}": 1, r"1 \le 2 \neq 3": 1, "np.exp(0) + math.cos(np.pi)": 0,
                  "Sin[Pi/2]": 1, "Sin(pi/2)": 1, "Sqrt[Abs[-4]]": 2, "Max[1, 5]": 5, "4arctan(1)/pi": 1,
                  "np.maximum(1, 2)./4": 0.5, "heaviside(2)": 1, "len([4, 5])": 2, "1 ~= 2 && (0 || 1)": 1}
        setting = "λ = 3; λ₁ = 7; ε = 2\n"
        lines = self.printed(setting + "".join(f"print {text}\n" for text in values)).split()
        self.assertEqual(len(lines), len(values))
        for (text, value), line in zip(values.items(), lines):
            self.assertAlmostEqual(float(line), value, 10, text)

    def test_the_users_names_hide_them(self):
        self.assertEqual(self.printed("du = 6; dx = 2; def diff(a, b) = a - b; Sin = [7]; "
                                      "frac = 1; exit = 8\n"
                                      "u_n = 9; at = 2; pi = 3; print du/dx, diff(5, 1), Sin[1], u_n, 2 at\n"
                                      r"exit; print \frac{4}{2}, floor(10np.pi)"), "3 4 7 9 4\n8\n2 31")
        self.same("{}; solve level 2; print c_n[1](0.5)", "-c_n'' = 8; c_n = 0 on boundary",
                  "c_n(0) = c_n(1) = 0; -c_n'' = 8")
        self.same(LINE, "-u'' = 1", "p = 2; -u'' = p in [1, 2]")

    def test_a_mistyped_equation_is_no_condition(self):
        self.refused({"-lapl(u) = u^2": "did you mean 'lap'", "-lapl(T) = 1": "highest derivative",
                      "-lapl(u) = sqr(2)*u": "no equation", "Lu(u) = 0; u = 0 on boundary": "-lap u",
                      "def L(w) = -lapl(w); L(u) = 1": "'lapl'", "deriv(u, x, 2) = 1": "'deriv'",
                      "-N'' = 1; N' = N(1 - N)": "highest derivative",
                      "d^2u/dt^2 = 1": "domain t in", "f(u) = u^2": "def f(u) = u^2",
                      "f(s) = s^2": "def f(s) = s^2", "-u'' = f(u); f(u) = 1": "def f(u) = 1",
                      "g(x, y) = x*y": "def g(x, y) = x*y", "-lap(u) == u**2": "-lap(u) = u**2",
                      "u(0) == 0": "u(0) = 0"})
        with Terminal("-q") as terminal:
            self.assertIn("no equation", terminal.enter("lapl(T) = 1"))
            self.assertIn("nothing is defined", terminal.enter("show"))

    def test_a_condition_may_precede_its_names(self):
        rest = "L = 2; domain [0, L]; -T'' = 0; T(0) = 0; solve level 4; print T[1](1)"
        self.assertEqual(self.printed("T(L) = L^2; " + rest), "2")
        self.assertEqual(cbm("-q", "-e", "T(L) = 4", "-e", rest).stdout, "2\n")


class Places(Case):
    def test_sides(self):
        frame = "domain [0, 2] x [0, 1]; -lap u = 1\n{}\nsolve level 2; print u[1](0.5, 0.75)"
        self.same(frame, "u = x on bottom; dn(u) = 3 on left",
                  "u(x,0) = x; du/dn = 3 on left", "u = x on y = 0; u_n = 3 on x = 0",
                  "u = x at y = 0; u_x(0, y) = -3", "def g = x + y; u(x, 0) = g(x, 0); ∂u/∂n = 3 on x == 0",
                  r"u = x on y = 0; \partial_n u = 3 \text{ on } x = 0")
        self.same(frame, "u = 0 on left, right", "u(0, y) = u(2, y) = 0", "u = 0 on x = 0 and x = 2",
                  "L = 1; u = 0 on x = 0, x = 2L", "u = 0 on left or x = 2",
                  "domain polygon((0,0), (2,0), (2,1), (0,1)); u = 0 on x = 0, x = 2; domain [0,2] x [0,1]")
        self.same("domain polygon((0,0), (2,0), (0,1)); -lap u = 1; {}; solve level 2; print max(u[1])",
                  "u = 0 on side3", "u = 0 on x = 0")
        square = "domain square; -lap u = 1; "
        self.refused({square + "u = 0 on x = 0.5; solve": "not a side",
                      square + "u(0,0) = 1; solve": "u(0, y)",
                      square + "u(0, y) = u(1, y); solve": "two sides",
                      "domain disk; -lap u = 1; u = 0 on r = 1; solve": "outer"})

    def test_domains(self):
        frame = "{}; u = 0 on boundary; solve level 2; print u[1](1.5, 1)"
        self.same(frame, "domain [0, 2] x [0, 2]; -lap u = 1", "domain [0,2]^2; -lap u = 1",
                  "domain (0,2)²; -lap u = 1", "-lap u = 1 in (0, 2)^2", "-Δu = 1 in (0, 2)×(0, 2)",
                  "-lap u = 1 in [0, 2] x [0, 2]")
        self.same("{}; u = 0 on boundary; solve level 2; print u[1](1)", "domain [0, 2]; -u'' = 1",
                  "-u'' = 1 in (0, 2)", "Omega = [0, 2]; -u'' = 1 in Omega")
        self.refused({f"Omega = {shape}": "domain [0, 1] x [0, 1]" for shape in
                      ("[0,1]x[0,1]", "(0,1) x (0,1)", "[0,1]×[0,1]", "[0,1]^2", "disk")})
        self.warned("domain = [0, 2]; -u'' = 1; u = 0 on boundary; solve level 4", "domain [0, 2]")

    def test_the_conditions_give_the_domain(self):
        for conditions, domain in (("u(0) = 0; u(10) = 0", "[0, 10]"),
                                   ("L = 3; u'(-L) = u(L) = 0", "[-3, 3]"),
                                   ("u(1) = 0", "[0, 1]"), ("p = 1; u'(1) = u(1)(1 + p)", "[0, 1]"),
                                   ("u(0) = u(5) = 0; print level; u(5) = 1", "[0, 5]"),
                                   ("u(0, y) = u(2, y) = 0; u = 1 on y = 1, y = 4", "[0, 2] x [1, 4]")):
            with self.subTest(conditions):
                run = cbm("-e", f"-u_xx {'- u_yy' * ('y' in conditions)} = 1; {conditions}; solve level 4")
                self.assertEqual(run.returncode, 0, run.stderr)
                self.assertIn(f"no domain was given, so it is {domain}\n", run.stderr)
        self.assertEqual(self.printed("-u'' = 2; u(0) = u(10) = 0; solve level 4; print u[1](5)"), "25")
        self.refused({"-u'' = 1; u(0) = u(1) = u(2) = 0; solve": "domain [a, b]"})

    def test_a_new_position_moves_an_end(self):
        for low, high, new, dropped, ends in ((0, 2, 3, 2, (0, 3)), (0, 2, -1, 0, (-1, 2)),
                                              (0, 2, 1.5, 2, (0, 1.5)), (0, 2, 1, 2, (0, 1)),
                                              (2, 5, 7, 5, (2, 7)), (0, 1, 3, 1, (0, 3))):
            script = (f"-u'' = 8; u({low}) = 0; u({high}) = 0; solve level 3; u({new}) = 0; "
                      f"solve level 3; print u[1]({sum(ends) / 2})")
            with self.subTest(script):
                self.warned(script, f"{dropped} is not an end of the domain {list(ends)}")
                self.assertAlmostEqual(float(self.run_well(script).stdout), (ends[1] - ends[0])**2)
        self.warned("-lap u = 1; u = 0 on x = 0, x = 2; solve level 2; u = 0 on x = 3; solve level 2",
                    "x = 2 is not a side", "from 0 to 3")
        self.refused({"-u'' = 1; u(0) = u(1) = 0; solve level 3; u(0.5) = 1; solve":
                      "0.5 is not an end of the domain [0, 1]"})

    def test_a_workspace_keeps_them(self):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "work.cbmw"
            first = self.printed(r"-\Delta u = \frac{1}{2}np.exp(x) in (0, 2)×(0, 1); "
                                 "u = 0 at x = 2; u(x, 0) = 1"
                                 f'; ∂u/∂n = 1 on y = 1; solve level 2; print u[1](1, 1); save "{path}"')
            self.assertEqual(self.printed(f'load "{path}"; solve level 2; print u[1](1, 1)'), first)


class Statements(Case):
    def test_accepted(self):
        solved = QUARTIC + "solve level 4\n"
        for script, output in ((QUARTIC + "solve(level=3, bound = 1); print level, solutions", "3 [1]"),
                               (QUARTIC + "solve(level 2); print level", "2"),
                               ("s = 0; for p = 1..3 { s = s + p }; print s", "6"),
                               (solved + "print index(u[2]), energy(u[2]) == energy(2)", "1 1"),
                               (solved + "keep index == 1; print solutions", "[2]"),
                               (solved.replace("u", "y") + "keep index(u) == 0; print solutions", "[1]"),
                               ("print 1; exit; print 2", "1"), ("print 1; exit(); print 2", "1")):
            with self.subTest(script):
                self.assertEqual(self.printed(script), output)

    def test_a_second_argument(self):
        self.refused({"print Log[2,8]": "log(8)/log(2)", "print math.log(8,2)": "log(8)/log(2)",
                      "print log(8, 2)": "log(8)/log(2)", "print ArcTan[1,2]": "atan2(2, 1)",
                      "print atan(2, 1)": "atan2(2, 1)"})
        self.assertIn("2.5", cbm("-e", "print log(2,5)").stderr)

    def test_square_brackets_around_an_argument(self):
        self.refused({"-u''[x] = 1": "write u''(x)", "u''[x] + u[x] == Sin[x]": "write u''(x)",
                      "T''[t] == 1": "write T''(t)", "-u'' = 1; u[0] = 0": "write u(0)",
                      "u'[1] = 0": "write u'(1)", "-u'' = u[x]^2; u(0) = 0; solve": "write u(x)",
                      "def f(w) = w; print f[x]": "write f(x)", "g(x) = u[1]": "def g(x)",
                      QUARTIC + "solve level 3; print u[k]": "'k' has no value"})
        self.same(LINE, "-u'' = u^2", "-u''(x) = u(x)^2")

    def test_cured(self):
        solved = QUARTIC.replace("u", "y") + "solve level 4\n"
        self.refused({"print 1:10": "1..10", "for i in range(3) { }": "1..10", "p = 1; p += 1": "p = p + 1",
                      "plot a.png": 'plot "a.png"', "load ../runs/a.cbmw": 'load "../runs/a.cbmw"',
                      "f = @(u) u": "def f(w)", "p = 1 // one": "#", "exit(1)": "assert false",
                      r"print \sqrt[3]{8}": "x^(1/3)", r"print \frac12": r"\frac{a}{b}",
                      "a = [[1]]; print a[1, 1]": "a[1][2]", solved + "keep max > 1": "max(y)",
                      solved + "keep max(u) > 1": "write y"})


if __name__ == "__main__":
    unittest.main()
