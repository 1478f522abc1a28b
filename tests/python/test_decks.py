"""Decks from other programs: Gmsh's meshes, CalculiX's answers, and public decks where they are at hand."""

import re
import unittest

import numpy as np
from support import PROGRAM, SOURCE, FolderTest, tables

PUBLIC = SOURCE.parent / "shared" / "decks"
SOIL = "*MATERIAL, NAME=CLAY\n*DENSITY\n2\n*ELASTIC\n50000, 0.25\n*SOLID SECTION, ELSET=SOIL, MATERIAL=CLAY\n"

# 2 by 3, and 1 deep where it is solid. The outline runs clockwise unless it is turned.
OUTLINE = """
Point(1) = {1, 0, 0, 0.7}; Point(2) = {1, 3, 0, 0.5}; Point(3) = {3, 3, 0, 0.7}; Point(4) = {3, 0, 0, 0.9};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1, 2, 3, 4}; Plane Surface(1) = {1};
Mesh.SecondOrderIncomplete = 1;
"""
PLANE = (
    'Physical Surface("soil") = {1}; Physical Curve("left") = {1}; Physical Curve("top") = {2}; '
    'Physical Curve("base") = {4};\n'
)
SOLID = """
e[] = Extrude {0, 0, 1} { Surface{1}; %s };
Physical Volume("soil") = {e[1]}; Physical Surface("back") = {1};
Physical Surface("left") = {e[2]}; Physical Surface("top") = {e[3]}; Physical Surface("base") = {e[5]};
"""
QUADS = "Mesh.RecombinationAlgorithm = 3; Recombine Surface{1};\n"
LAYERS = "Layers{2}; Recombine;"
MESHES = {
    ("CPS3", "CPS6"): PLANE,
    ("CPS4", "CPS8"): QUADS + PLANE,
    ("C3D4", "C3D10"): SOLID % "",
    ("C3D6", "C3D15"): SOLID % LAYERS,
    ("C3D8", "C3D20"): QUADS + SOLID % LAYERS,
}


class Foreign(FolderTest):
    def mesh(self, kind, more=""):
        kinds = next(kinds for kinds in MESHES if kind in kinds)
        self.write(OUTLINE + MESHES[kinds] + more, "mesh.geo")
        self.call(["gmsh", "mesh.geo", "-3", "-order", str(kinds.index(kind) + 1), "-o", "mesh.inp"], 0)
        text = (self.folder / "mesh.inp").read_text()
        self.assertIn(f"type={kind},", text)
        return text

    def field(self, name, site="Point"):
        found = tables(self.folder / "out" / "results.vtkhdf")
        labels = found["VTKHDF/PointData/NodeLabel" if site == "Point" else "VTKHDF/CellData/ElementLabel"]
        return labels, found[f"VTKHDF/{site}Data/{name}"][-len(labels) :]

    def test_gmsh_meshes_run_as_they_come(self):
        for kind in (kind for kinds in MESHES for kind in kinds):
            with self.subTest(kind):
                self.mesh(kind)
                self.write(
                    f"*INCLUDE, INPUT=mesh.inp\n{SOIL}*SURFACE, NAME=LID\ntop\n*BOUNDARY\nleft, 1\nbase, 2\n"
                    + ("back, 3\n" if kind[1] == "3" else "")
                    + "*STEP\n*STATIC\n*DSLOAD\nLID, P, 100\n*NODE PRINT, NSET=top\nU2\n*END STEP\n"
                )
                self.assertNotIn("warning", self.solve("out", "--force --accuracy 1e-6").stderr)
                self.assertAlmostEqual(self.history("out")["U2@TOP"][-1], -0.006, delta=1e-6)
                self.assertLess(abs(self.field("S", "Cell")[1] - [0, -100, 0, 0, 0, 0]).max(), 0.05)

    def test_displacements_are_those_of_calculix(self):
        # Its C3D8 has no B-bar, its C3D6 has two points, and it turns plane elements into solid ones, which changes
        # plane stress, and makes a ring a wedge of two degrees.
        for kind in "C3D4 C3D10 C3D15 C3D20 C3D20R CPE3 CPE6 CPE8 CPE8R CAX6 CAX8 CAX8R".split():
            made = re.sub("CPE|CAX", "CPS", kind).rstrip("R")
            with self.subTest(kind):
                solid = kind[1] == "3"
                text = self.mesh(made, "Mesh.SaveGroupsOfNodes = 1;\n" + ("" if solid else "ReverseMesh Surface{1};\n"))
                blocks = re.split(r"(?m)^(?=\*)", text)
                kept = "".join(
                    b for b in blocks if re.match(rf"\*(NODE|NSET|ELEMENT, type={made},|ELSET,ELSET=soil)", b)
                )
                self.write(
                    kept.replace(f"type={made}", f"type={kind}").replace("*NODE", "*NODE, NSET=ALL")
                    + f"{SOIL}*BOUNDARY\nbase, 1, {3 if solid else 2}\n*STEP\n*STATIC\n*BOUNDARY\ntop, 1, 1, 0.002\n"
                    "*DLOAD\nSOIL, GRAV, 10, 0, -1, 0\n*NODE PRINT, NSET=ALL\nU\n*END STEP\n"
                )
                self.call(["ccx", "deck"], 0)
                self.solve("out", "--force --accuracy 1e-8")
                theirs = np.loadtxt(self.folder / "deck.dat", skiprows=2)
                labels, ours = self.field("U")
                np.testing.assert_array_equal(labels, theirs[:, 0])
                error = abs(ours - theirs[:, 1:]).max() / abs(ours).max()
                self.assertLess(error, 2e-4 if "CAX" in kind else 1e-5)

    def public(self, name, flags=""):
        if not PUBLIC.exists():
            self.skipTest("the public decks are not beside the project")
        self.solve("out", f"--force {flags}", deck=PUBLIC / name)
        return dict(zip(*self.field("U"), strict=True))

    def test_calculix_examples(self):
        np.testing.assert_allclose(self.public("planestrain.inp")[3][:2], [1.857143e-4, 4.333333e-4], rtol=1e-4)
        np.testing.assert_allclose(self.field("S", "Cell")[1][0, 1:3], [100, 30], rtol=1e-4)
        self.assertAlmostEqual(self.public("beam10p.inp")[11][1] / 8.778629e-2, 1, delta=1e-3)
        self.assertTrue(1 < self.public("beam8p.inp")[65][1] / 7.895238e-2 < 1.2)

    def test_a_sheared_mohr_coulomb_brick_hardens_until_it_bears_its_load(self):
        # With B-bar its top spreads and relieves the dilation, so c has to reach about the shear stress of 40, at a
        # plastic strain of (40 - 10)/90. CalculiX's brick is confined, and moves a ninth as far.
        self.assertAlmostEqual(self.public("mohr2.inp")[3][0], 1 / 3, delta=0.06)

    def test_a_vumat_cube_moves_by_its_inertia(self):
        source = (SOURCE / "cases" / "user-material" / "vumat.f90").read_text()
        self.write(
            re.sub(r"tan\(props.*|max\(0d0.*|props\(5\)", "0", source).replace("stateNew(k, 1) =", "!"), "linear.f90"
        )
        moved = np.array(list(self.public("cube-vumat.inp", "--user linear.f90").values()))
        self.assertAlmostEqual(moved[:, 2].max(), 0.01, delta=2e-4)

    def test_an_implicit_column_of_quadratic_bricks_swings_as_a_rod(self):
        self.public("soil-column-c3d20.inp")
        history = self.history("out")
        top = min((values for name, values in history.items() if name.startswith("U3@")), key=min)
        first = history["total_time"] < 0.014
        self.assertAlmostEqual(top[first].min(), -3.3e-4, delta=1e-5)
        self.assertAlmostEqual(history["total_time"][top[first].argmin()], 0.007, delta=5e-4)


class Check(FolderTest):
    def check(self, old, new, code=0):
        case = SOURCE / "cases" / "textbook-footing"
        text = re.sub(r"\*INCLUDE, INPUT=(.*)", lambda m: (case / m[1]).read_text(), (case / "heavy.inp").read_text())
        self.assertIn(old, text)
        self.write(text.replace(old, new))
        return self.call([PROGRAM, "check", "deck.inp"], code).stderr

    def test_finds_what_goes_wrong_in_practice(self):
        self.assertEqual(self.check("*GEOSTATIC", "*GEOSTATIC"), "")
        self.assertIn("initial stress does not balance the loads", self.check("BY, -10", "BY, -20"))
        self.assertIn("has no material", self.check("*SOLID SECTION, ELSET=FAR, MATERIAL=FAR\n", "", 2))
        self.assertIn("an edge over 100 times another", self.check("BIAS=<bias>", "BIAS=0.5"))
        loose = (
            "*NODE\n500, 0, 5\n501, 1, 5\n502, {}\n*ELEMENT, TYPE=CPE3, ELSET={}\n500, 500, 501, 502\n"
            "*SOLID SECTION, ELSET=SOIL"
        )
        section = "*SOLID SECTION, ELSET=SOIL"
        self.assertRegex(self.check(section, loose.format("0, 6", "SOIL"), 2), "nothing holds the part with node 500")
        said = self.check(
            section,
            loose.format("0.5, 5.02", "L").replace(section, "*SOLID SECTION, ELSET=L, MATERIAL=FAR\n" + section),
        )
        self.assertIn("if it is meant to be joined", said)
        self.assertIn("an angle under 5", said)


class TextbookFooting(FolderTest):
    def test_the_three_variants_rank_as_the_textbook_says(self):
        limit, heave = {}, {}
        for variant in "weightless", "dilatant", "heavy":
            self.solve(variant, deck=SOURCE / "cases" / "textbook-footing" / f"{variant}.inp")
            limit[variant] = -self.history(variant)["RF2@FOOTING"][-1] / 1.525
            found = tables(self.folder / variant / "results.vtkhdf")
            frames = found["VTKHDF/PointData/U"].reshape(-1, len(found["VTKHDF/Points"]), 3)
            heave[variant] = frames[-1, :, 1].max()
        self.assertLess(abs(frames[1]).max(), 1e-11)
        self.assertTrue(986.7 < limit["weightless"] < 1207.5)  # its figures for Prandtl and for Terzaghi
        self.assertGreater(limit["dilatant"], limit["weightless"])
        self.assertGreater(limit["heavy"], limit["weightless"])
        self.assertGreater(heave["dilatant"], 1.5 * heave["weightless"])


if __name__ == "__main__":
    unittest.main()
