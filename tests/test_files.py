"""export, save and load. The workspace reader here is written from docs/files.md."""
import csv
import json
import math
import os
import random
import re
import resource
import struct
import subprocess
import sys
import unittest
import unittest.mock
import zlib
from pathlib import Path

from harness import CBM, QUARTIC, Terminal, cbm, work_in_empty_folder

ROOT = Path(__file__).resolve().parent.parent
FIXTURE = ROOT / "tests/data/format1.cbmw"
WITH_IMAGES = ROOT / "tests/data/format2.cbmw"
SIGNATURE = b"\x89CBMW\r\n\x1a"
SOLVED = QUARTIC + "solve level 4\n"
DOMAINS = {1: "[0, 2]", 2: "[0, 2] x [0, 1]", 3: "[0, 2] x [0, 1] x [-1, 0]"}

READ_VTU = """
import json, sys, meshio
mesh = meshio.read(sys.argv[1])
(block,) = mesh.cells
json.dump({"type": block.type, "cells": block.data.tolist(), "points": mesh.points.tolist(),
           "data": {name: data.tolist() for name, data in mesh.point_data.items()}}, sys.stdout)
"""


def read_vtu(path):
    """Debian installs meshio for its own Python, which need not be the one that runs the tests."""
    for python in sys.executable, "/usr/bin/python3":
        done = subprocess.run([python, "-c", READ_VTU, path], capture_output=True, text=True,
                              check=False)
        if "No module named 'meshio'" not in done.stderr:
            break
    if done.returncode != 0:
        raise AssertionError(f"python3-meshio is missing or cannot read {path}:\n{done.stderr}")
    return json.loads(done.stdout)


def read_csv(path):
    with open(path, newline="", encoding="utf-8") as file:
        names, *rows = csv.reader(file)
    return {name: [float(row[i]) for row in rows] for i, name in enumerate(names)}


def read_json(path):
    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")
    return json.loads(Path(path).read_text(encoding="utf-8"), parse_constant=refuse)


def determinant(rows):
    if not rows:
        return 1
    return sum((-1) ** j * entry * determinant([row[:j] + row[j + 1:] for row in rows[1:]])
               for j, entry in enumerate(rows[0]))


RECORDS = {"definitions", "meaning", "value", "item", "domain", "equation", "condition", "study",
           "verdict", "solution", "guess", "traits", "stage", "candidates", "spent", "filter", "adaptation", "image"}


def decode(data, within=""):
    """A record as a list of [name, content]."""
    members = []
    while data:
        name = data[1:1 + data[0]].decode()
        start = 9 + data[0]
        end = start + int.from_bytes(data[start - 8:start], "little")
        nested = name in RECORDS or (name == "parent" and within != "stage")
        members.append([name, decode(data[start:end], name) if nested else data[start:end]])
        data = data[end:]
    return members


def encode(content):
    if isinstance(content, bytes):
        return content
    parts = [(name.encode(), encode(inner)) for name, inner in content]
    return b"".join(bytes([len(name)]) + name + struct.pack("<Q", len(inner)) + inner
                    for name, inner in parts)


def unseal(path):
    return decode(Path(path).read_bytes()[20:-4])


def seal(record, version=1):
    body = encode(record)
    data = SIGNATURE + struct.pack("<IQ", version, len(body)) + body
    return data + struct.pack("<I", zlib.crc32(data))


def member(record, path):
    """The last [name, content] along a path such as study/solution/values."""
    for name in path.split("/"):
        found = [item for item in record if item[0] == name][-1]
        record = found[1]
    return found


def whole(number):
    return struct.pack("<q", number)


def real(number):
    return struct.pack("<d", number)


class FilesTest(unittest.TestCase):
    def setUp(self):
        work_in_empty_folder(self)

    def output(self, script):
        done = cbm("-q", "--threads", 1, "-e", script)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def refused(self, script, cause):
        done = cbm("-q", "--threads", 1, "-e", script)
        self.assertEqual(done.returncode, 1, done.stderr)
        self.assertIn(cause, done.stderr)


class Export(FilesTest):
    def export_all(self, script, choice=""):
        self.output(script + "".join(f'\nexport "f.{kind}"{choice}' for kind in ("csv", "json", "vtu")))
        return read_csv("f.csv"), read_json("f.json"), read_vtu("f.vtu")

    def check_cells(self, grid, dimension):
        """They fill the box, are oriented, and have their midpoints where VTK expects them."""
        volume = 0
        for cell in grid["cells"]:
            points = [grid["points"][node] for node in cell]
            size = determinant([[point[a] - points[0][a] for a in range(dimension)]
                                for point in points[1:dimension + 1]])
            self.assertGreater(size, 0)
            volume += size / math.factorial(dimension)
            edges = (0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)
            for (v, w), middle in zip(edges, points[dimension + 1:]):
                self.assertEqual(middle, [(a + b) / 2 for a, b in zip(points[v], points[w])])
        self.assertAlmostEqual(volume, 2)

    def test_polynomials_of_the_elements_degree_come_out_exactly(self):
        types = {1: ["line", "triangle", "tetra"], 2: ["line3", "triangle6", "tetra10"]}
        for degree in 1, 2:
            for dimension, domain in DOMAINS.items():
                with self.subTest(degree=degree, dimension=dimension):
                    axes = "xyz"[:dimension]
                    exact = " + ".join(f"{i + 1}*{a}^{degree}" for i, a in enumerate(axes))
                    laplacian = dimension * (dimension + 1) * (degree - 1)
                    table, document, grid = self.export_all(
                        f"domain {domain}; element P{degree}; lap u = {laplacian}; lap v = 0\n"
                        f"u = {exact} on boundary; v = 1/3 - x on boundary\n"
                        "refine; guess u = 0; newton")
                    self.assertEqual(list(table), [*axes, "u[1]", "v[1]"])
                    points = [list(point) for point in zip(*(table[a] for a in axes))]
                    self.assertEqual(points, sorted(points, key=lambda point: point[::-1]))
                    for point, u, v in zip(points, table["u[1]"], table["v[1]"]):
                        self.assertAlmostEqual(
                            u, sum((i + 1) * c ** degree for i, c in enumerate(point)), 8)
                        self.assertAlmostEqual(v, 1 / 3 - point[0], 8)
                    self.assertEqual(document["points"], points)
                    self.assertEqual(grid["points"], [p + [0] * (3 - dimension) for p in points])
                    for name in "uv":
                        column = table[f"{name}[1]"]
                        self.assertEqual(document["solutions"][0]["fields"][name]["values"], column)
                        self.assertEqual(grid["data"][f"{name}[1]"], column)
                    self.assertEqual(grid["type"], types[degree][dimension - 1])
                    self.assertEqual(grid["cells"], document["cells"])
                    self.check_cells(grid, dimension)

    def test_numbers_are_the_saved_doubles(self):
        self.output(SOLVED + 'export "f.csv", 2; save "w"')
        values = member(unseal("w"), "study/solution/values")[1]
        self.assertEqual(sorted(read_csv("f.csv")["u[2]"]),
                         sorted(struct.unpack(f"<{len(values) // 8}d", values)))

    def test_json_has_the_problem_and_the_table(self):
        self.output("p = 1; def f(w) = p + w^4; domain t in [0, 1]; -u'' = f(u); u'(0) = u(1) = 0\n"
                    'element P2; solve level 5; export "f.JSON"')
        document = read_json("f.JSON")
        expected = {"domain": "[0, 1]", "equations": ["-u'' = f(u)"], "parameters": {"p": 1},
                    "conditions": ["u'(0) = 0", "u(1) = 0"], "element": "P2", "level": 5,
                    "formulas": {"f": "def f(w) = p + w^4"}, "coordinates": ["t"], "unknowns": ["u"]}
        self.assertEqual({key: document[key] for key in expected}, expected)
        rows = [(s["number"], s["class"], s["index"], s["status"]) for s in document["solutions"]]
        self.assertEqual(rows, [(1, 1, 0, "confirmed"), (2, 2, 1, "confirmed")])
        for solution, peak in zip(document["solutions"], (0.5227247, 1.308412)):
            self.assertAlmostEqual(solution["fields"]["u"]["max"], peak, 5)
            self.assertAlmostEqual(solution["fields"]["u"]["values"][0], peak, 5)
            self.assertLess(solution["error"], 1e-4)

    def test_an_image_has_the_class_and_index_of_its_original(self):
        self.output("-u'' = 20*(u - u^3); u = 0 on boundary; solve level 4; export \"f.json\", 3")
        (image,) = read_json("f.json")["solutions"]
        self.assertEqual((image["number"], image["class"], image["index"]), (3, 2, 0))

    def test_solutions_are_chosen_by_number_or_condition(self):
        for choice, names in (", 2", ["u[2]"]), (", max(u) < 1", ["u[1]"]), (", max(u) > 9", []):
            table, document, grid = self.export_all(SOLVED, choice)
            self.assertEqual((list(table)[1:], list(grid["data"])), (names, names))
            self.assertEqual(len(document["solutions"]), len(names))
        self.refused(SOLVED + 'export "f.csv", 3', "solution 3")

    def test_text_stays_text(self):
        text = "\"a\" `b` $(c) _d <e> & \\ \n\t\x01 é 😀"
        literal = text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
        self.output(SOLVED + f'title = ["{literal}", 0.1]\nwestern = "a\udcff\udc80"\n'
                    f'export "{literal}.json"')
        self.assertEqual(os.listdir(), [text + ".json"])
        self.assertEqual(read_json(text + ".json")["parameters"],
                         {"title": [text, 0.1], "western": "aÿ€"})

    def test_a_stream_gets_csv_and_nothing_else(self):
        script = SOLVED + 'export "f.csv"; print "table:"; export "/dev/stdout"'
        with open("log", "w", encoding="ascii") as log:
            cbm("-e", script, stdout=log)
        for output in cbm("-e", script).stdout, Path("log").read_text("utf-8"):
            self.assertEqual(output.partition("table:\n")[2], Path("f.csv").read_text("ascii"))

    def test_a_parameter_does_not_take_the_name_of_another_column(self):
        for name in "index", "event", "branch", "copy", "c":
            self.output(f"-u'' = {name}; u = 0 on boundary; diagram {name} from 4 to 8\n"
                        'export "d.csv"; export "d.json"')
            names, *rows = csv.reader(Path("d.csv").read_text("ascii").splitlines())
            own = "c" if name == "c" else f"parameter({name})"
            self.assertEqual(names[:5], ["branch", "copy", own, "index", "event"])
            self.assertEqual(read_json("d.json")["diagram"]["columns"], names[2:])
            self.assertEqual(max(float(row[2]) for row in rows), 8)

    def test_bad_names(self):
        self.refused(SOLVED + 'export "f.txt"', ".csv, .json and .vtu")
        self.refused(SOLVED + "export 3", "in quotes")
        self.refused('save ""', "empty")
        self.refused('save "."', "Is a directory")
        self.assertEqual(os.listdir(), [])


class Writing(FilesTest):
    COMMANDS = ("export", "f.csv"), ("export", "f.json"), ("export", "f.vtu"), ("save", "f.cbmw")

    def test_a_full_disk_leaves_the_old_file(self):
        for command, name in self.COMMANDS:
            Path(name).write_text("old", encoding="ascii")
            done = subprocess.run(
                [CBM, "-q", "--threads", "1", "-e", f'{SOLVED}{command} "{name}"'],
                capture_output=True, text=True, check=False,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
            self.assertEqual(done.returncode, 1)
            self.assertIn("File too large", done.stderr)
            self.assertEqual(Path(name).read_text(encoding="ascii"), "old")
        self.assertCountEqual(os.listdir(), [name for _, name in self.COMMANDS])

    def test_a_full_device_and_a_missing_folder(self):
        self.refused('save "/dev/full"', "No space left")
        for command, name in self.COMMANDS:
            self.refused(f'{SOLVED}{command} "none/{name}"', "folder does not exist")
        self.assertEqual(os.listdir(), [])

    def test_links_and_permissions_stay(self):
        os.mkdir("far")
        os.symlink("target", "far/link")
        self.output('save "far/link"')
        os.chmod("far/target", 0o640)
        self.output('p = 2; save "far/link"')
        self.assertTrue(os.path.islink("far/link"))
        self.assertEqual(os.stat("far/target").st_mode & 0o777, 0o640)
        self.assertEqual(self.output('load "far/target"; p'), "2\n")

    def test_standard_output_keeps_its_order(self):
        os.symlink("/dev/stdout", "out.csv")
        with open("log", "w", encoding="ascii") as log:
            cbm("-q", "-e", SOLVED + 'print "before"; export "out.csv"; print "after"', stdout=log)
        lines = Path("log").read_text(encoding="ascii").splitlines()
        self.assertEqual(lines[:2] + lines[-1:], ["before", "x,u[1],u[2]", "after"])

    def test_load_looks_beside_the_script_and_where_save_writes(self):
        os.mkdir("far")
        self.output('p = 1; save "far/w"')
        os.utime("far/w", (0, 0))
        Path("far/s.cbm").write_text('load "w"; p; p = 2; save "w"; p = 3; load "w"; p', "ascii")
        self.assertEqual(cbm("-q", "far/s.cbm").stdout, "1\n2\n")
        os.remove("far/w")
        self.assertEqual(cbm("-q", "far/s.cbm").stdout, "2\n2\n")


class Replacing(FilesTest):
    WRITERS = {"cbmw": "save", "csv": "export", "json": "export", "vtu": "export",
               "png": "plot", "svg": "plot", "pdf": "plot", "gp": "plot"}
    INPUTS = {"cbm": b"# mine, in progress\ndomain [0, 1]; -u'' = (1 +\n",
              "msh": b"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"}

    def write_all(self):
        self.output(SOLVED + "".join(f'{command} "f.{kind}"\n' for kind, command in self.WRITERS.items()))

    def check_kept(self, command, name, content, cause):
        Path(name).write_bytes(content)
        self.refused(f'{QUARTIC}solve level 2; {command} "{name}"', cause)
        self.assertEqual(Path(name).read_bytes(), content)

    def test_a_script_does_not_save_over_itself(self):
        Path("model.cbm").write_text('save "model.cbm"', "ascii")
        self.assertIn("by a workspace: it is a script", cbm("model.cbm").stderr)
        self.assertEqual(Path("model.cbm").read_text("ascii"), 'save "model.cbm"')

    def test_the_content_tells_whatever_the_name(self):
        self.write_all()
        contents = {**self.INPUTS, **{kind: Path(f"f.{kind}").read_bytes() for kind in self.WRITERS}}
        for kind, command in self.WRITERS.items():
            for other in contents.keys() - {kind} if kind in ("cbmw", "csv") else self.INPUTS:
                with self.subTest(kind=kind, other=other):
                    self.check_kept(command, f"f.{kind}", contents[other], "will not replace")
        self.check_kept("export", "f.csv", b"use carrier\nsolve\n", "it is a script")

    def test_the_name_tells_if_the_content_does_not(self):
        for name, kind in (("a.cbm", "a script"), ("a.MSH", "a mesh"), ("a.csv", "a CSV table"),
                           ("notes.txt", "a file of another kind"), ("notes", "a file of another kind")):
            self.check_kept("save", name, b"to do\n", "it is " + kind)
        os.symlink("a.cbm", "link.csv")
        self.check_kept("export", "link.csv", b"to do\n", "it is a script")

    def test_the_same_kind_is_replaced_under_any_name(self):
        for kind in self.WRITERS:
            os.symlink(f"{kind}.cbm", f"f.{kind}")
        self.write_all()
        self.write_all()
        for script in QUARTIC + "refine", "-u'' = c; u = 0 on boundary; diagram c from 1 to 2", SOLVED:
            self.output(script + '\nexport "f.csv"')

    def test_an_empty_or_damaged_file_is_replaced(self):
        for name, content in ("made.tmp", b""), ("w.cbmw", bytes(99)), ("w", FIXTURE.read_bytes()[:30]):
            Path(name).write_bytes(content)
            self.assertEqual(self.output(f'p = 2; save "{name}"; reset all; load "{name}"; p'), "2\n")


class Home(FilesTest):
    def setUp(self):
        super().setUp()
        os.mkdir("home")
        patch = unittest.mock.patch.dict(os.environ, HOME=os.path.abspath("home"))
        patch.start()
        self.addCleanup(patch.stop)

    def test_results_go_there_and_come_back(self):
        os.mkdir("far")
        Path("far/s.cbm").write_text(SOLVED + 'save "~/w"; export "~/f.csv"; plot "~/f.gp"\n'
                                     'reset all; load "~/w"; print solutions', "ascii")
        self.assertEqual(cbm("-q", "far/s.cbm").stdout, "[1, 2]\n")
        self.assertCountEqual(os.listdir("home"), ["w", "f.csv", "f.gp"])

    def test_scripts_and_meshes_are_read_there(self):
        Path("home/s.cbm").write_text('domain "~/m.msh"; print 7', "ascii")
        Path("home/m.msh").write_text(
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n"
            "$Elements\n1\n1 2 0 1 2 3\n$EndElements\n", "ascii")
        self.assertEqual(self.output('use "~/s.cbm"'), "7\n")

    def test_other_tildes_are_part_of_the_name(self):
        self.output('save "~w"')
        self.refused('save "~no such user/w"', "folder does not exist")
        os.mkdir("~")
        self.output('save "~/w"; load "~/w"; load "~w"')
        self.assertEqual((os.listdir("~"), os.listdir("home")), (["w"], []))


class Saving(FilesTest):
    def check_unchanged(self, before, after):
        """Work goes on after loading as it would have without, to the last bit."""
        direct = self.output(f'{before}\nsave "a"\n{after}\nsave "b"')
        self.assertEqual(self.output(f'load "a"; save "a2"\n{after}\nsave "b2"'), direct)
        for name in "ab":
            self.assertEqual(unseal(name + "2"), unseal(name))

    def test_random_histories(self):
        problems = [QUARTIC.replace("1 +", "p/20 +"),
                    "-u'' = p*(u - u^3); u = 0 on boundary",
                    "element P2; def f(w) = p*w - w^3; -u'' = f(u); u(0) = 0; u'(1) = -u(1)",
                    "-u'' = p*u - u^3 + v; -v'' = u - v; u = v = 0 on boundary",
                    "domain square; -lap u = u^2; u = 0 on boundary; q = p"]
        steps = ["refine; newton", "refine", "guess u = sin(pi*x)", "candidates", "newton",
                 "candidates; filter bound 30", "candidates; filter; newton", "drop max(u) > 1",
                 "candidates; drop solutions; guess u = x", "p = p + 0.1; n = nodes", "reset"]
        generator = random.Random(5)
        for case in range(15):
            problem = problems[case % len(problems)]
            before = "\n".join([f"p = {generator.uniform(12, 20)!r}", problem,
                                "solve level 1 effort 0.1" if "square" in problem else "solve level 3",
                                *generator.choices(steps, k=generator.randrange(3))])
            with self.subTest(before=before):
                self.check_unchanged(before, "show; list; newton; refine; newton; show solutions")

    def test_ancestry_comes_back(self):
        self.check_unchanged(SOLVED, "convergence; explain 2; print index(2); refine; newton; list")

    def test_definitions_keep_what_they_captured(self):
        self.check_unchanged(
            "domain interval; truth = 1 < 2; tiny = [5e-324, -0, 0.1 + 0.2]\n"
            "def inner(g, wall) { -u'' = g # the source\n u = 0 on wall, \"left\"; def h(s) = s*g }\n"
            "def outer(a) { inner(a*\n  x, \"right\") }\n"
            "outer(6); solve level 3; found = solutions",
            "show; assert abs(u[1](0.5) - 3/8) < 1e-12; assert max(h(2)) == 12; assert truth\n"
            "outer(12); newton; assert abs(u[1](0.5) - 3/4) < 1e-12")

    def test_a_workspace_need_not_hold_a_sound_problem(self):
        self.check_unchanged("", "show")
        self.check_unchanged("-u'' = rate*u; u(0) = 1", "show; rate = -1; solve level 3; list")

    def test_a_changed_problem_is_saved_with_guesses(self):
        self.output(SOLVED + '-u\'\' = 1.01 + u^4; save "w"')
        self.assertEqual(self.output('load "w"; print solutions; newton; print solutions'),
                         "[]\n[1, 2]\n")
        self.refused(SOLVED + '-u\'\' = rate + u^4; save "lossy"', "saved with their problem")

    def test_every_member_of_the_methods_structures_is_saved(self):
        self.output(SOLVED + 'candidates; filter; save "w"')
        headers = "".join(path.read_text("utf-8") for path in (ROOT / "src/method").rglob("*.h"))
        headers = re.sub(r"/\*.*?\*/|\[\w+\]", "", headers, flags=re.S)
        elsewhere = {"references", "levels", "solutions", "guesses", "stages", "stage_count", "spent", "diagram",
                     "theorem", "evolution", "connections", "map",
                     "holds_moment",  # only in the passing studies that measure an evolution
                     "uncertainty"}  # this is saved as "blur"
        for name, path in [("Study", "study"), ("Verdict", "study/verdict"),
                           ("Solution", "study/solution"), ("Traits", "study/solution/traits"),
                           ("Stage", "study/solution/stage"), ("Filter", "study/candidates/filter")]:
            members = set(re.findall(r"(\w+)[,;]", re.search(r"{([^{}]*)} %s;" % name, headers)[1]))
            saved = {item[0] for item in member(unseal("w"), path)[1]}
            self.assertEqual(members - saved - elsewhere, set(),
                             f"members of {name} need rows in src/files/members.c")


class Loading(FilesTest):
    def refuses(self, data, cause):
        Path("bad").write_bytes(data)
        self.refused('load "bad"', cause)

    def test_the_first_format_opens_whole(self):
        self.output(f'load "{FIXTURE}"; save "w"\n' + r'''
            assert title == "two \"solutions\"\n" and table[1] == 1/3 and table[2][2] == "a"
            assert f(2) == 17 and abs(kept(0.5) - 2*sin(0.5)) < 1e-15
            assert level == 3 and solutions == [1, 2] and index(2) == 1
            assert abs(u[1](0) - 0.5227247) < 1e-4 and abs(u[2](0) - 1.308412) < 1e-3
            assert u[2](0.25) > u[2](0.5) > u[2](0.75)
            report(1); convergence; newton; drop max(u) > 2; refine; newton
            assert abs(u[2](0) - 1.308412) < 1e-4''')
        for path in "study/solution/values", "study/guess/values", "study/candidates/filter/bound":
            self.assertEqual(member(unseal("w"), path), member(unseal(FIXTURE), path))

    def test_the_second_format_opens_whole(self):
        """Zero, two of one sign, and eight with one nodal line. An image at the wrong nodes would be no solution."""
        self.output(f'load "{WITH_IMAGES}"; save "w"\n' + '''
            assert count(solutions) == 11 and count(classes) == 4
            before = u[11](0.25, 0.4); newton
            assert count(solutions) == 11 and abs(u[11](0.25, 0.4) - before) < 1e-8''')
        saved = [item[0] for name, content in member(unseal("w"), "study")[1] if name == "solution" for item in content]
        self.assertEqual((saved.count("values"), saved.count("image")), (4, 7))

    def test_an_impossible_image(self):
        for path, content in [("solution/image/original", whole(10)), ("solution/image/motion", whole(9)),
                              ("solution/image/negated", whole(2)), ("motion", b"\xff" * 8)]:
            with self.subTest(path=path):
                record = unseal(WITH_IMAGES)
                member(record, f"study/{path}")[1] = content
                self.refuses(seal(record, version=2), f"'{path.split('/')[-1]}'")

    def test_missing_members_take_defaults_and_unknown_ones_are_passed_over(self):
        record = unseal(FIXTURE)
        solution = member(record, "study/solution")[1]
        solution.remove(member(solution, "status"))
        solution.append(["colour", b"red"])
        Path("w").write_bytes(seal([["future", b"\xff"], *record]))
        self.assertEqual(self.output('load "w"; print status(2)'), "unconfirmed\n")

    def test_broken_envelopes(self):
        good = FIXTURE.read_bytes()
        self.refuses(b"", "empty")
        self.refuses(b"p = 1\n" * 9, "not a cbm workspace")
        for length in 3, 8, 20, 24, len(good) // 2, len(good) - 1:
            self.refuses(good[:length], "truncated")
        self.refuses(good + b"\0", "damaged")
        self.refuses(good[:900] + bytes([good[900] ^ 4]) + good[901:], "checksum")
        self.refuses(seal(unseal(FIXTURE), version=1000), "newer cbm")
        self.refuses(seal(b"\x01a" + whole(2 ** 62)), "past the end")
        self.refused('load "none"', "No such file")
        self.refused('load "."', "Is a directory")

    def test_impossible_contents(self):
        for path, content, cause in [
                ("study/level", whole(23), "'level'"), ("study/level", whole(-1), "'level'"),
                ("study/numbering", whole(1), "not numbered"), ("study/field", b"w", "unknowns"),
                ("study/last_number", whole(1), "'number'"),
                ("study/solution/number", whole(1), "'number'"),
                ("study/solution/status", b"splendid", "'status'"),
                ("study/solution/index", whole(10 ** 6), "'index'"),
                ("study/solution/values", real(1), "'values'"),
                ("study/solution/stage/level", whole(4), "'stage'"),
                ("study/solution/traits/norm", real(math.nan), "'norm'"),
                ("study/candidates/parent/position", whole(3), "'position'"),
                ("study/candidates/filter/bound", real(-1), "'bound'"),
                ("definitions/name", whole(99), "'name'"),
                ("definitions/element_degree", whole(9), "'element_degree'"),
                ("definitions/equation/statement", b"-u'' = nothing", "unsound")]:
            with self.subTest(path=path):
                record = unseal(FIXTURE)
                member(record, path)[1] = content
                self.refuses(seal(record), cause)
        record = unseal(FIXTURE)
        member(record, "study/solution/stage")[0] = "lost"
        self.refuses(seal(record), "no stage on level 3")

    def test_an_impossible_adapted_mesh(self):
        self.output('domain square; -lap u = 1; u = 0 on boundary; solve accuracy 1e-3; save "adapted"')
        towards_a_corner = [0, 1] + [end for k in range(60) for end in (0, 5 + k)]
        for name, content, cause in [
                ("degree", whole(9), "'degree'"), ("level", whole(0), "'level'"), ("level", whole(24), "'level'"),
                ("ends", [0, 99], "'ends'"), ("ends", [1, 1], "'ends'"), ("ends", [0, 1, 1, 0], "'ends'"),
                ("ends", [0, 1, 0, 5], "'ends'"), ("ends", towards_a_corner, "'ends'"), ("ends", [], "not numbered")]:
            with self.subTest(name=name, content=content):
                record = unseal("adapted")
                member(record, f"study/adaptation/{name}")[1] = b"".join(map(real, content)) if name == "ends" else content
                self.refuses(seal(record), cause)

    def test_loading_runs_nothing(self):
        for path in "equation/statement", "domain/statement", "condition/statement":
            for template in b'save "ran"', b'%s; save "ran"', b'if 1 { save "ran" }':
                record = unseal(FIXTURE)
                statement = member(record, "definitions/" + path)
                statement[1] = template.replace(b"%s", statement[1])
                self.refuses(seal(record), "damaged")
        self.output('def p() { save "ran" }; save "w"')
        self.output('load "w"')
        record = unseal("w")
        member(record, "definitions/meaning/definition")[1] += b"; p()"
        self.refuses(seal(record), "damaged")
        self.assertNotIn("ran", os.listdir())

    def test_random_damage_under_a_right_checksum_is_never_a_crash(self):
        def leaves(record):
            for item in record:
                yield from [item] if isinstance(item[1], bytes) else [item, *leaves(item[1])]
        generator = random.Random(7)
        for _ in range(60):
            record = unseal(FIXTURE)
            item = generator.choice(list(leaves(record)))
            item[generator.randrange(4) > 0] = "other"
            if item[1] == "other":
                item[1] = generator.choice([b"", b"(", whole(0), whole(2), whole(-1), whole(10 ** 9),
                                            real(math.inf), real(1e300), real(math.nan)])
            Path("w").write_bytes(seal(record))
            done = cbm("-q", "--threads", 1, "-e", 'load "w"; show; list; refine; newton')
            self.assertIn(done.returncode, (0, 1), (item, done.stderr))

    def test_a_refusal_leaves_the_workspace(self):
        record = unseal(FIXTURE)
        member(record, "study/candidates/parent/position")[1] = whole(3)
        Path("bad").write_bytes(seal(record))
        with Terminal("--threads", "1") as terminal:
            terminal.enter('p = 20; -u\'\' = p*(u - u^3); u = 0 on boundary; solve level 3; save "a"')
            self.assertIn("damaged", terminal.enter('load "bad"'))
            terminal.enter('save "b"')
        self.assertEqual(unseal("a"), unseal("b"))
