"""`prove` never proves what is false, and proves what lies in its class."""
import math
import random
import struct
import unittest
from pathlib import Path

from harness import Terminal, cbm, work_in_empty_folder
from test_files import member, seal, unseal

BRATU = "-u'' = c*exp(u); u(0) = u(1) = 0\n"
CUBIC = "c = 12; -u'' = c*(u - u^3); u(0) = u(1) = 0\n"
ALL_PROVED = "for k in solutions { assert proved(k) }\n"
NONE_PROVED = "assert count(solutions) > 0 and not complete; for k in solutions { assert not proved(k) }\n"


class Proving(unittest.TestCase):
    def said(self, script):
        """On one line."""
        run = cbm("-e", script)
        self.assertEqual(run.returncode, 0, script + run.stdout + run.stderr)
        return " ".join(run.stdout.split())

    def refusal(self, problem):
        return self.said(f"{problem}; refine; refine; guess u = 0; newton; prove\n" + NONE_PROVED)


class Enclosures(Proving):
    def holds_g(self, script, point, slack):
        """The nearest solution is within its radius of g, also between the nodes; but not by far."""
        self.said(script + "\nbest = 1; "
                  "for k in solutions { if norm(u[k] - g) < norm(u[best] - g) { best = k } }\n"
                  "distance = max(abs(u[best] - g))\n"
                  f"for p in linspace(0, 1, 98) {{ "
                  f"distance = max(distance, abs(u[best]({point}) - g({point}))) }}\n"
                  f"assert distance <= radius(best) + 1e-13 and radius(best) < 30*distance + {slack}")

    def test_exact_solutions_on_intervals(self):
        draw = random.Random(18)
        operators = ["-#'' + #^3", "-#'' + 3*#' + sinh(#)", "-((1 + #^2)*#')' + atan(#)",
                     "-(exp(x)*#')' + #/(2 + cos(#))", "-#'' + erf(#) + log(2 + x^2)*#",
                     "-#'' + tanh(#) + asinh(#) + (2 + x)^1.5*#"]
        conditions = ["u = g", "dn(u) + 2*u = dn_g + 2*g", "dn(u) + u^3 = dn_g + g^3"]
        for trial in range(12):
            a, b, c = (round(draw.uniform(0.5, 3), 2) for _ in range(3))
            operator = operators[trial % 6]
            solve = draw.choice(["solve", "solve level 5", "element P3; solve level 2"])
            script = (f"domain [-0.3, {draw.choice(['pi/3', '1.1'])}]; def g = {a}*sin({b}*x + {c}) + 0.1\n"
                      f"{operator.replace('#', 'u')} = {operator.replace('#', 'g')}\n"
                      + "".join(draw.choice(conditions).replace("dn_g", f"({sign}g')") + f" on {side}\n"
                                for side, sign in (("left", "-"), ("right", "")))
                      + f"{solve}; prove effort 1e-9")
            with self.subTest(script=script):
                self.holds_g(script, "p", 1e-11)

    def test_an_exact_solution_of_a_system(self):
        self.holds_g("def g = cos(2*x); def h = x^2; -u'' - 0.3*v'' + u*v = -g'' - 0.3*h'' + g*h\n"
                     "-v'' + v^3 + u' = -h'' + h^3 + g'; u = g on boundary; v(0) = 0; v'(1) = 2\n"
                     "solve level 4, bound 2; prove\n"
                     "assert abs(v[1](0.47) - h(0.47)) <= radius(1)", "p", 1e-2)

    def test_exact_solutions_on_rectangles(self):
        draw = random.Random(19)
        shapes = {("u", "u"): "sin(pi*#)", ("u", "dn(u)"): "sin(1.5*pi*#)", ("dn(u)", "u"): "cos(pi*#/2)",
                  ("dn(u)", "dn(u)"): "(0.3 + cos(pi*#))"}
        for across in shapes:
            up, width = draw.choice(list(shapes)), round(draw.uniform(0.7, 2), 1)
            g = f"2*{shapes[across].replace('#', f'(x - 1)/{width}')}*{shapes[up].replace('#', 'y')}"
            sides = "; ".join(f"{kind} = 0 on {side}"
                              for kind, side in zip(across + up, ("left", "right", "bottom", "top")))
            script = (f"domain [1, 1 + {width}] x [0, 1]; def g = {g}; {sides}\n"
                      "-u_xx - 0.7*u_yy + x*u^3 + u = -g_xx - 0.7*g_yy + x*g^3 + g\n"
                      f"{draw.choice(['solve', 'solve level 4'])}; prove")
            with self.subTest(script=script):
                self.holds_g(script, "1 + 0.7*p, mod(7.3*p, 1)", 1e-5)

    def test_an_end_that_no_double_holds(self):
        """The solution is 1e6*(x - 100000.1), and the mesh begins 5.8e-12 after that point."""
        self.said("domain [1e5 + 0.1, 100001]; u'' = 0; u = 0 on left; u' = 1e6 on right\n"
                  "solve level 1, bound 1e7; prove; assert radius(1) >= 5.8e-6")

    def test_a_class_on_the_square(self):
        text = self.said("domain square; -lap u = 25*(u - u^3); u = 0 on boundary\n"
                         "solve level 4; prove\n" + ALL_PROVED + "assert not complete")
        self.assertIn("has at least 3 solutions", text)


class NeverProved(Proving):
    def test_just_past_a_fold(self):
        """The fold is at 3.513830719, and each of these meshes puts it higher."""
        for level, c in (3, 3.52), (5, 3.5145), (7, 3.51385), (9, 3.513832):
            self.said(f"c = {c}; {BRATU} for l in 1..{level} {{ refine }}; "
                      "guess u = 1.1*sin(pi*x); newton; prove\n" + NONE_PROVED)

    def test_a_mesh_moves_a_branch_point_on_the_square(self):
        """Above 2 pi^2 = 19.74 this has no positive solution, and the mesh's eigenvalue is higher than 20."""
        self.said("domain square; -lap u = 19.75*u + u^2; u = 0 on boundary; refine; refine; refine\n"
                  "guess u = 0.3*sin(pi*x)*sin(pi*y); newton; assert max(u[1]) > 0.1; prove\n" + NONE_PROVED)

    def test_ghosts(self):
        """Theory allows 29 solutions. Eight cells have many more, and show only u = 0 well."""
        self.said("-u'' = 2000*(u - u^3); u = 0 on boundary; for l in 1..3 { refine; candidates; newton }\n"
                  "assert count(solutions) > 29; prove; assert not complete\n"
                  "for k in solutions { assert proved(k) == (norm(u[k]) < 1e-12) }")

    def test_degenerate_solutions(self):
        for problem in ("-u'' = pi^2*(u - u^3); u = 0 on boundary",
                        "c = pi^2; -u'' = c*(u - u^3); u = 0 on boundary",
                        "-u'' = u^2; u'(0) = u'(1) = 0",
                        "domain square; -lap u = 2*pi^2*(u - u^3); u = 0 on boundary"):
            with self.subTest(problem=problem):
                self.assertIn("singular", self.refusal(problem))

    def test_a_perturbed_function(self):
        """One nodal value is changed in a saved workspace."""
        work_in_empty_folder(self)
        draw = random.Random(20)
        square = "domain square; -lap u = 20*sin(pi*x)*sin(pi*y) - u^3; u = 0 on boundary\n"
        for problem, level in (f"c = 1; {BRATU}", 6), (square, 4):
            self.said(f'{problem} solve level {level}; keep max(u) < 2; save "w"')
            for change in 0.01, 0.5:
                record = unseal("w")
                values = member(record, "study/solution/values")
                numbers = list(struct.unpack(f"<{len(values[1]) // 8}d", values[1]))
                numbers[draw.randrange(len(numbers))] += change
                values[1] = struct.pack(f"<{len(numbers)}d", *numbers)
                Path("changed").write_bytes(seal(record, version=2))
                claim = "not proved(1)" if change > 0.1 else f"radius(1) > {0.7 * change}"
                self.said('load "changed"; prove; assert ' + claim)

    def test_zero_times_a_formula_without_a_value(self):
        self.said("-u'' = 1 + 0*sqrt(-1 - u^2); u = 0 on boundary; solve level 2; prove\n"
                  "for k in solutions { assert not proved(k) }; assert not complete")

    def test_numbers_are_as_typed(self):
        """Each of these coefficients is 0 in doubles, and then the equation has a solution."""
        for c in "(1e17 + 4 - 1e17)", "1e20*(1 + 4e-20 - 1)":
            self.said(f"-u'' = {c}*exp(u); u = 0 on boundary; solve level 3; prove\n" + NONE_PROVED)


class Counts(Proving):
    def test_a_list_with_one_dropped_is_never_complete(self):
        """Chafee and Infante's count. The energy gives the slope at the end from the largest value."""
        draw = random.Random(21)
        for _ in range(3):
            c = round(draw.uniform(11, 60), 1)
            count = 1 + 2 * int(math.sqrt(c) / math.pi)
            text = self.said(f"{CUBIC} c = {c}; solve; prove; "
                             f"assert complete and count(solutions) == {count}\n"
                             f"k = {draw.randint(2, count)}; m = max(abs(u[k])); "
                             "print \"slope\", sqrt(c*(m^2 - m^4/2))\n"
                             "drop k; assert not complete; prove; assert not complete").split()
            lacking, dropped = text[text.index("about") + 3], text[text.index("slope") + 1]
            self.assertAlmostEqual(abs(float(lacking)), float(dropped), delta=1e-3)

    def test_counts_from_theory(self):
        for problem, bound, count in [
                (f"c = 3.5; {BRATU}", "bound 5", 2), (f"c = 3.52; {BRATU}", "bound 5", 0),
                ("-u'' = 12*(u - u^3); u'(0) = u'(1) = 0", "", 5),
                ("-u'' + u^3 = 1; dn(u) + u = 0 on boundary", "", 1),
                ("-u'' + 4*u' + u^3 = x; u = 0 on boundary", "", 1),  # monotone, like the one before
                ("-u'' + 2*u' = 3*cos(u); u = 0 on boundary", "", 1),  # 3 is below the eigenvalue pi^2 + 1
                ("domain [0, pi]; -u'' = 1.0001*(u - u^3); u = 0 on boundary", "", 3),
                ("-u'' = 12*sin(u); u = 0 on boundary", "", 3), ("u'' = u^3; u = 0 on boundary", "", 1)]:
            with self.subTest(problem=problem):
                self.said(f"{problem}; solve; prove {bound}; assert complete and count(solutions) == {count}")

    def test_a_bound_leaves_out_only_what_is_beyond_it(self):
        """The upper solution reaches 4.091467."""
        script = f"c = 1; {BRATU} solve; drop 2; prove bound "
        self.assertIn("no other with |u| <= 4.05", self.said(script + "4.05; assert complete"))
        self.assertIn("it lacks", self.said(script + "4.15; assert not complete"))
        self.said(script + "4.0915; assert not complete")

    def test_the_theorem_does_not_round_its_bound_up(self):
        text = self.said("-u'' = 0; u = 0.3 on boundary; solve; drop 1; prove bound 0.2999999999999998")
        self.assertNotIn("<= 0.3", text)

    def test_an_empty_list(self):
        self.assertIn("it lacks", self.said(CUBIC + "prove; assert not complete"))


class Reasons(Proving):
    def test_outside_the_class(self):
        for problem, reason in [
                ("domain disk; -lap u = 1; u = 0 on boundary", "no bounded interval or rectangle"),
                ("periodic x; -u'' + u = 1", "periodic"),
                ("u'''' = 1; u = 0 on boundary; u'' = 0 on boundary", "second order"),
                ("-u'' = 1 + integral(u); u = 0 on boundary", "integral"),
                ("-u'' = 1 + abs(u); u = 0 on boundary", "abs"),
                ("-u'' - u'/x = 1; u'(0) = u(1) = 0", "singular"),
                ("domain square; -lap u = exp(u); u = 0 on boundary", "polynomial"),
                ("domain square; -lap u = 1; u = x on boundary", "u = 0 or dn(u) = 0"),
                ("domain square; -lap u + u_x = 1; u = 0 on boundary", "u_xx and u_yy"),
                ("domain square; -lap u = sqrt(x); u = 0 on boundary", "analytic")]:
            with self.subTest(problem=problem):
                self.assertRegex(self.refusal(problem),
                                 "proved, because .*" + reason.replace("(", r"\(").replace(")", r"\)"))

    def test_a_number_is_not_given_the_name_of_a_field(self):
        text = self.said("c = exp(1); -e'' = c; e = 0 on boundary; solve level 5; prove")
        self.assertIn("-e'' = 2.71828", text)

    def test_a_line_does_not_end_inside_a_formula(self):
        for source in "1", "1 + cos(pi*x)", "10 + cos(pi*x)*cos(pi*y)", "10 + cos(pi*x)*cos(2*pi*y) + 0.25":
            run = cbm("-e", f"domain square; -lap u + u = {source}; dn(u) = 0 on boundary\n"
                            "solve level 3; prove")
            self.assertRegex(run.stdout, r"(?s)0 < x < 1.*0 < y < 1")

    def test_what_the_count_needs(self):
        self.assertIn("prove bound X", self.said(f"c = 1; {BRATU} solve; prove; assert not complete"))
        self.assertIn("budget", self.said(CUBIC + "solve; prove effort 1e-9; assert not complete"))
        self.assertIn("not proved, so it has no radius", cbm("-e", CUBIC + "solve; print radius(1)").stderr)


class Withdrawal(Proving):
    def test_changes(self):
        for change, stays in [("c = 12", True), ("d = 1", True), ("c = 12.5; newton", False),
                              ("solve", False), ("refine; newton", False),
                              ("u(1) = 1e-30; newton", False),
                              ("-u'' = c*(u - u^3) + (1 + 1e-20 - 1)", False)]:
            with self.subTest(change=change):
                self.said(f"{CUBIC} solve; prove; {change}\n"
                          + (ALL_PROVED + "assert complete" if stays else NONE_PROVED))

    def test_a_loaded_proof_is_recorded_until_it_is_made_again(self):
        work_in_empty_folder(self)
        radius = self.said(f'{CUBIC} solve; prove; drop 1; save "part"\n'
                           'solve; prove; save "w"; print radius(2)').split()[-1]
        loaded = self.said('load "w"; list; assert complete; print radius(2)')
        self.assertIn("Theorem (as recorded", loaded)
        self.assertNotRegex(loaded, r"\bproved\b")
        self.assertEqual(loaded.split()[-1], radius)
        self.assertNotIn("recorded", self.said('load "w"; prove; list'))
        self.said('load "part"; assert proved(2) and not complete')

    def test_ctrl_c_keeps_what_is_proved_and_undo_restores(self):
        with Terminal() as terminal:
            terminal.enter("use carrier; eps = 0.1; solve")
            terminal.type("prove bound 10, effort 1000\n")
            terminal.read_until("counting:")
            terminal.type("\x03")
            self.assertIn("kept the proofs of 16", terminal.read_until("cbm> "))
            terminal.enter("drop 1")
            terminal.enter("undo")
            self.assertEqual(terminal.enter("print proved(1), proved(16), complete").split(), ["1", "1", "0"])

    def test_older_scripts_keep_their_names(self):
        self.assertEqual(self.said("radius = 2; complete = 3; proved = 4; prove = 5\n"
                                   "print radius*complete*proved*prove"), "120")
        self.assertEqual(self.said("def prove(a) { print a }; def radius(a) = 2*a; prove(radius(3))"), "6")
        self.said("-radius'' = 2; radius = 0 on boundary; solve level 2; "
                  "assert abs(radius[1](0.5) - 0.25) < 1e-12")


if __name__ == "__main__":
    unittest.main()
