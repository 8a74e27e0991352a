"""Problems from textbooks and other tools' examples, typed as their sources write them."""
import math

from harness import Case


def each(*formulas):
    return "; for k in classes { print " + ", ".join(formulas) + " }"


class Eigenvalues(Case):
    def test_mathieu(self):
        """The characteristic values a_0 to a_4 at q = 5."""
        self.assert_near("domain [0, pi]; q = 5; unknown a; y'' + (a - 2*q*cos(2*x))*y = 0\n"
                         "y'(0) = y'(pi) = 0; y(0) = 1; assume a < 20; solve; values = []\n"
                         "for k in solutions { values = append(values, a[k]) }\n"
                         "print count(values), min(values), max(values)", [5, -5.80004602, 17.09658168], 1e-6)

    def test_cantilever(self):
        """The roots of 1 + cos(b) cosh(b)."""
        roots = self.numbers("unknown w2; w'''' = w2*w; w(0) = w'(0) = 0; w''(1) = w'''(1) = 0; w(1) = 1\n"
                             "assume w2 < 4000; solve" + each("w2[k]^0.25"))
        self.assertEqual(len(roots), 3)
        for root in roots:
            self.assertAlmostEqual(math.cos(root), -1 / math.cosh(root), delta=1e-6)

    def assert_levels(self, script, levels):
        found = self.numbers(script + "; unknown E; integral(u^2) = 1; solve" + each("E[k]"))
        self.assertEqual(len(found), len(levels), found)
        for value, exact in zip(sorted(found), levels):
            self.assertAlmostEqual(value, exact, delta=1e-6)

    def test_harmonic_oscillator(self):
        self.assert_levels("domain [-inf, inf]; -u'' + x^2*u = E*u; u(-inf) = u(inf) = 0; assume E < 8",
                           [1, 3, 5, 7])

    def test_poeschl_teller(self):
        self.assert_levels("domain [-inf, inf]; -u'' - 6*sech(x)^2*u = E*u; u(-inf) = u(inf) = 0\n"
                           "assume E < -0.1",
                           [-4, -1])

    def test_hydrogen(self):
        self.assert_levels("domain r in [0, inf]; -u'' - 2*u/r = E*u; u(0) = u(inf) = 0; assume E < -0.1",
                           [-1, -1 / 4, -1 / 9])

    def test_a_drum(self):
        self.assert_near("domain disk; unknown k2; -lap u = k2*u; u = 0 on boundary; norm(u) = 1\n"
                         "assume u > 0\n"
                         "solve" + each("sqrt(k2[k])"), [2.404825558], 1e-5)


class Flows(Case):
    def test_von_karmans_disk(self):
        self.assert_near("domain z in [0, inf]; H' = -2*F; F'' = F^2 - G^2 + H*F'; G'' = 2*F*G + H*G'\n"
                         "F(0) = 0; G(0) = 1; H(0) = 0; F(inf) = 0; G(inf) = 0; assume G > 0, F > 0; solve"
                         + each("F[k]'(0)", "G[k]'(0)"), [0.510233, -0.615922], 1e-6)

    def test_hiemenz(self):
        self.assert_near("domain [0, inf]; f''' + f*f'' + 1 - f'^2 = 0; f(0) = f'(0) = 0; f'(inf) = 1\n"
                         "assume f' >= 0; solve" + each("f[k]''(0)"), [1.2325877], 1e-6)

    def test_a_stretching_sheet(self):
        self.assert_near("domain [0, inf]; f''' + f*f'' - f'^2 = 0; f(0) = 0; f'(0) = 1; f'(inf) = 0\n"
                         "assume f' >= 0; solve" + each("f[k](1)"), [1 - math.exp(-1)], 1e-6)

    def test_injection_into_a_channel(self):
        """From the bvp4c tutorial."""
        self.assert_near("R = 100; unknown A; f''' - R*(f'^2 - f*f'') + R*A = 0\n"
                         "f(0) = f'(0) = 0; f(1) = 1; f'(1) = 0; assume f' >= 0; solve" + each("A[k]"),
                         [2.7606], 1e-4)


class Waves(Case):
    def test_the_speed_of_nagumos_front(self):
        self.assert_near("domain [-inf, inf]; unknown c; u'' + c*u' + u*(1 - u)*(u - 0.3) = 0\n"
                         "u(-inf) = 1; u(inf) = 0; u(0) = 0.5; assume u' <= 0; solve" + each("c[k]"),
                         [0.4 / math.sqrt(2)], 1e-6)

    def test_a_kink(self):
        self.assert_near("domain [-inf, inf]; u'' + u - u^3 = 0; u(-inf) = -1; u(inf) = 1; solve"
                         + each("integral(u[k]'^2)"), [2 * math.sqrt(2) / 3], 1e-6)

    def test_townes(self):
        self.assert_near("domain r in [0, inf]; f'' + f'/r - f + f^3 = 0; f'(0) = 0; f(inf) = 0\n"
                         "assume f > 0; solve"
                         + each("f[k](0)"), [2.20620086], 1e-6)

    def test_thomas_and_fermi(self):
        self.assert_near("domain [0, inf]; y'' = y^1.5/sqrt(x); y(0) = 1; y(inf) = 0; solve"
                         + each("y[k](1)"),
                         [0.42400805], 1e-6)

    def test_the_period_of_van_der_pol(self):
        self.assert_near("unknown T; y'' - T*(1 - y^2)*y' + T^2*y = 0; y(0) = y(1); y'(0) = y'(1)\n"
                         "y'(0) = 0\n"
                         "assume 1 < T < 8, y(0) > 1; solve" + each("T[k]"), [6.66328686], 1e-6)


class Structures(Case):
    def test_navier_plate(self):
        series = sum(16 * (-1) ** ((m + n) // 2 - 1) / (math.pi ** 6 * m * n * (m * m + n * n) ** 2)
                     for m in range(1, 60, 2) for n in range(1, 60, 2))
        self.assert_near("domain square; lap^2 w = 1; w = 0 on boundary; lap w = 0 on boundary; solve"
                         + each("w[k](0.5, 0.5)"), [series], 1e-7)

    def test_a_clamped_disk(self):
        self.assert_near("domain disk; lap lap w = 64; w = 0 on boundary; dn(w) = 0 on boundary; solve"
                         + each("w[k](0.3, 0.4)"), [0.75 ** 2], 1e-4)

    def test_a_hanging_chain(self):
        """The chain of length 2 sinh(1) between x = -1 and 1 is cosh(x)."""
        self.assert_near("domain [-1, 1]; unknown a; a*y'' = sqrt(1 + y'^2); y(-1) = y(1) = 0\n"
                         "integral(sqrt(1 + y'^2)) = 2*sinh(1); assume a > 0; solve"
                         + each("a[k]", "y[k](0)"), [1, 1 - math.cosh(1)], 1e-6)

    def test_kirchhoffs_string(self):
        """With M = 1 + integral(u'^2), M^3 - M^2 = 4."""
        self.assert_near("-(1 + integral(u'^2))*u'' = sqrt(48); u(0) = u(1) = 0; solve" + each("u[k](0.5)"),
                         [math.sqrt(48) / 16])

    def test_sixth_order(self):
        self.assert_near("y'''''' = y - 6*exp(x); y(0) = 1; y'(0) = 0; y''(0) = -1\n"
                         "y(1) = 0; y'(1) = -e; y''(1) = -2*e; solve" + each("y[k](0.5)"),
                         [math.exp(0.5) / 2])


class FreeEnds(Case):
    def test_oxygen_in_a_tissue(self):
        self.assert_near("unknown s; domain [0, s]; c'' = 1; c(0) = 1; c(s) = 0; c'(s) = 0; solve"
                         + each("s[k]"),
                         [math.sqrt(2)])

    def test_the_range_of_a_projectile(self):
        self.assert_near("unknown T; domain t in [0, T]; h'' = -9.8; h(0) = 0; h'(0) = 4.9; h(T) = 0; solve"
                         + each("T[k]"), [1])

    def test_logistic_growth(self):
        self.assert_near("domain t in [0, 5]; p' = p*(1 - p); p(0) = 0.1; solve" + each("p[k](5)"),
                         [1 / (1 + 9 * math.exp(-5))])
