"""`evolve` and `connections`, against exact solutions and the theory of gradient flows."""
import csv
import json
import math
import unittest
from pathlib import Path

from harness import Case, Terminal, cbm, work_in_empty_folder

DATA = Path(__file__).resolve().parent / "data"
NO_FLUX = "domain [0, 1]; dn(u) = 0 on boundary\n"
HELD = "domain [0, 1]; u(0) = u(1) = 0\n"
CHAFEE = HELD + "u_t = u_xx + 100*(u - u^3)\n"
ROTATOR = ("domain [0, 1]; u_t = u_xx + (1 - u^2 - v^2)*u - 2*v; v_t = v_xx + (1 - u^2 - v^2)*v + 2*u\n"
           "dn(u) = 0 on boundary; dn(v) = 0 on boundary\n")


def rows_of(name):
    with open(name, encoding="utf-8") as file:
        return list(csv.DictReader(file))


class Paths(Case):
    def test_heat_decays_as_its_modes_do(self):
        start = "evolve u = sin(pi*x) + sin(2*pi*x) until 0.1\n"
        exact = [sum(math.exp(-(k * math.pi)**2 * t) * math.sin(k * math.pi * 0.3) for k in (1, 2))
                 for t in (0.013, 0.1)]
        self.assert_near(HELD + "u_t = u_xx\n" + start + "print evolved(u(0.3), 0.013), evolved(u(0.3))",
                         exact, 5e-6)

    def test_cahn_and_hilliard_keep_the_mass(self):
        problem = ("domain [0, 1]; u_t = -0.01*u_xxxx + (u^3 - u)_xx\n"
                   "u_x(0) = u_x(1) = 0; u_xxx(0) = u_xxx(1) = 0\n")
        for before, option in [("", ""), ("solve\n", ""), ("", ", level 6")]:
            with self.subTest(before + option):
                paths = "".join(f"evolve u = {m} + 0.1*cos(pi*x){option}\n"
                                f"m{k} = integral(u[reached])\n" for k, m in enumerate((0, 0.1, 0.3)))
                self.assert_near(problem + before + paths + "print m0, m1, m2", [0, 0.1, 0.3], 1e-6)

    def test_a_drop_spreads_as_barenblatt_says(self):
        self.assert_near("domain [-6, 6]; u_t = div(2*u*grad u); dn(u) = 0 on boundary\n"
                         "evolve u = max(0, 1 - x^2/12) until 0.1; print evolved(u(0))",
                         [1.1**(-1 / 3)], 1e-5)
        self.assert_near("domain [-3, 3] x [-3, 3]; u_t = lap(u^2); u = 0 on boundary\n"
                         "evolve u = max(0, 1 - x^2 - y^2) until 15/16; print evolved(u(0, 0))",
                         [1 / 4], 3e-3)

    def test_chemotaxis_comes_to_rest_with_its_mass(self):
        self.assert_near("domain [0, 1]; u_t = u_xx - 30*(u*v_x)_x; v_xx - v + u = 0\n"
                         "dn(u) = 0 on boundary; dn(v) = 0 on boundary\n"
                         "evolve u = 1 + 0.5*cos(pi*x); print integral(u[reached])", [1], 1e-6)

    def test_two_nuclei_lead_to_one(self):
        """On a ring the indices are 5, 3 and 1; the even functions have the chain of an interval."""
        self.assert_near("domain [0, 30]; periodic x; u_t = u_xx + u*(1 - u)*(u - 0.3)\n"
                         "solve; connections; print index(3), index(2), connected(3, 2)", [3, 1, 1])

    def test_it_warns_where_rounding_decides(self):
        """Exactly, each of the first two starts keeps a shift, and ends in an unstable solution."""
        ring = "domain [0, 2*pi]; periodic x; u_t = u_xx + 5*(u - u^3)\n"
        wave = ("domain [0, 2*pi]; periodic x; def r = u^2 + v^2\n"
                "u_t = 0.1*u_xx + (1 - r)*u - (3 - r)*v; v_t = 0.1*v_xx + (1 - r)*v + (3 - r)*u\n")
        for script, warns in [(ring + "evolve u = 0.01*cos(2*x)", True),
                              (CHAFEE + "evolve u = 0.01*sin(3*pi*x)", True),
                              (ring + "evolve u = 0.01*cos(2*x) + 0.001", False),
                              (CHAFEE + "evolve u = 0.01*sin(2*pi*x)", False),
                              (wave + "evolve u = 0.3*cos(x) + 0.02, v = 0.3*sin(x) until 60", False),
                              (HELD + "u_t = u_xx + 4*exp(u); evolve u = 0", False)]:
            with self.subTest(script):
                self.assertEqual("magnifies errors" in self.run_well(script).stdout, warns)

    def test_no_path_leaves_against_an_assumption(self):
        said = self.run_well(HELD + "u_t = u_xx + 30*u*(1 - u); assume u >= 0; solve; connections").stdout
        self.assertIn("1 connection among 2", said)
        self.assertNotIn("blow-up", said)

    def test_heat_on_a_square(self):
        self.assert_near("domain square; u_t = lap u; u = 0 on boundary\n"
                         "evolve u = sin(pi*x)*sin(pi*y) until 0.05; print evolved(u(0.5, 0.5))",
                         [math.exp(-0.1 * math.pi**2)], 2e-4)

    def test_a_small_disturbance_grows_at_its_rate(self):
        for k in (1, 2, 3):
            self.assert_near(CHAFEE + f"evolve u = 1e-7*sin({k}*pi*x) until 0.05\n"
                             "print log(evolved(norm(u))/evolved(norm(u), 0))/0.05",
                             [100 - (k * math.pi)**2], 2e-3)

    def test_the_energy_falls_at_every_step(self):
        work_in_empty_folder(self)
        self.run_well(CHAFEE + 'evolve u = 0.3*sin(3*pi*x) + 0.01*x*(1 - x)\n'
                      'export "e.csv", evolution, energy')
        energies = [float(row["energy"]) for row in rows_of("e.csv")]
        self.assertGreater(len(energies), 50)
        for before, after in zip(energies, energies[1:]):
            self.assertLess(after, before + 1e-7)

    def test_the_time_of_a_blow_up(self):
        script = NO_FLUX + "u_t = u_xx + u^2; evolve u = 2"
        self.assertIn("blew up", self.run_well(script).stdout)
        self.assert_near(script + "; print duration, reached", [0.5, 0], 1e-5)

    def test_the_period_of_an_oscillation(self):
        self.assert_near(ROTATOR + "evolve u = 0.1, v = 0; print period", [math.pi], 1e-4)

    def test_slow_growth_is_not_rest(self):
        for reaction in ("1", "exp(-u)", "u"):
            told = self.run_well(NO_FLUX + f"u_t = u_xx + {reaction}; evolve u = 1; list").stdout
            self.assertIn("grows without bound", told)
            self.assertIn("no solution known", told)

    def test_a_huge_start_ends_where_a_small_one_does(self):
        logistic = NO_FLUX + "u_t = u_xx + u - u^3\n"
        for height in ("1e-3", "1e4", "1e9"):
            self.assert_near(logistic + f"evolve u = {height}; print evolved(max(u)), u[reached](0)",
                             [1, 1], 1e-6)

    def test_a_conserved_mass_is_no_instability(self):
        script = ("domain [0, 1]; u_t = -0.002*u_xxxx + (u^3 - u)_xx\n"
                  "u_x(0) = u_x(1) = 0; u_xxx(0) = u_xxx(1) = 0\n"
                  "evolve u = 0.2 + 0.01*cos(5*pi*x) + 0.01*cos(4*pi*x)\n")
        self.assert_near(script + "print index(reached), evolved(integral(u))", [0, 0.2], 1e-6)

    def test_a_symmetric_start_settles_in_a_saddle(self):
        script = CHAFEE + "evolve u = 0.1*sin(2*pi*x)\n"
        self.assertIn("unstable, with index 1", self.run_well(script).stdout)
        self.assert_near(script + "print u[reached](0.5)", [0])

    def test_refusals_name_their_cause(self):
        for script, cause in [
                (CHAFEE + "evolve u = 1/x", "finite"),
                (CHAFEE + "evolve u = 1/(x - 0.3)", "finite"),
                (ROTATOR + "evolve u = 1", "a formula for v"),
                (CHAFEE + "connections", "no solution to connect"),
                (HELD + "u_t = u_xx + sin(t); evolve u = 0", "cannot depend on the time"),
                ("u''' = u^2; u(0) = u'(0) = u(1) = 0; evolve u = 0", "no dynamics"),
                ("domain [0, inf]; u'' = u; u(0) = 1; u(inf) = 0; evolve u = 0", "unbounded")]:
            with self.subTest(script):
                self.assert_refused(script, cause)

    def test_ctrl_c_keeps_the_path_so_far(self):
        with Terminal() as terminal:
            terminal.enter(ROTATOR.strip().replace("\n", "; "))
            terminal.type("evolve u = 1, v = 0 until 1e9, effort 1000\n")
            terminal.read_until("t = ")
            terminal.type("\x03")
            self.assertIn("It was followed to", terminal.read_until("cbm> "))
            self.assertIn("1001", terminal.enter("print 1000 + round(evolved(max(u^2 + v^2)))"))


class Connections(Case):
    def graph(self, problem):
        """The paths between solutions, and each one's index and energy."""
        work_in_empty_folder(self)
        values = self.numbers(problem + 'solve; connections; export "c.csv", connections\n'
                              "for k in solutions { print index(k), energy(k) }")
        paths = {(int(row["from"]), int(row["to"])) for row in rows_of("c.csv") if row["to"]}
        index, energy = dict(enumerate(values[::2], 1)), dict(enumerate(values[1::2], 1))
        for source, end in paths:
            self.assertLess(energy[end], energy[source])
        return paths, index

    def test_every_solution_leads_to_all_of_lower_index(self):
        """As Henry proved for Chafee and Infante's problem. It holds on a circle too."""
        for problem, count in [(CHAFEE, 18), ("domain [0, 2*pi]; periodic x; u_t = u_xx + 5*(u - u^3)\n", 9)]:
            paths, index = self.graph(problem)
            self.assertEqual(paths, {(a, b) for a in index for b in index if index[a] > index[b]})
            self.assertEqual(len(paths), count)

    def test_saddles_that_no_mode_points_to(self):
        """The solutions are straight lines. Zero's even and odd modes lead to stable ones."""
        problem = "domain [-1, 1]; u_t = u_xx; dn(u) = 2*(u - u^3) on boundary\n"
        paths, index = self.graph(problem)
        self.assertEqual({end for source, end in paths if index[source] == 2}, set(range(2, 10)))
        self.assert_near(problem + "solve; connections; print barrier(6, 7), barrier(8, 9)",
                         [1 / 32, 25 / 32])

    def test_solutions_that_are_met_join_the_list(self):
        self.assert_near(CHAFEE + "solve; keep index == 3; connections; print count(solutions)", [7])

    def test_the_upper_branch_of_bratu_blows_up(self):
        script = HELD + "-u'' = exp(u); solve; connections\n"
        self.assertIn("blow-up", self.run_well(script).stdout)
        self.assert_near(script + "print connected(2, 1), connected(1, 2)", [1, 0])

    def test_threads_change_nothing(self):
        told = {self.run_well(CHAFEE + "solve; connections", "--threads", n).stdout.split("18 connections")[1]
                for n in (1, 3)}
        self.assertEqual(len(told), 1)

    def test_the_commands_leave_their_names_free(self):
        self.assert_near("connections = 3; period = 4; print connections, period", [3, 4])


class Files(Case):
    SCRIPT = CHAFEE + "solve; connections; evolve u = 0.01*x*(1 - x)\n"

    def setUp(self):
        work_in_empty_folder(self)

    def test_a_workspace_keeps_paths_and_connections(self):
        questions = "print reached, duration, evolved(u(0.3), 0.04), connected(2, 4), barrier(6, 7)"
        before = self.numbers(self.SCRIPT + 'save "w.cbmw"\n' + questions)
        self.assertEqual(self.numbers('load "w.cbmw"\n' + questions), before)

    def test_a_file_of_format_2_loads_whole(self):
        """The constants solve u' = a + b u - u^3, in closed form where a = 0 and b = 1."""
        self.assert_near(f'load "{DATA / "format2_dynamics.cbmw"}"\n'
                         "print evolved(u(0.5)), barrier(2, 3), cusps[1][2], count(regions)",
                         [(1 + 3 / math.e)**-0.5, 0.25, 0, 2], 1e-5)

    def test_exports(self):
        self.run_well(self.SCRIPT + 'export "e.csv", evolution, times [0]; export "all.json", connections')
        for row in rows_of("e.csv"):
            x = float(row["x"])
            self.assertAlmostEqual(float(row["u at t=0"]), 0.01 * x * (1 - x))
        self.assertEqual(len(json.loads(Path("all.json").read_text("utf-8"))["connections"]), 18)

    def test_pictures(self):
        for subject, label in [("evolution", "0.1"), ("evolution, times [0, 0.05]", "0.05"),
                               ("evolution, energy", "energy"), ("connections", "stable")]:
            with self.subTest(subject):
                told = cbm("-e", self.SCRIPT + f'plot {subject}; plot {subject}, "p.svg"')
                self.assertEqual(told.returncode, 0, told.stderr)
                self.assertIn(label, told.stdout)
                self.assertIn(label, Path("p.svg").read_text("utf-8"))


if __name__ == "__main__":
    unittest.main()
