"""highfill layered as a user meets it, and against the full solver."""

import re
import unittest

import numpy as np
from support import PROGRAM, SOURCE, FolderTest, errors, tables

FOOTING = (SOURCE / "cases" / "layered" / "footing.toml").read_text()
SOIL = "[[layer]]\nthickness = {}\nE = {}\nnu = 0.25\ncohesion = 1e7\nfriction_angle = 20\n"
GROUND = SOIL.format(4.3, 1e5) + SOIL.format(7.7, 3e5)
LINING = "radius = 2\nlining = { thickness = 0.2, E = 25e6, nu = 0.2 }\n"
CIRCLE = '[tunnel]\nshape = "circle"\ndepth = 5.5\n' + LINING
ARCH = '[tunnel]\nshape = "arch"\ndepth = 5\nwall_height = 2\n' + LINING


class Layered(FolderTest):
    def estimate(self, case, flags="", code=0):
        (self.folder / "case.toml").write_bytes(case if isinstance(case, bytes) else case.encode())
        return self.call([PROGRAM, "layered", "case.toml", "--force", *flags.split()], code)

    def table(self, name):
        return np.genfromtxt(self.folder / "case.out" / name, delimiter=",", names=True)

    def both_ways(self, case, vertical="U2"):
        """The summary, and how far the elements settle at the point, the crown and the invert."""
        said = self.estimate(case, "--deck").stdout
        deck = re.search(r"highfill run (\S+)", said)[1]
        self.write((self.folder / deck).read_text().replace("NUMBER INTERVAL=4", "NUMBER INTERVAL=1"))
        self.solve("check", "--force")
        names = {name.split("@")[1]: -column[-1] for name, column in self.history("check").items() if vertical in name}
        return self.summary("case.out"), names

    def assert_near(self, found, expected, share):
        self.assertAlmostEqual(found, expected, delta=share * abs(expected))

    def forces_in_elements(self, depth):
        """Thrust and moment in the row of the lining's elements just below this depth, on the side of larger x."""
        results = tables(self.folder / "check" / "results.vtkhdf")
        corners = results["VTKHDF/Points"][results["VTKHDF/Connectivity"].reshape(-1, 4)]
        x, level = corners[..., 0].mean(1), corners[..., 1].max(1)
        row = (abs(level + depth) < 1e-6) & (abs(x - 2.1) < 0.1)
        self.assertEqual(row.sum(), 8)
        stress = results["VTKHDF/CellData/S"][-len(x) :][row, 1]
        arm = x[row].mean() - x[row]
        return -stress.mean() * 0.2, (stress * arm).mean() * 0.2, -corners[row, :, 1].mean()

    def test_a_lined_tunnel_is_within_3_per_cent_of_elastic_finite_elements(self):
        for case in (
            GROUND + CIRCLE + "pressure = 300\n",
            GROUND + ARCH + "[[load]]\nx = [-1, 5]\npressure = 200\n",
            GROUND + CIRCLE + "[[load]]\nx = [-3, 3]\npressure = 200\n",
        ):
            with self.subTest(case):
                summary, elements = self.both_ways(case)
                self.assert_near(summary["settlement"][0], elements["POINT"], 0.03)
                self.assert_near(summary["lining"]["closure"], elements["CROWN"] - elements["INVERT"], 0.03)
        thrust, moment, depth = self.forces_in_elements(5.5)
        lining = self.table("lining.csv")
        side = lining[lining["x"] > 0]
        self.assert_near(np.interp(depth, side["depth"], side["thrust"]), thrust, 0.03)
        self.assert_near(np.interp(depth, side["depth"], side["moment"]), moment, 0.05)

    def test_a_rectangle_over_a_tunnel_is_too(self):
        load = "[[load]]\nx = [-3, 3]\ny = [-3, 3]\npressure = 200\n[series]\nbox_x = 20\nbox_y = 16\n"
        summary, elements = self.both_ways(GROUND + CIRCLE + load, "U3")
        self.assert_near(summary["settlement"][0], elements["POINT"], 0.03)
        self.assert_near(summary["lining"]["closure"], elements["CROWN"] - elements["INVERT"], 0.03)

    def test_the_footing_yields_as_the_full_solver_does_at_a_working_load(self):
        summary, elements = self.both_ways(FOOTING)
        self.assertEqual((summary["warnings"], summary["trusted_load_share"]), ([], 1))
        self.assertEqual(summary["settlement"], sorted(set(summary["settlement"])))
        self.assertGreater(elements["POINT"], 1.1 * summary["settlement"][0])
        self.assert_near(summary["settlement"][-1], elements["POINT"], 0.1)
        curve, section = self.table("load-settlement.csv"), self.table("section.csv")
        self.assertEqual([curve[f"settlement_{i + 1}"][-1] for i in range(4)], summary["settlement"])
        self.assertTrue(0 < section["plastic"].mean() < 0.5)
        row = section[section["depth"] == np.unique(section["depth"])[10]]
        self.assert_near(row["szz"].sum() * np.diff(row["x"]).mean(), -400 * 3.05, 0.03)

    def test_a_load_beyond_the_method_gets_the_load_that_is_not(self):
        for pressure in 500, 900, 5000:
            done = self.estimate(FOOTING.replace("400.0", str(pressure)))
            trusted = self.summary("case.out")["trusted_pressure"]
            self.assertRegex(done.stderr, f"warning: .*collapses.*up to .* {trusted:.4g} on the first load")
            self.assertIn("beyond the method", (self.folder / "case.out" / "report.html").read_text())
            # Between first yield and Prandtl's load, both for Tresca's criterion at the uniaxial strength.
            self.assertTrue(0.8 * np.pi * 98.5 < trusted < (2 + np.pi) * 98.5, trusted)
        self.assertIn("stop shrinking", done.stderr)
        self.assertEqual(self.estimate(FOOTING.replace("400.0", str(trusted))).stderr, "")

    def test_ground_that_yields_where_it_is_stretched_gets_a_warning(self):
        case = (SOURCE / "cases" / "layered" / "pressure-tunnel.toml").read_text() + "[series]\nbox_x = 40\n"
        self.assertIn("for want of confinement", self.estimate(case).stderr)
        # The trusted pressure is the ground's own: it does not depend on the load, and the warning starts there.
        trusted = self.summary("case.out")["trusted_pressure"]
        self.estimate(case.replace("1000.0", "2000.0"))
        self.assertAlmostEqual(self.summary("case.out")["trusted_pressure"], trusted, delta=20)
        self.assertEqual(self.estimate(case.replace("1000.0", str(trusted))).stderr, "")
        self.assertIn("for want of confinement", self.estimate(case.replace("1000.0", str(1.05 * trusted))).stderr)

    def test_the_series_can_be_set_and_says_when_it_is_too_short(self):
        done = self.estimate(FOOTING + "[series]\nbox_x = 40\nharmonics_x = 20\nsublayer = 1\n")
        series = self.summary("case.out")["series"]
        self.assertEqual((series["box_x"], series["harmonics_x"], series["layers"]), (40, 20, 4))
        self.assertIn("raise series.harmonics_x to 53", done.stderr)

    def test_threads_change_no_bit_and_titles_stay_text(self):
        case = FOOTING.replace("A strip load on a layer", "条形 <b>").replace("\n", "\r\n").encode("gbk")
        pages = []
        for threads in 1, 3:
            self.estimate(case, f"--threads {threads}")
            pages.append({name: data for name, data in self.contents("case.out").items() if name != "summary.json"})
        self.assertTrue(pages[0] == pages[1])
        self.assertIn("条形 &lt;b&gt;", pages[0]["report.html"].decode())
        self.assertIn("--force", self.call([PROGRAM, "layered", "case.toml"], 2).stderr)

    def test_bad_input_names_the_key(self):
        tunnel = GROUND + CIRCLE + "pressure = 1\n"
        for case, key in (
            (FOOTING.replace("nu = 0.3", "nu = 0.5"), "layer.nu"),
            (FOOTING.replace("cohesion = 69.0", "cohesion = 0"), "layer.cohesion"),
            (FOOTING.replace("E = 207e3", 'E = "207e3"'), "layer.E"),
            (FOOTING.replace("friction_angle", "friction"), "did you mean friction_angle|layer.friction_angle"),
            (FOOTING.replace("orders = 4", "orders = 2.5"), "orders"),
            (FOOTING.replace("-1.525, 1.525", "1.525, -1.525"), "load.x"),
            (FOOTING.replace("400.0", "nan"), "load.pressure"),
            (FOOTING + "[series]\nbox_x = 2\n", "series.box_x"),
            (GROUND, "load"),
            ("orders = 2\n", "layer"),
            (tunnel.replace("depth = 5.5", "depth = 2"), "tunnel.depth"),
            (tunnel.replace("depth = 5.5", "depth = 11"), "tunnel.depth"),
            (tunnel.replace("circle", "arch"), "tunnel.wall_height"),
            (tunnel.replace("circle", "oval"), "tunnel.shape"),
            (tunnel.replace("thickness = 0.2", "thickness = 2"), "tunnel.lining"),
        ):
            with self.subTest(key):
                self.assertRegex(errors(self.estimate(case, code=2))[0], f"case.toml.*({key})")
                self.assertFalse((self.folder / "case.out").exists())


if __name__ == "__main__":
    unittest.main()
