#!/usr/bin/python3
"""How many of the true solutions does `solve` find, and does it report any that are not true?

usage: bench/recall.py CBM [carrier | chafee | cubics]... [-n PROBLEMS]

The truth comes from theory, or from shooting with an adaptive scan of the starting value. Needs NumPy.
"""
import argparse
import math
import random
import subprocess
import time

import numpy as np


def solve(cbm, script, probe):
    """The values of `probe` for the solutions that cbm finds."""
    run = subprocess.run([cbm, "-q", "-e", script, "-e", f"for k in solutions {{ print {probe} }}"],
                         capture_output=True, text=True, check=True)
    return [[float(word) for word in line.split()] for line in run.stdout.splitlines()]


def carrier(count):
    """Chapman and Farrell's pitchforks and folds each add two solutions. The formulas are asymptotic,
    so values next to one are left out."""
    points = [(0.472537 / n, n) for n in range(1, 20)]
    points += [(0.472537 / (n - 0.8344 / n), n) for n in range(2, 20)]
    for eps in np.geomspace(0.5, 0.04, count):
        if all(abs(eps / point - 1) > 0.25 / n**2 for point, n in points):
            yield (f"domain [-1, 1]; {eps**2}*u'' + 2*(1 - x^2)*u + u^2 = 1; u(-1) = u(1) = 0; solve",
                   2 + 2 * sum(point > float(eps) for point, _ in points))


def chafee(count):
    """Each eigenvalue below lambda has given a pair."""
    draw = random.Random(1)
    for _ in range(count):
        root = draw.uniform(0.5, 10.5)
        ends, more = draw.choice([("u(0) = u(1) = 0", 1), ("u'(0) = u'(1) = 0", 3)])
        yield f"-u'' = {(math.pi * root)**2}*(u - u^3); {ends}; solve", 2 * int(root) + more


def trajectories(f, starts, neumann, ceiling, steps=1000):
    """Runge-Kutta for -u'' = f(x, u). Beyond the ceiling u only runs away, so it is held there."""
    u, v = (starts, 0 * starts) if neumann else (0 * starts, starts)
    h, path = 1 / steps, []
    for i in range(steps):
        x = i * h
        a = -f(x, u)
        b = -f(x + h / 2, u + h / 2 * v + h * h / 8 * a)
        c = -f(x + h, u + h * v + h * h / 2 * b)
        inside = abs(u) < ceiling
        u, v = (np.where(inside, np.clip(u + h * v + h * h / 6 * (a + 2 * b), -ceiling, ceiling), u),
                v + h / 6 * (a + 4 * b + c))
        if i % 20 == 19:
            path.append(u)
    return np.array(path).T


def shoot(f, neumann, reach, ceiling, bound):
    """The solutions with u(1) = 0, each as u(0.3) and u(0.7); None if one is too near the bound."""
    np.seterr(over="ignore", invalid="ignore")
    starts = np.linspace(-reach, reach, 2000) + 1e-3
    paths = trajectories(f, starts, neumann, ceiling)
    for _ in range(14):
        apart = np.abs(np.diff(np.clip(paths, -bound, bound), axis=0)).max(axis=1)
        crossing = paths[1:, -1] * paths[:-1, -1] < 0
        split = np.nonzero((apart > np.where(crossing, 1e-4, 0.02)) & (np.diff(starts) > 1e-14))[0]
        if len(split) == 0:
            break
        more = (starts[split, None] + np.diff(starts)[split, None] * np.arange(1, 10) / 10).ravel()
        order = np.argsort(np.concatenate([starts, more]))
        starts = np.concatenate([starts, more])[order]
        paths = np.concatenate([paths, trajectories(f, more, neumann, ceiling)])[order]
    roots = paths[np.nonzero(paths[1:, -1] * paths[:-1, -1] < 0)[0]]
    sizes = np.abs(roots).max(axis=1)
    return None if any(abs(sizes / bound - 1) < 0.06) else roots[sizes < bound][:, [14, 34]].tolist()


def cubics(count):
    """Cubics of both signs with coefficients that vary in space."""
    draw = random.Random(2)
    while count > 0:
        strength, sign = draw.uniform(10, 200), draw.choice([-1, -1, 1])
        c = [round(draw.uniform(-1, 1), 3) for _ in range(6)]
        text = (f"{strength:.1f}*({sign}*u^3 + ({c[0]} + {c[1]}*x)*u^2 + ({-sign * abs(c[2]) - sign * 0.3:.3f}"
                f" + {c[3]}*x)*u + 0.3*({c[4]} + {c[5]}*x))")
        neumann, bound = draw.random() < 0.5, 2.5 if sign > 0 else 5
        f = eval("lambda x, u: " + text.replace("u^3", "u*u*u").replace("u^2", "u*u"))
        reach = 1.2 * bound if neumann else 2 * math.sqrt(strength) * bound**2
        truth = shoot(f, neumann, reach, 8 if sign < 0 else 1e3, bound)
        if truth is not None:
            count -= 1
            left = "u'(0)" if neumann else "u(0)"
            yield f"-u'' = {text}; {left} = u(1) = 0; solve" + (f" bound {bound}" if sign > 0 else ""), truth


def matches(truth, found):
    if isinstance(truth, int):
        return min(truth, len(found))
    left = list(found)
    for row in truth:
        nearest = min(left, key=lambda other: math.dist(row, other), default=None)
        if nearest is not None and math.dist(row, nearest) < 0.01:
            left.remove(nearest)
    return len(found) - len(left)


def sweep(cbm, family, count):
    problems = wanted = hits = extra = 0
    slowest = 0.0
    for script, truth in family(count):
        began = time.monotonic()
        found = solve(cbm, script, "u[k](0.3), u[k](0.7)")
        slowest = max(slowest, time.monotonic() - began)
        true_count, hit = truth if isinstance(truth, int) else len(truth), matches(truth, found)
        if hit < true_count or hit < len(found):
            print(f"  {hit} of {true_count}, {len(found) - hit} extra: {script}", flush=True)
        problems, wanted, hits, extra = problems + 1, wanted + true_count, hits + hit, extra + len(found) - hit
    print(f"{family.__name__}: {problems} problems, {hits} of {wanted} solutions, {extra} extra, "
          f"slowest {slowest:.2f} s", flush=True)


if __name__ == "__main__":
    families = {family.__name__: family for family in (carrier, chafee, cubics)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cbm")
    parser.add_argument("families", nargs="*", default=list(families))
    parser.add_argument("-n", type=int, default=100)
    arguments = parser.parse_args()
    for name in arguments.families:
        sweep(arguments.cbm, families[name], arguments.n)
