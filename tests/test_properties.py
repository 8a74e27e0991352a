"""Random formulas and values through the whole language, with Python as the reference. The unit
tests of the symbolic layer have their own reader, and so never meet the grammar."""
import math
import random
import re
import unittest

from harness import cbm

LEAVES = ["u", "u", "x", "y", "a", "2", "0.3"]
# No shape adds brackets that it does not need, so the two parsers must agree on precedence.
SHAPES = ["# + #", "# - #", "#*#", "(#)*(#)", "(-#)", "(#)^2", "(-(#)^2)", "#/a", "#/(2 + y^2)",
          "#/a/3", "sin(#)", "#/(1 + (#)^2)", "#*a^-0.5^2", "exp(cos(#))", "(# + #)^3"]
POINT = {"u": 0.7, "x": 0.4, "y": 0.9, "a": 1.3}
AT_POINT = "".join(f"{name} = {value}\n" for name, value in POINT.items())


def random_formula(generator, depth):
    if depth == 0:
        return generator.choice(LEAVES)
    return re.sub("#", lambda _: random_formula(generator, generator.choice([0, depth - 1, depth - 1])),
                  generator.choice(SHAPES))


def python_value(formula):
    return eval(formula.replace("^", "**"), {**vars(math), **POINT})


def random_value(generator, depth):
    """As it is typed, with numbers that 12 digits hold."""
    kind = generator.randrange(3 if depth else 2)
    if kind == 0:
        return f"{generator.uniform(-10, 10):.9f}e{generator.randint(-300, 300)}"
    if kind == 1:
        pieces = ['\\"', "\\\\", "\\n", "\\t", "#", ";", ", ", "]", "'", "é", "n", "%s"]
        return '"' + "".join(generator.choices(pieces, k=generator.randrange(6))) + '"'
    items = (random_value(generator, depth - 1) for _ in range(generator.randrange(4)))
    return "[" + ", ".join(items) + "]"


def random_names(generator):
    """Definitions, and statements that hold if those are in force."""
    values = [random_value(generator, 3) for _ in range(200)]
    formulas = [random_formula(generator, 3) for _ in range(100)]
    definitions = [f"v{i} = {value}" for i, value in enumerate(values)]
    definitions += [f"def f{i}(u) = {formula}" for i, formula in enumerate(formulas)]
    checks = [f"assert v{i} == {value}" for i, value in enumerate(values)]
    checks += [f"assert f{i}(u) == {formula}" for i, formula in enumerate(formulas)]
    return AT_POINT + "\n".join(definitions) + "\n", "\n".join(checks) + "\n"


class Properties(unittest.TestCase):
    def output(self, script, *options):
        run = cbm("--threads", 1, *options, stdin=script)
        self.assertEqual(run.returncode, 0, run.stderr)
        return run.stdout

    def check_values(self, typed, sources):
        printed = self.output(AT_POINT + "".join(f"print {formula}\n" for formula in typed)).split()
        self.assertEqual(len(printed), len(sources))
        for number, formula, source in zip(printed, typed, sources):
            expected = python_value(source)
            self.assertAlmostEqual(float(number), expected, delta=1e-8 * (1 + abs(expected)),
                                   msg=f"{source} as {formula}")

    def test_a_formula_is_read_as_python_reads_it(self):
        generator = random.Random(1)
        formulas = [random_formula(generator, 4) for _ in range(500)]
        self.check_values(formulas, formulas)

    def test_the_echo_of_an_equation_reads_back_with_the_value_of_its_source(self):
        generator = random.Random(2)
        formulas = [random_formula(generator, 2) for _ in range(150)]
        # The term in i keeps two equal formulas from sharing one echo.
        sources = [f"{formula} + {i + 1}*sin(7*u)" for i, formula in enumerate(formulas)]
        output = self.output("domain square; a = 1.3; u = 0 on boundary\n" + "".join(
            f"-lap u + {source} = 0; n = unknowns\n" for source in sources))
        echoes = re.findall(r"equation: -lap u(.*?)=\s+0\n", output, flags=re.S)
        self.check_values(["0" + echo for echo in echoes], sources)

    def test_what_show_prints_reads_back(self):
        definitions, checks = random_names(random.Random(3))
        shown = self.output(definitions + "show")
        self.assertEqual(self.output(shown + checks + "show"), shown)

    def test_names_come_back_from_a_file(self):
        definitions, checks = random_names(random.Random(4))
        shown = self.output(definitions + 'save "names"; show', "-q")
        self.assertEqual(self.output('load "names"\n' + checks + "show", "-q"), shown)
