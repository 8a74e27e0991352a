"""The families of problems. Each draws one problem, or None if theory is unsure of its count."""
import math
from dataclasses import dataclass
from random import Random
from typing import Callable

from .problem import DIRICHLET, NEUMANN, Condition, CountedProblem, Ends, Problem

FIXED: Ends = DIRICHLET, DIRICHLET
FREE: Ends = NEUMANN, NEUMANN

# Chapman and Farrell's asymptotic formulas put Carrier's n-th pitchfork at eps = CARRIER_SCALE/n, and
# the n-th fold at CARRIER_SCALE/(n - CARRIER_FOLD_SHIFT/n).
CARRIER_SCALE = 0.472537
CARRIER_FOLD_SHIFT = 0.8344

# The unit disk's Dirichlet eigenvalues are the squares of the zeros of Bessel's functions.
FIRST_BESSEL_ZEROS = 2.404826, 3.831706, 5.135622  # of J0, J1 and J2
SECOND_RADIAL_ZERO = 5.520078

# In the square root of an eigenvalue. This far from its birth, a branch is plainly not zero.
PITCHFORK_MARGIN = 0.15


class Dice(Random):
    def number(self, low: float, high: float) -> float:
        """Three digits keep a script short."""
        return float(f"{self.uniform(low, high):.3g}")

    def around_zero(self, size: float) -> float:
        return self.number(-size, size)

    def robin(self) -> Condition:
        return Condition(flux=1, weight=self.number(0.5, 5), value=self.around_zero(0.8))

    def dirichlet(self, size: float) -> Condition:
        return Condition(flux=0, weight=1, value=self.around_zero(size))

    def mixed_sides(self) -> tuple[Ends, Ends]:
        """Two sides at most have no flux, which keeps the count of solutions in the tens."""
        choices = [FIXED, FIXED, (NEUMANN, DIRICHLET), (DIRICHLET, NEUMANN)]
        return self.choice(choices), self.choice(choices)

    def width(self) -> float:
        return self.number(1.05, 1.6)


def carrier(dice: Dice) -> CountedProblem | None:
    """Each pitchfork and each fold adds two solutions. The formulas' error falls like 1/n^2."""
    eps = float(f"{math.exp(dice.uniform(math.log(0.04), math.log(0.5))):.4g}")
    events = [(CARRIER_SCALE / n, n) for n in range(1, 20)]
    events += [(CARRIER_SCALE / (n - CARRIER_FOLD_SHIFT / n), n) for n in range(2, 20)]
    if any(abs(eps / event - 1) < 0.25 / n**2 for event, n in events):
        return None
    return CountedProblem(f"domain [-1, 1]; {eps}^2*u'' + 2*(1 - x^2)*u + u^2 = 1; u(-1) = u(1) = 0; solve",
                          2 + 2 * sum(event > eps for event, _ in events), (-1, 1))


def chafee(dice: Dice) -> CountedProblem | None:
    """Each eigenvalue below the strength has given a pair. Free ends have the eigenvalue 0 too."""
    half_waves = dice.number(0.5, 10.5)
    if math.pi * abs(half_waves - round(half_waves)) < PITCHFORK_MARGIN:
        return None
    ends, constants = dice.choice([("u(0) = u(1) = 0", 1), ("u'(0) = u'(1) = 0", 3)])
    return CountedProblem(f"domain [0, 1]; -u'' = ({half_waves}*pi)^2*(u - u^3); {ends}; solve",
                          constants + 2 * int(half_waves), (0, 1))


def disk(dice: Dice) -> CountedProblem | None:
    """Allen-Cahn. Zero sheds a pair at the first eigenvalue, and a rotating family at each of the next two.

    Theory shows that these exist. That they do not branch again in this range is assumed.
    """
    wavenumber = dice.number(FIRST_BESSEL_ZEROS[1] - 0.5, SECOND_RADIAL_ZERO - 0.05)
    if any(abs(wavenumber - zero) < PITCHFORK_MARGIN / 2 for zero in FIRST_BESSEL_ZEROS):
        return None
    return CountedProblem(f"domain disk; -lap u = {wavenumber}^2*(u - u^3); u = 0 on boundary; solve",
                          3 + sum(zero < wavenumber for zero in FIRST_BESSEL_ZEROS[1:]), None)


def cubics(dice: Dice) -> Problem:
    """Of both signs. With -u^3 there are solutions of every size."""
    sign = dice.choice([1, 1, -1])
    a, b, c, d, e = (dice.around_zero(size) for size in (1, 1, 1, 0.3, 0.3))
    linear = -sign * dice.number(0.3, 1.3)
    reaction = (f"{dice.number(10, 200)}*({'-' if sign < 0 else ''}u^3 + ({a} + {b}*x)*u^2"
                f" + ({linear} + {c}*x)*u + {d} + {e}*x)")
    ends = dice.choice([DIRICHLET, NEUMANN]), DIRICHLET
    return Problem((reaction,), (ends,), ceiling=3.5, bound=2.5 if sign < 0 else None)


def quintic(dice: Dice) -> Problem:
    reaction = (f"{dice.number(20, 45)}*(u^5 - {dice.number(3.5, 4.5)}*u^3"
                f" + ({dice.number(1, 4.5)} + {dice.around_zero(0.5)}*x)*u)"
                f" - {dice.number(5, 16)}*cos({dice.number(1, 8)}*x)")
    ends = dice.dirichlet(0.6), dice.choice([dice.dirichlet(0.6), NEUMANN, dice.robin()])
    return Problem((reaction,), (ends,), ceiling=2.5)


def drift(dice: Dice) -> Problem:
    """There is no energy, and the linearisation is not symmetric."""
    reaction = f"{dice.number(60, 240)}*(u^3 - u) + ({dice.around_zero(7)} + {dice.around_zero(5)}*u)*u_x"
    robin = dice.robin()
    return Problem((reaction,), (dice.choice([(robin, DIRICHLET), (DIRICHLET, robin)]),), ceiling=2)


def jumping(dice: Dice) -> Problem:
    """Ambrosetti and Prodi's kind: f' crosses more eigenvalues as the load grows."""
    load = dice.number(500, 7000)
    return Problem((f"u^2 - {load}*(1 + {dice.around_zero(0.6)}*x)*sin(pi*x)",), (FIXED,),
                   ceiling=3.5 * math.sqrt(load), degree=0)


def layers(dice: Dice) -> Problem:
    """Fronts between -1 and 1, alone or in clusters, stand near the zeros of the sine."""
    reaction = (f"{dice.number(200, 850)}*(u^2 - 1)*(u - {dice.number(0.1, 0.4)}"
                f"*sin({dice.number(5, 14)}*x + {dice.number(0, math.pi)}))")
    return Problem((reaction,), (FREE,), ceiling=1.2)


def pendulum(dice: Dice) -> Problem:
    strength, torque, right = dice.number(30, 160), dice.number(0, 55), dice.dirichlet(3)
    return Problem((f"-{strength}*sin(u) - {torque}*cos({dice.number(2, 7)}*x)",), ((DIRICHLET, right),),
                   ceiling=abs(right.value) + (strength + torque) / 8)  # by the maximum principle


def saturating(dice: Dice) -> Problem:
    """The solutions differ in size by a factor of up to 100."""
    strength, load = dice.number(30, 280), dice.number(2, 8)
    reaction = f"-{strength}*u/(1 + u^2) - {load}*sin({dice.number(5, 12)}*x) + {dice.number(0, 5)}*u"
    return Problem((reaction,), ((DIRICHLET, dice.choice([DIRICHLET, NEUMANN])),),
                   ceiling=math.sqrt(strength) + load)  # by testing the equation with u


def coupled(dice: Dice) -> Problem:
    """Two competing Allen-Cahn fields. Either may vanish."""
    return Problem((f"{dice.number(20, 100)}*u*(u^2 + {dice.number(0.3, 1.2)}*v^2 - 1)",
                    f"{dice.number(20, 70)}*v*(v^2 + {dice.number(0.3, 1.2)}*u^2 - 1"
                    f" + {dice.number(0, 0.15)}*x)"), (FIXED,), ceiling=1.5)


def fitzhugh(dice: Dice) -> Problem:
    """FitzHugh-Nagumo: an activator and an inhibitor."""
    return Problem((f"{dice.number(60, 290)}*(u^3 - u + v + {dice.number(0.02, 0.18)})",
                    f"{dice.number(5, 50)}*({dice.number(1.7, 2.7)}*v - u)"), (FREE,), ceiling=1.5)


def plane_cubic(dice: Dice) -> Problem:
    reaction = (f"{dice.number(30, 65)}*(u^3 - u + {dice.number(0.05, 0.2)}"
                f"*sin({dice.number(1, 6)}*x + {dice.number(1, 5)}*y))")
    return Problem((reaction,), dice.mixed_sides(), ceiling=1.5, width=dice.width())


def plane_jumping(dice: Dice) -> Problem:
    """A side with no flux doubles the domain by reflection, so it gets a smaller load."""
    sides = dice.mixed_sides()
    load = dice.number(500, 1200) if sides == (FIXED, FIXED) else dice.number(150, 450)
    return Problem((f"u^2 - {load}*(1 + {dice.around_zero(0.3)}*x + {dice.around_zero(0.3)}*y)",), sides,
                   ceiling=6 * math.sqrt(load), width=dice.width(), degree=0)


def plane_sine(dice: Dice) -> Problem:
    reaction = f"-{dice.number(35, 62)}*sin(u) - {dice.number(2, 25)}*x*(y - {dice.number(0.3, 0.7)})"
    return Problem((reaction,), dice.mixed_sides(), ceiling=5, width=dice.width())


@dataclass(frozen=True)
class Family:
    draw: Callable[[Dice], Problem | CountedProblem | None]
    default_size: int  # fewer problems where cbm or the truth takes long


FAMILIES = {
    "carrier": Family(carrier, 15),
    "chafee": Family(chafee, 15),
    "cubics": Family(cubics, 20),
    "quintic": Family(quintic, 20),
    "drift": Family(drift, 20),
    "jumping": Family(jumping, 20),
    "layers": Family(layers, 15),
    "pendulum": Family(pendulum, 20),
    "saturating": Family(saturating, 20),
    "coupled": Family(coupled, 20),
    "fitzhugh": Family(fitzhugh, 20),
    "plane-cubic": Family(plane_cubic, 10),
    "plane-jumping": Family(plane_jumping, 6),
    "plane-sine": Family(plane_sine, 6),
    "disk": Family(disk, 6),
}
