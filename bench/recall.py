#!/usr/bin/python3
"""How many of the true solutions does `solve` find, and does it list any that are not true?

Problems are drawn from a seed. The truth comes from theory, from shooting, or from Chebyshev collocation
with many starts. The exit status is 1 after a miss, a false solution or an error of cbm's. Needs NumPy.
"""
import argparse
import itertools
import os
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

# The matrices are too small for threads, and NumPy reads this as it loads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from recall_suite.cache import cached_truth  # noqa: E402
from recall_suite.families import FAMILIES, Dice  # noqa: E402
from recall_suite.problem import CountedProblem  # noqa: E402
from recall_suite.scoring import Score, score_by_count, score_by_values  # noqa: E402

ROW = "{:<14}{:>9}{:>9}{:>15}{:>7}{:>7}{:>17}{:>9}{:>9}"
HEADINGS = "family", "problems", "left out", "found", "beyond", "false", "missed, complete", "time", "slowest"


def print_failure(cbm: str, script: str, score: Score) -> None:
    verdict = "with" if score.listing.claims_complete else "without"
    reason = score.listing.error or (f"{score.found} of {score.true} found, {score.false} false, "
                                     f'{verdict} "Probably complete"')
    for line in reason.splitlines():
        print(f"  # {line}")
    print(f'  {shlex.quote(cbm)} --threads 1 -e "{script}"', flush=True)


def print_row(name: str, scores: list[Score], left_out: int) -> None:
    seconds = [score.listing.seconds for score in scores]
    misses = [score for score in scores if score.missed]
    print(ROW.format(name, len(scores), left_out,
                     f"{sum(score.found for score in scores)} of {sum(score.true for score in scores)}",
                     sum(score.beyond for score in scores), sum(score.false for score in scores),
                     f"{len(misses)}, {sum(score.listing.claims_complete for score in misses)}",
                     f"{sum(seconds):.1f} s", f"{max(seconds):.2f} s"), flush=True)


def sweep(cbm: str, name: str, wanted: int, seed: int, cache: Path) -> tuple[list[Score], int]:
    """The scores, and how many draws were left out. A longer sweep begins with the shorter one's problems."""
    scores: list[Score] = []
    for draws in itertools.count():
        if len(scores) == wanted:
            break
        problem = FAMILIES[name].draw(Dice(f"{name} {seed} {draws}"))
        if problem is None:
            continue
        if isinstance(problem, CountedProblem):
            scores.append(score_by_count(cbm, problem))
        elif (truth := cached_truth(problem, cache)) is not None:
            scores.append(score_by_values(cbm, problem, truth))
        else:
            continue
        if scores[-1].failed:
            print_failure(cbm, problem.script, scores[-1])
    return scores, draws - wanted


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cbm")
    parser.add_argument("families", nargs="*", metavar="family", help=f"default: {', '.join(FAMILIES)}")
    parser.add_argument("-n", type=int, help="problems in each family; by default, fewer of the slow ones")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--cache", type=Path, metavar="FOLDER", help="for the truths (default: %(default)s)",
                        default=Path(tempfile.gettempdir()) / f"cbm-recall-{os.getuid()}")
    arguments = parser.parse_intermixed_args()
    if shutil.which(arguments.cbm) is None:
        parser.error(f"cannot run {arguments.cbm}")
    for name in arguments.families:
        if name not in FAMILIES:
            parser.error(f"there is no family '{name}'; choose from {', '.join(FAMILIES)}")
    if arguments.n is not None and arguments.n < 1:
        parser.error("-n must be at least 1")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    print(ROW.format(*HEADINGS), flush=True)
    all_scores: list[Score] = []
    all_left_out = 0
    for name in arguments.families or FAMILIES:
        wanted = arguments.n or FAMILIES[name].default_size
        scores, left_out = sweep(arguments.cbm, name, wanted, arguments.seed, arguments.cache)
        print_row(name, scores, left_out)
        all_scores += scores
        all_left_out += left_out
    print_row("all", all_scores, all_left_out)
    return int(any(score.failed for score in all_scores))


if __name__ == "__main__":
    sys.exit(main())
