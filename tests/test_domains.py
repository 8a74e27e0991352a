"""Disks, annuli, polygons and Gmsh files, as a user meets them."""
import itertools
import json
import math
import shutil
import struct
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import Terminal, cbm

ROOT = Path(__file__).resolve().parent.parent
L_SHAPE = "domain polygon((0,0), (2,0), (2,1), (1,1), (1,2), (0,2))\n"
VOLUME = "\n-lap u + u = 1; dn(u) = 0 on boundary; solve level 1; print integral(u[1])\n"
SQUARE = {1: (0, 0, 0), 20: (1, 0, 0), 300: (1, 1, 0), 4000: (0, 1, 0)}
LINE, TRIANGLE, QUADRILATERAL, TETRAHEDRON, HEXAHEDRON = 1, 2, 3, 4, 5
HALVES = [(TRIANGLE, 0, 1, 20, 300), (TRIANGLE, 0, 1, 300, 4000)]


def msh(nodes, elements, names=""):
    """Version 2.2 as text. An element is its type, its group and its nodes."""
    lines = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$PhysicalNames", len(names), *names, "$EndPhysicalNames",
             "$Nodes", len(nodes), *(" ".join(map(str, (tag, *at))) for tag, at in nodes.items()), "$EndNodes",
             "$Elements", len(elements), *(" ".join(map(str, (k, e[0], 1, *e[1:]))) for k, e in enumerate(elements)),
             "$EndElements", ""]
    return "\n".join(map(str, lines))


def boxes(*corners, turned=False):
    """A cell for each box (x0, x1, y0, y1) or (..., z0, z1). Nodes at one place are shared."""
    tags, elements = {}, []
    for x0, x1, y0, y1, *heights in corners:
        points = [(x, y, z) for z in heights or [0] for x, y in ((x0, y0), (x1, y0), (x1, y1), (x0, y1))]
        elements.append((HEXAHEDRON if heights else QUADRILATERAL, 0,
                         *(tags.setdefault(point, len(tags) + 1) for point in points)))
    cos, sin = (math.cos(1), math.sin(1)) if turned else (1, 0)
    return msh({tag: (cos * x - sin * y, sin * x + cos * y, z) for (x, y, z), tag in tags.items()}, elements)


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def domain(self, content):
        path = self.folder / "part.msh"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return f'domain "{path}"\n'

    def numbers(self, script):
        run = cbm("-q", "--threads", 1, "-e", script)
        self.assertEqual(run.returncode, 0, run.stderr)
        return [float(word) for word in run.stdout.split()]

    def assert_refused(self, script, *words):
        run = cbm("-e", script)
        self.assertEqual(run.returncode, 1, run.stderr)
        for word in words:
            self.assertIn(word, " ".join(run.stderr.split()))


class Shapes(Case):
    def test_second_order_on_curved_boundaries(self):
        for problem in ["domain disk(2); def g = 4 - x^2 - y^2; -lap u = 4; u = 0 on outer",
                        "domain disk; def g = 3 - x^2 - y^2; -lap u = 4; dn(u) + u = 0 on outer",
                        "domain annulus(1, 3); def g = log(hypot(x, y)); lap u = 0; u = 0 on inner; dn(u) = 1/3 on outer",
                        "domain annulus(0.9, 1); def g = log(hypot(x, y)); lap u = 0; u = log(0.9) on inner; u = 0 on outer"]:
            with self.subTest(problem):
                coarse, fine = self.numbers(problem + "; for l in [2, 3] { solve level l; print norm(u[1] - g) }")
                self.assertAlmostEqual(math.log2(coarse / fine), 2, delta=0.15)

    def test_sides_are_numbered_as_typed_in_either_orientation(self):
        for corners, low, high in [("(0,0), (3,0), (3,1), (0,1)", "side4", "side2"),
                                   ("[(0,0), (0,1), (3,1), (3,0), (0,0)]", "side1", "side3"),
                                   ("(0,0), (3,0), (3,0.4), (3,1), (0,1)", "left", "right")]:
            [value] = self.numbers(f"domain polygon({corners}); lap u = 0; u = 0 on {low}; u = 3 on {high}\n"
                                   "solve level 1; print u[1](1.1, 0.3)")
            self.assertAlmostEqual(value, 1.1)

    def test_a_shape_follows_its_parameters(self):
        areas = self.numbers("domain polygon((0,0), (a,0), (0,1)); for a in [1, 4] {" + VOLUME + "}")
        self.assertEqual(areas, [0.5, 2])

    def test_free_parts_are_named_once(self):
        run = cbm("-e", L_SHAPE + "lap u = 1; u = 0 on left, side1, side3; solve level 1")
        self.assertIn("no condition on right, top and side4,", run.stderr)

    def test_completion_knows_the_parts(self):
        with Terminal() as terminal:
            for typed, completed, rest in [("domain annul", "annulus", "(1, 2); lap u = 1"), ("u = 0 on inn", "inner", "")]:
                terminal.type(typed + "\t")
                terminal.read_until(completed)
                terminal.enter(rest)
            self.assertIn("no condition on outer", terminal.enter("solve level 1"))

    def test_refusals(self):
        for script, *words in [
                ("domain polygon((0,0), (1,1), (1,0), (0,1))", "crosses itself", "side 1 meets side 3"),
                ("domain polygon((0,0), (2,0), (2,2), (1,0), (0,2))", "touches itself", "side 1 meets side 3"),
                ("domain polygon((0,0), (1,1), (2,2))", "touches itself"),
                ("domain polygon((0,0), (1,0), (1,0), (0,1))", "corners 2 and 3"),
                ("domain polygon((0,0), (1,0))", "three corners"),
                ("domain polygon((0,0), (1,0), (1,1,1))", "corner 3"),
                ("domain disk(0)", "positive"), ("domain disk(1, 2)", "one radius"),
                ("domain annulus(2, 1)", "empty"), ("domain annulus" + VOLUME, "two radii"),
                ("domain anulus(1, 2)", "did you mean 'annulus'"),
                ("domain annulus(1, 2); lap u = 0; u = 0 on iner; solve", "mean 'inner'", "'inner', 'outer'"),
                (L_SHAPE + "lap u = 0; dx(u) = 0 on left; solve", "dn(u)"),
                (L_SHAPE + VOLUME + "print u[1](1.5, 1.5)", "outside"),
                ("domain annulus(1, 2)" + VOLUME + "print u[1](0, 0)", "outside"),
                ("R = 1; domain annulus(0.5, R); -lap u = R; u = 0 on outer; diagram R from 1 to 2",
                 "cannot stretch")]:
            with self.subTest(script):
                self.assert_refused(script, *words)


class MeshFiles(Case):
    def test_what_real_files_hold(self):
        """Sparse tags, an orphan, a clockwise cell, a cell in two groups, a negative tag and CRLF."""
        text = msh({**SQUARE, 7: (5, 5, 5)},
                   [(TRIANGLE, 8, 1, 300, 20), (TRIANGLE, 9, 1, 300, 20), HALVES[1], (LINE, -1, 1, 4000),
                    (LINE, 2, 300, 20), (LINE, 3, 1, 300)], ['1 1 "cold wall"', '1 3 "seam"', '2 8 "plate"'])
        domain = self.domain(text.replace("\n", "\r\n")) + "lap u = 0\n"
        [value] = self.numbers(domain + 'u = 0 on "cold wall"; u = 1 on "2"; solve level 2; print u[1](0.3, 0.6)')
        self.assertAlmostEqual(value, 0.3)
        self.assert_refused(domain + "u = 0 on seam; solve", "inside the domain")
        self.assert_refused(domain + "u = 0 on plate; solve", "not made of curves")
        self.assert_refused(domain + "u = 0 on left; solve", "no part named 'left'", "'cold wall', '2', and")

    def test_a_dart_is_split_along_its_inner_diagonal(self):
        dart = {1: (0, 0, 0), 2: (9, -1, 0), 3: (8, 0, 0), 4: (9, 1, 0)}
        for corners in [(1, 2, 3, 4), (4, 3, 2, 1)]:
            self.assertEqual(self.numbers(self.domain(msh(dart, [(QUADRILATERAL, 0, *corners)])) + VOLUME), [8])

    def test_both_byte_orders(self):
        for order in "<>":
            def pack(form, *values, order=order):
                return struct.pack(order + form, *values)
            head = b"$MeshFormat\n%s 1 8\n" + pack("i", 1) + b"\n$EndMeshFormat\n$Nodes\n"
            old = (head % b"2.2" + b"4\n" + b"".join(pack("i3d", tag, *at) for tag, at in SQUARE.items())
                   + b"\n$EndNodes\n$Elements\n1\n" + pack("8i", QUADRILATERAL, 1, 0, 1, *SQUARE))
            new = (head % b"4.1" + pack("4Q3i5Q12d", 1, 4, 1, 4000, 2, 1, 0, 4, *SQUARE, *sum(SQUARE.values(), ()))
                   + b"\n$EndNodes\n$Elements\n" + pack("4Q3i6Q", 1, 1, 1, 1, 2, 1, QUADRILATERAL, 1, 1, *SQUARE))
            for content in old, new:
                self.assertEqual(self.numbers(self.domain(content + b"\n$EndElements\n") + VOLUME), [1])
                self.assert_refused(self.domain(content[:-9]), "truncated")

    def test_refusals(self):
        good = msh(SQUARE, HALVES)
        wheel = {k + 1: (math.cos(k / 700), math.sin(k / 700), 0) for k in range(4200)}
        for content, words in [
                ("", "empty"), ("Point(1) = {0, 0, 0};", "not a Gmsh mesh"), (good[:150], "truncated"),
                (good.replace("2.2", "4"), "version 4 "), ("$NOD\n1\n1 0 0 0\n$ENDNOD\n", "version 1 "),
                (good.replace("$Nodes\n4", "$Nodes\n4000000000000"), "less than its counts promise"),
                (good.replace("$Elements\n2", "$Elements\n1"), "more than its counts promise"),
                (good.replace("\n20 1", "\n1 1"), "node 1 twice"),
                (msh(SQUARE, []), "no cells"), (msh(SQUARE, [(LINE, 1, 1, 20)]), "Physical Surface"),
                (msh({**SQUARE, 20: (0.5, 0.5, 0)}, HALVES), "flat cell"),
                (msh({**SQUARE, 20: (0.2, 0.5, 0)}, HALVES), "overlap"),
                (msh({**SQUARE, 20: (1, "nan", 0)}, HALVES), "node 20 is not finite"),
                (msh({**SQUARE, 20: (1, 0, 1)}, HALVES), "constant z"),
                (msh({**SQUARE, 5: (1, 1, 0)}, [HALVES[0], (TRIANGLE, 0, 1, 5, 4000)]), "duplicate nodes at (1, 1)"),
                (msh(SQUARE, [(TRIANGLE, 0, 1, 20, 6)]), "node 6, which is not defined"),
                (msh(SQUARE, [(200, 0, 1, 20, 300)]), "type 200"),
                (msh({**wheel, 9999: (0, 0, 0)}, [(TRIANGLE, 0, 9999, k, k + 1) for k in range(1, 4200)]), "too many")]:
            with self.subTest(words):
                self.assert_refused(self.domain(content), "part.msh", words)
        self.assert_refused('domain "missing.msh"', "No such file")

    def test_the_file_is_read_only_by_its_statement(self):
        domain, saved, exported = self.domain(msh(SQUARE, HALVES)), self.folder / "w.cbmw", self.folder / "u.json"
        with Terminal("-q") as terminal:
            terminal.enter(domain.strip())
            self.domain(msh(SQUARE, HALVES[:1]))
            self.assertEqual(terminal.enter(VOLUME.strip() + f'; save "{saved}"').split(), ["1"])
            terminal.enter(domain.strip())
            self.assertEqual(terminal.enter(VOLUME.strip()).split()[-1], "0.5")
        (self.folder / "part.msh").unlink()
        self.assertEqual(self.numbers(f'load "{saved}"; print integral(u[1]); export "{exported}"' + VOLUME), [1, 1])
        self.assertEqual("domain " + json.loads(exported.read_text())["domain"], domain.strip())

    def test_saved_workspaces_keep_their_meshes(self):
        """Each holds u = x + 2y, which comes back only if the nodes are numbered as they were."""
        for name in "annulus", "disk", "polygon", "mesh_file":
            [error] = self.numbers(f'load "{ROOT}/tests/data/{name}.cbmw"; print norm(u[1] - x - 2y)')
            self.assertLess(error, 1e-9)


class Pieces(Case):
    UNIT = (0, 1, 0, 1)

    def in_both_dimensions(self, *rectangles):
        for heights, turned in itertools.product([(), (0, 1)], [False, True]):
            yield self.domain(boxes(*(rectangle + heights for rectangle in rectangles), turned=turned))

    def test_overlaps(self):
        """A corner, an island, a cross with no node in the other piece, a shared side, and a hair."""
        for other in [(0.5, 2, 0.5, 2), (0.6, 0.7, 0.1, 0.2), (-1, 2, 0.4, 0.6), (0.5, 1, -1, 2), (0.999, 2, 0.1, 0.9)]:
            for domain in self.in_both_dimensions(self.UNIT, other):
                with self.subTest(other):
                    self.assert_refused(domain, "overlap at (", "BooleanFragments")

    def test_a_piece_that_winds_over_itself(self):
        spiral = {2 * k + side + 1: (r * math.cos(k), r * math.sin(k), 0)
                  for k in range(8) for side, r in enumerate((1, 2))}
        strip = [(QUADRILATERAL, 0, 2 * k + 1, 2 * k + 2, 2 * k + 4, 2 * k + 3) for k in range(7)]
        self.assert_refused(self.domain(msh(spiral, strip)), "overlap at (")
        self.numbers(self.domain(msh(spiral, strip[:-1])))

    def test_pieces_that_touch(self):
        for other in (1, 2, 0.2, 0.6), (1, 2, 0, 0.6), (1 + 1e-9, 2, 0.5, 2), (1 - 1e-9, 2, 0.5, 2):
            for domain in self.in_both_dimensions(self.UNIT, other):
                with self.subTest(other):
                    self.assert_refused(domain, "touch without being joined at (", "BooleanFragments")
        self.assert_refused(self.domain(boxes(self.UNIT, (1, 2, 0.2, 0.6))), "at (1, 0.4)")

    def test_a_hanging_node_within_one_piece(self):
        cells = self.UNIT, (1, 2, 0, 0.5), (1, 2, 0.5, 1), (0, 1, 1, 2), (1, 2, 1, 2)
        for domain in self.in_both_dimensions(*cells):
            self.assert_refused(domain, "hanging node")
        self.assert_refused(self.domain(boxes(*cells)), "at (1, 0.5)")

    def test_a_face_that_is_cut_in_two_ways(self):
        nodes = {**SQUARE, 5: (0.5, 0.5, 1), 6: (0.5, 0.5, -1)}
        cells = [(1, 20, 300, 5), (1, 300, 4000, 5), (1, 20, 4000, 6), (20, 300, 4000, 6)]
        self.assert_refused(self.domain(msh(nodes, [(TETRAHEDRON, 0, *cell) for cell in cells])), "divide a face")

    def test_what_stays_legal(self):
        """Bodies a hair apart or with a corner in common, a thin slit, and a very thin layer."""
        for cells in [[self.UNIT, (1.0001, 2, 0.2, 0.6)], [self.UNIT, (1, 2, 1, 2)],
                      [self.UNIT, (1.0001, 2, 0, 1), (0, 1, 1, 2), (1, 1.0001, 1, 2), (1.0001, 2, 1, 2)],
                      [self.UNIT, (1, 1 + 1e-7, 0, 1)]]:
            for domain in self.in_both_dimensions(*cells):
                with self.subTest(cells):
                    run = cbm("-e", domain)
                    self.assertEqual(run.returncode, 0, run.stderr)
                    self.assertNotIn("slit", run.stderr)

    def test_one_stray_cell_among_many(self):
        board = [(i, i + 1, j, j + 1) for i in range(30) for j in range(30) if i % 2 or j % 2]
        self.numbers(self.domain(boxes(*board, (16.2, 16.4, 8.2, 8.4))))
        self.assert_refused(self.domain(boxes(*board, (17.2, 17.4, 8.2, 8.4))), "overlap at (17.")

    def test_a_saved_workspace_is_not_judged_again(self):
        """Its mesh is two rectangles that overlap, of areas 1 and 2.25."""
        [area] = self.numbers(f'load "{ROOT}/tests/data/overlap.cbmw"' + VOLUME)
        self.assertAlmostEqual(area, 3.25)


@unittest.skipUnless(shutil.which("gmsh"), "gmsh is not installed")
class FromGmsh(Case):
    FORMS = [("-format", version, *binary) for version in ("msh22", "msh41") for binary in ((), ("-bin",))]
    BRACKET = (ROOT / "examples/bracket.geo").read_text()
    SLAB = """Point(1) = {0,0,0}; Extrude {2,0,0} {Point{1};} Extrude {0,1,0} {Curve{1};} Mesh.MeshSizeMin = 0.6;
              %s v[] = Extrude {0,0,1} {Surface{5}; %s};
              Physical Surface("floor") = {5}; Physical Surface("roof") = {v[0]}; Physical Volume(9) = {v[1]};"""

    def meshed(self, geometry, *options):
        (self.folder / "part.geo").write_text(geometry + "\n")
        action = [] if "-save" in options else ["-3"]  # the geometry may mesh itself
        subprocess.run(["gmsh", *action, "-v", "1", "part.geo", "-o", "out.msh", *options], cwd=self.folder, check=True)
        return f'domain "{self.folder}/out.msh"\n'

    def test_materials(self):
        """The flux through two slabs in series is 1/(1/2 + 1/20)."""
        domain = self.meshed('SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 0.5, 1};'
                             "Rectangle(2) = {0.5, 0, 0, 0.5, 1}; Coherence; Mesh.MeshSizeMin = 0.3;"
                             'Physical Surface("glass") = {1}; Physical Surface("copper") = {2};'
                             'Physical Curve("walls") = CombinedBoundary{ Surface{1, 2}; };')
        found = self.numbers(domain + 'def w = (min(x, 0.5) + max(x - 0.5, 0)/10)/0.55\n'
                             '-div((1 + 9*inside("copper"))*grad u) = 0; u = w on walls; solve\n'
                             f'save "{self.folder}/w.cbmw"; load "{self.folder}/w.cbmw"\n'
                             'print norm(u[1] - w), integral(inside("glass")*u[1])\n'
                             'print max((1 + 9*inside("copper"))*dx(u[1]))')
        self.assertLess(found[0], 1e-8)
        self.assertAlmostEqual(found[1], 0.125 / 0.55, delta=1e-8)
        self.assertAlmostEqual(found[2], 1 / 0.55, delta=1e-6)

    def assert_same_in_all_forms(self, geometry, reverse, problem, more=()):
        results = [self.numbers(self.meshed(geometry + turn, *form) + problem)
                   for turn in ("", reverse) for form in [*self.FORMS, *more]]
        self.assertGreater(len(results[0]), 0)
        for result in results:
            self.assertEqual(len(result), len(results[0]))
            for value, first in zip(result, results[0]):
                self.assertAlmostEqual(value, first, delta=1e-8 * abs(first))

    def test_forms_and_orientations_in_2d(self):
        self.assert_same_in_all_forms(
            self.BRACKET, "ReverseMesh Surface{1};",
            '-lap u = 1 + x; u = 0 on wall; dn(u) = u*y/9 on "bolt hole"; solve level 1; print u[1](1, 0.3), norm(u[1])',
            [("-save_parametric",), ("-save_parametric", "-format", "msh22"), ("-part", "2")])

    def test_curved_cells_in_all_forms(self):
        self.assert_same_in_all_forms(
            self.BRACKET + "Mesh.ElementOrder = 3;", "ReverseMesh Surface{1};",
            '-lap u = 1 + x; u = 0 on wall; element P2; solve level 1; print u[1](1, 0.3), norm(u[1])')

    def test_curved_cells_fill_the_disk(self):
        """1 - r^2 solves it, and its integral is pi/2. Straight cells lack 3% of the area."""
        disk = 'SetFactory("OpenCASCADE"); Disk(1) = {0,0,0, 1}; Mesh.MeshSizeMax = 0.4;'
        for order, cells, tolerance in [(2, "", 1e-4), (3, "Mesh.RecombineAll = 1;", 2e-5), (5, "", 1e-8),
                                        (4, "Mesh.SecondOrderIncomplete = 1;", 1e-7)]:
            with self.subTest(order=order):
                integral, beside_rim = self.numbers(
                    self.meshed(disk + cells, "-order", str(order))
                    + "-lap u = 4; u = 0 on boundary; solve accuracy 1e-8; print integral(u[1]), u[1](0.6, 0.799)")
                self.assertAlmostEqual(integral, math.pi / 2, delta=tolerance)
                self.assertAlmostEqual(beside_rim, 1 - 0.6**2 - 0.799**2, delta=tolerance)

    def test_refinement_follows_the_curves(self):
        domain = self.meshed('SetFactory("OpenCASCADE"); Disk(1) = {0,0,0, 1}; Mesh.MeshSizeMax = 0.4;', "-order", "4")
        gaps = [math.pi - self.numbers(domain + f"-lap u = 0; u = 1 on boundary; solve level {level}; print integral(u[1])")[0]
                for level in (1, 2)]
        self.assertAlmostEqual(gaps[0] / gaps[1], 4, delta=0.05)

    def test_a_curved_ball_with_a_flux_and_its_workspace(self):
        """r^2 solves it, and its integral is 4 pi/5."""
        domain = self.meshed('SetFactory("OpenCASCADE"); Sphere(1) = {0,0,0, 1}; Mesh.MeshSizeMax = 0.5;', "-order", "2")
        shown = "print integral(u[1]), u[1](0.5, 0.5, 0.7)"
        found = self.numbers(domain + f'lap u = 6; dn(u) + u = 3 on boundary; solve; {shown}; save "{self.folder}/b.cbmw"')
        self.assertAlmostEqual(found[0], 4 * math.pi / 5, delta=2e-3)
        self.assertAlmostEqual(found[1], 0.99, delta=1e-3)
        (self.folder / "out.msh").unlink()
        self.assertEqual(self.numbers(f'load "{self.folder}/b.cbmw"; {shown}'), found)

    def test_a_cell_that_folds_over_is_left_straight(self):
        nodes = {1: (0, 0, 0), 2: (1, 0, 0), 3: (0, 1, 0), 4: (0.5, 0.9, 0), 5: (0.5, 0.5, 0), 6: (0, 0.5, 0)}
        run = cbm("-e", self.domain(msh(nodes, [(9, 0, 1, 2, 3, 4, 5, 6)])) + VOLUME)
        self.assertIn("folds over", " ".join(run.stderr.split()))
        self.assertAlmostEqual(float(run.stdout.split()[-1]), 0.5)

    def test_a_fine_mesh_has_the_solutions_of_a_coarse_one(self):
        """Three eigenvalues of the square lie below 55, and the double one gives eight solutions."""
        domain = self.meshed('SetFactory("OpenCASCADE"); Rectangle(1) = {0,0,0, 1,1}; Mesh.MeshSizeMax = 0.02;')
        problem = "-lap u = 55*(u - u^3); u = 0 on boundary; solve %s; print count(solutions), max(abs(u[11]))"
        expected = self.numbers("domain square; " + problem % "")
        self.assertEqual(expected[0], 11)
        for how, tolerance in [("", 1e-4), ("level 0", 5e-3)]:
            found = self.numbers(domain + problem % how + f'; save "{self.folder}/f.cbmw"; load "{self.folder}/f.cbmw"')
            self.assertEqual(found[0], 11)
            self.assertAlmostEqual(found[1], expected[1], delta=tolerance)

    def test_a_fine_mesh_is_not_too_coarse_for_a_linear_problem(self):
        domain = self.meshed('SetFactory("OpenCASCADE"); Box(1) = {0,0,0, 1,1,1}; Mesh.MeshSizeMax = 0.07;')
        run = cbm("-e", domain + "def w = sin(x + y)*exp(z); -lap u = w; u = w on boundary; solve level 0\n"
                  "print norm(u[1] - w)/norm(w)/error(1)")
        self.assertRegex(run.stdout, r" confirmed")
        self.assertLess(abs(math.log10(float(run.stdout.split()[-1]))), 1)

    def test_forms_and_orientations_in_3d(self):
        self.assert_same_in_all_forms(
            self.SLAB % ("", ""), "Physical Volume(10) = {-v[1]};",
            "-lap u = 1 + x; u = 0 on floor; solve level 1; print u[1](1, 0.3, 0.8), norm(u[1])")

    def test_shapes_are_read_once_they_are_fused(self):
        square, cube = "Rectangle(1) = {0,0,0, 1,1};", "Box(1) = {0,0,0, 1,1,1};"
        for kind, shapes, words in [
                ("Surface", square + "Disk(2) = {1,0.5,0, 0.3};", "overlap"),
                ("Surface", square + "Rectangle(2) = {1,0.17,0, 1,0.5};", "without being joined"),
                ("Volume", cube + "Sphere(2) = {1,0.5,0.5, 0.3};", "overlap"),
                ("Volume", cube + "Box(2) = {1,0.17,0.23, 1,0.5,0.5};", "without being joined")]:
            with self.subTest(shapes):
                geometry = 'SetFactory("OpenCASCADE"); Mesh.MeshSizeMin = 0.3;' + shapes
                self.assert_refused(self.meshed(geometry), words)
                self.numbers(self.meshed(geometry + f"BooleanFragments{{ {kind}{{1, 2}}; Delete; }}{{}}"))

    def test_a_slit_of_no_width_parts_its_sides(self):
        """The slit runs along y = 1/2, across the flow. With no flux through it, u jumps there."""
        plate = """SetFactory("OpenCASCADE"); Rectangle(1) = {0,0,0, 1,1}; Mesh.MeshSizeMax = 0.2;
                   Point(5) = {0.1,0.5,0}; Point(6) = {0.9,0.5,0}; Line(5) = {5, 6}; Curve{5} In Surface{1};
                   Physical Curve("low") = {1}; Physical Curve("high") = {3}; Physical Surface(8) = {1};
                   Physical Curve(9) = {5}; Mesh 2; Plugin(Crack).PhysicalGroup = 9; Plugin(Crack).Run;"""
        for version in "msh22", "msh41":
            domain = self.meshed(plate, "-save", "-format", version)
            self.assertRegex(" ".join(cbm("-e", domain).stderr.split()), r"has a slit at \(0\.\d+, 0\.5\)")
            below, above = self.numbers(domain + "lap u = 0; u = 0 on low; u = 1 on high; solve level 2\n"
                                        "print u[1](0.5, 0.499), u[1](0.5, 0.501)")
            self.assertGreater(above - below, 0.5)
            self.assertAlmostEqual(above + below, 1, delta=0.01)

    def test_two_surfaces_joined_along_half_their_border(self):
        halves = """Point(1) = {0,0,0}; Point(2) = {0,1,0}; Point(3) = {0,2,0}; Point(4) = {-1,1,0}; Point(5) = {1,1,0};
                    Line(1) = {1,2}; Line(2) = {2,3}; Line(3) = {2,3}; Transfinite Curve{2} = 3; Transfinite Curve{3} = %d;
                    Line(4) = {3,4}; Line(5) = {4,1}; Line(6) = {3,5}; Line(7) = {5,1};
                    Curve Loop(1) = {1,2,4,5}; Plane Surface(1) = {1}; Curve Loop(2) = {1,3,6,7}; Plane Surface(2) = {2};"""
        for nodes, version in itertools.product((3, 4), ("msh22", "msh41")):
            self.assert_refused(self.meshed(halves % nodes, "-format", version), "not joined")

    def test_old_formats_and_empty_groups(self):
        self.assert_refused(self.meshed(self.BRACKET, "-format", "msh1"), "version 1 ", "-format msh41")
        problem = "lap u = 1; u = 0 on wall; solve level 0"
        self.assert_refused(self.meshed(self.BRACKET, "-save_all", "-format", "msh22") + problem,
                            "are empty", "no part named 'wall'", "-save_all leaves empty")
        self.numbers(self.meshed(self.BRACKET, "-save_all", "-format", "msh41") + problem)

    def test_solids_are_split_conformingly(self):
        """A face cut in two ways would count as boundary, and spoil the linear solution."""
        for surface, layers in [("", "Layers{2}; Recombine;"), ("Recombine Surface{5};", "Layers{2}; Recombine;"),
                                ("Recombine Surface{5};", "")]:
            domain = self.meshed(self.SLAB % (surface, layers), "-order", "2")
            notes = cbm("-e", domain).stderr
            self.assertIn("only their corners", " ".join(notes.split()))
            self.assertIn("tetrahedra", notes)
            volume, error = self.numbers(domain + "lap u = 0; u = 0 on floor; dn(u) = 1 on roof; solve level 1\n"
                                         "print 2*integral(u[1]), norm(u[1] - z)")
            self.assertAlmostEqual(volume, 2)
            self.assertLess(error, 1e-8)


if __name__ == "__main__":
    unittest.main()
