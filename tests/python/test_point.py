"""highfill point, from its command line."""

import csv
import io
import math
import re
import shlex
import unittest
import xml.etree.ElementTree as ET

import numpy as np
from support import PROGRAM, SOURCE, FolderTest, errors

ELASTIC = "*ELASTIC\n30000, 0.25\n"
MOHR = ELASTIC + "*MOHR COULOMB\n{}, 0\n*MOHR COULOMB HARDENING\n10, 0\n"
LAB = "axial strain (%),q (kPa),sample\n0,0,a\n0.5,150.5,a\n1.25,,b\n4,234.75,c\n"


class Point(FolderTest):
    def point(self, arguments, code=0):
        return self.call([PROGRAM, "point", *shlex.split(arguments)], code)

    def columns(self, material, arguments):
        self.write(material, "soil.inp")
        names, *rows = csv.reader(io.StringIO(self.point("soil.inp " + arguments).stdout))
        return dict(zip(names, np.array(rows, dtype=float).T, strict=True))

    def test_a_reference_file_is_reproduced_from_its_own_header(self):
        lines = (SOURCE / "tests" / "reference" / "13_cap_creep.csv").read_text().splitlines()
        names, *rows = csv.reader(line for line in lines if not line.startswith("#"))
        legs = " ".join(f"--leg '{line.split(':')[1]}'" for line in lines if line.startswith("# leg"))
        found = self.columns(
            "\n".join(line[4:] for line in lines if line.startswith("#   ")),
            f"--stress -130,-230,-130,0,0,0 {legs} --times {','.join(row[0] for row in rows)}",
        )
        self.assertEqual(list(found), names)
        np.testing.assert_allclose(found["e22"], [float(row[2]) for row in rows], rtol=0.005)

    def test_the_presets_are_the_tests_that_they_name(self):
        for arguments, column, expected in (
            ("drained --strain 0.01", "q", 300),
            ("undrained --strain 0.01", "q", 360),
            ("undrained --strain 0.01", "p", 100),
            ("drained --strain 0.02,-0.03", "s22", 200),
            ("oedometer --load 360", "e22", -0.01),
            ("isotropic --load 600", "e11", -0.01),
            ("isotropic --strain 0.01", "p", 700),
            ("simple-shear --strain 0.01", "s12", 120),
            ("drained --strain 0.01 --rate 0.002", "time", 5),
        ):
            with self.subTest(arguments):
                self.assertAlmostEqual(self.columns(ELASTIC, f"--stress -100 --test {arguments}")[column][-1], expected)
        found = self.columns(ELASTIC + "*CREEP, LAW=TIME\n1e-6, 1, 0\n", "--test creep --load 30,30 --duration 100")
        self.assertAlmostEqual(found["CEEQ"][-1], 1e-6 * 100 * (30 + 60))

    def test_a_load_beyond_the_strength_ends_with_the_rows_so_far(self):
        self.write(MOHR.format(30), "soil.inp")
        done = self.point("soil.inp --stress -100 --test drained --load 400", 3)
        self.assertAlmostEqual(float(re.search(r"q = ([\d.]+)", errors(done)[0])[1]), 200 + 20 * 3**0.5, 2)
        self.assertEqual(len(done.stdout.splitlines()), 31)

    def test_matched_cones_are_as_strong_as_mohr_coulomb(self):
        for match, phi, leg in (
            ("plane-strain", 30, "ds11=0, de22=-1, de33=0"),
            ("plane-strain-associated", 30, "ds11=0, de22=-1, de33=0"),
            ("triaxial", 30, "ds11=0, de22=-1, ds33=0"),
            ("triaxial", 20, "ds11=0, de22=1, ds33=0"),
        ):
            with self.subTest(match=match, phi=phi):
                done = self.point(f"--mohr-coulomb 10,{phi} --match {match}")
                self.assertEqual("above 22 degrees" in done.stderr, (match, phi) == ("triaxial", 30))
                root = math.tan(math.radians(45 + phi / 2))
                expected = -100 / root**2 + 20 / root if "de22=1" in leg else -100 * root**2 - 20 * root
                found = self.columns(ELASTIC + done.stdout, f"--stress -100 --leg '{leg}'")
                self.assertAlmostEqual(found["s22"][-1], expected, 2)

    def plot(self, data, code=0):
        self.write(MOHR.format(30), "soil.inp")
        (self.folder / "lab <1>.csv").write_bytes(data)
        return self.point("soil.inp --stress -100 --test drained --strain 0.05 --plot a.svg --data 'lab <1>.csv'", code)

    def test_data_on_the_curve_are_drawn_on_it_however_they_were_saved(self):
        self.plot(LAB.encode())
        svg = (self.folder / "a.svg").read_text()
        line, points = (path.get("d") for path in ET.fromstring(svg)[1] if path.get("stroke-width"))
        self.assertEqual(points.count("M"), 3)
        self.assertAlmostEqual(float(points.split()[-12].split("a")[0]), float(line.split()[-1]), delta=0.2)
        semicolons = LAB.replace(",", ";").replace(".", ",")
        for data in (
            ("Test 7, 3 March\r\n\r\n" + semicolons).encode("utf-16"),
            LAB.replace("axial strain (%),q (kPa)", "轴向应变（%）,偏应力/kPa").encode("gbk"),
            b"q\te22\nkPa\t-\n0\t0\n150.5\t-0.005\n234.75\t-0.04",
        ):
            self.plot(data)
            self.assertEqual((self.folder / "a.svg").read_text(), svg)

    def test_doubtful_data_are_refused_by_line(self):
        for data, message in (
            (LAB.replace(" (%)", ""), "if it is in per cent"),
            (LAB.replace("150.5", "15O"), r'csv:3: "15O" under q \(kPa\) is not a number'),
            (LAB.replace("150.5", '"1,505"'), "csv:3: .* decimal comma or a mark between thousands"),
            (LAB.replace("0.5,", "#DIV/0!,"), "csv:3: .* is not a number"),
            (LAB.replace(".", ","), "csv:3: has 5 cells under 3 names"),
            ("0,0\n1,100\n", "has no header"),
        ):
            self.assertRegex(errors(self.plot(data.encode(), 2))[0], message)

    def test_bad_usage_names_its_cause(self):
        self.write("*MATERIAL, NAME=A\n" + ELASTIC + "*MATERIAL, NAME=B\n*POROUS ELASTIC\n0.02, 0.3\n", "two.inp")
        for arguments, message in (
            ("--test drained --strain 0.1", "has the materials A, B; choose one"),
            ("--material b --stress -100 --test drained --strain 0.1", "give --void-ratio"),
            ("--material a --leg 'de22=0.1'", "nothing controls 11"),
            ("--material a --leg 'ds11=0, de11=0'", "a second time"),
            ("--material a --leg 'de12=0.1'", "is not known"),
            ("--material a --stress 1,2 --test drained --strain 0.1", "--stress: give"),
            ("--material a --test drained --strain 0.1 --times 0,2", "from 0 to 1"),
            ("--material a", "give the loading"),
        ):
            self.assertIn(message, errors(self.point("two.inp " + arguments, 2))[0])

    def test_the_unified_hardening_case_draws_its_plots(self):
        self.call(["env", f"HIGHFILL={PROGRAM}", SOURCE / "cases" / "unified-hardening" / "run", "out"], 0)
        for name, curves in ("thirty-years", 1), ("sand-drained", 3), ("clay-undrained", 3), ("sand-undrained", 8):
            chart = ET.parse(self.folder / "out" / f"{name}.svg").getroot()[1]
            self.assertEqual(sum(1 for path in chart if path.get("stroke-width")), 2 * curves)


if __name__ == "__main__":
    unittest.main()
