"""Shared by the tests of what `solve` says."""
from harness import cbm

HELD = "u(0) = u(1) = 0"
FREE = "u'(0) = u'(1) = 0"


def said(script):
    run = cbm("-e", script)
    assert run.returncode == 0, run.stderr
    assert all(len(line) <= 80 for line in run.stdout.splitlines()), run.stdout
    return " ".join(run.stdout.split())
