"""Sites on terrain, from their files to the verdict and the report."""

import csv
import io
import json
import re
import unittest
from html.parser import HTMLParser

import numpy as np
from support import PROGRAM, SOURCE, FolderTest

EAST, NORTH = 38500000, 3200000
FILL = """*DENSITY
2
*ELASTIC
60000, 0.3
*CAP PLASTICITY
30, 45, 0.9, 0, 0, 1
*CAP HARDENING
40, 0
1000, 0.04
*CAP CREEP, MECHANISM=CONSOLIDATION, LAW=STRAIN
4e-6, 1, -0.7
"""
WORKS = [
    ("fill", 40, "to = 108"),
    ("pause", 50, ""),
    ("fill", 30, ""),
    ("surcharge", 5, 'load = 40\nover = "platform"'),
    ("pause", 60, ""),
    ("unload", 5, ""),
    ("pave", 20, ""),
]
SCHEDULE = "".join(f'[[schedule]]\ndo = "{work}"\ndays = {days}\n{more}\n' for work, days, more in WORKS)


def places(*points):
    return json.dumps([[EAST + x, NORTH + y] for x, y in points])


def site(half=30, length=100, mesh="size = 2", more="", terrain='file = "terrain.asc"'):
    """12 m of fill on ground at 100 m, with the runway over the whole platform."""
    return (
        f"""[terrain]
{terrain}
[[ground]]
thickness = 10
material = "rock"
[runway]
start = {places((0, 0))[1:-1]}
end = {places((length, 0))[1:-1]}
width = {2 * half}
pavement_load = 25
[platform]
outline = {places((0, -half), (length, -half), (length, half), (0, half))}
level = 112
fill = {{ slope = 2 }}
[fill]
material = "fill"
lift = 4
{SCHEDULE}
[service]
years = 30
[mesh]
{mesh}
{more}
[materials]
rock = "*DENSITY\\n2.2\\n*ELASTIC\\n90000, 0.25"
fill = """
        + f'"""\n{FILL}"""\n'
    )


def heights(slope=0.0):
    return [
        (EAST + x, NORTH + y, 100 + slope * (x - 50) + slope * y / 2)
        for y in range(400, -401, -50)
        for x in range(-400, 401, 50)
    ]


def grid(slope=0.0):
    head = f"ncols 17\nnrows 17\nxllcorner {EAST - 425}\nyllcorner {NORTH - 425}\ncellsize 50\nNODATA_value -9999\n"
    return head + "".join(f"{z}" + ("\n" if x == EAST + 400 else " ") for x, _, z in heights(slope))


class Text(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text, self.links = set(), "", []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("href", "src")]

    def handle_data(self, data):
        self.text += data


class Site(FolderTest):
    def setUp(self):
        super().setUp()
        self.write(grid(), "terrain.asc")

    def build(self, text, flags="", code=0, **options):
        self.write(text, "site.toml")
        return self.solve("out", f"--force {flags}", code, deck="site.toml", **options)

    def guide(self):
        return json.loads((self.folder / "out" / "site.json").read_text())

    def in_browser(self, page):
        flags = "--headless --no-sandbox --disable-gpu --disable-background-networking --dump-dom".split()
        offline = "--host-resolver-rules=MAP * ~NOTFOUND"
        return Text(
            self.call(["chromium", *flags, offline, f"--user-data-dir={self.folder}/b", page.as_uri()], 0).stdout
        )

    def test_a_wide_flat_site_settles_as_a_column_of_material_points(self):
        more = f'[analysis]\nsafety_factor = false\n[[point]]\nname = "middle"\nat = {places((50, 0))[1:-1]}'
        self.build(site(300, mesh=f"size = 2\nsection = {places((50, -390), (50, 390))}", more=more))
        self.write(FILL, "fill.inp")
        weight, built, served = 2 * 9.81, 0, 0
        for layer in range(6):
            lifts = [(20, 4 * weight), (20, 4 * weight), (50, 0), (30, 4 * weight)][(0, 1, 3)[layer // 2] :]
            lifts[0] = lifts[0][0], (3 - 2 * (layer % 2)) * weight
            legs = [*lifts, (5, 40), (60, 0), (5, -40), (20, 25), (30 * 365.25, 0)]
            ends = np.cumsum([days for days, _ in legs])
            command = [PROGRAM, "point", "fill.inp", "--stress", "0", "--times", f"{ends[-2]},{ends[-1]}"]
            for days, load in legs:
                command += ["--leg", f"duration={days}, ds22={-load}, de11=0, de33=0"]
            lines = [line for line in self.call(command, 0).stdout.splitlines() if not line.startswith("#")]
            opening, end = (-2 * float(row["e22"]) for row in list(csv.DictReader(lines))[-2:])
            built, served = built + opening, served + end - opening
        point = self.summary("out")["site"]["points"][0]
        self.assertGreater(served, 0.005)
        self.assertAlmostEqual(point["construction"]["fill"] / built, 1, delta=0.01)
        self.assertAlmostEqual(point["service"]["fill"] / served, 1, delta=0.01)
        self.assertAlmostEqual(point["construction"]["ground"] / ((12 * weight + 25) * 10 / 108000), 1, delta=0.01)
        self.assertAlmostEqual(point["service"]["ground"], 0, delta=0.01 * served)

    def test_volumes_are_those_of_a_frustum_and_a_count_of_elements_is_met(self):
        self.build(site(mesh="elements = 30000"), "--deck-only")
        volume = 100 * 60 * 12 + 160 * 2 * 12**2 + np.pi * 4 * 12**3 / 3
        self.assertAlmostEqual(self.guide()["fill_volume"] / volume, 1, delta=1e-3)
        self.assertAlmostEqual(self.guide()["meshed_fill"] / volume, 1, delta=0.01)
        self.assertAlmostEqual(self.guide()["elements"], 30000, delta=6000)
        self.assertEqual(self.call([PROGRAM, "check", "out/embankment.inp"], 0).stderr, "")

    def test_terrain_is_the_same_however_it_is_saved(self):
        def table(head, row, mark="."):
            return head + "".join(
                row.format(i=i, x=f"{x:.2f}", y=f"{y:.2f}", z=f"{z:.2f}").replace(".", mark)
                for i, (x, y, z) in enumerate(heights(0.02))
            )

        hole = grid(0.02).replace(" 99.0 ", " -9999 ", 1)
        files = [
            (grid(0.02).encode(), ""),
            (hole.upper().replace(".", ",").replace("\n", "\r\n").encode("utf-16"), ""),
            (table("x,y,z\n", "{x},{y},{z}\n").encode("utf-8-sig") + b"1,2,-9999\n", ""),
            (table("Survey of 3 May\n\nNorthing (m);Easting (m);Level (m)\n", "{y};{x};{z}\r\n", ",").encode(), ""),
            (table("地形测量成果\n点号\t北坐标X\t东坐标Y\t高程\n", "P{i}\t{y}\t{x}\t{z}\n").encode("gbk"), ""),
            (table("", "  {x}   {y} {z}\n").encode(), ""),
            (table("", "{i},,{x},{y},{z}\n").encode(), "columns = [3, 4, 5]"),
        ]
        volumes = []
        for content, more in files:
            (self.folder / "Survey.TXT").write_bytes(content)
            self.build(site(mesh="size = 4", terrain=f"file = '.\\survey.txt'\n{more}"), "--deck-only")
            volumes.append(self.guide()["meshed_fill"])
        np.testing.assert_allclose(volumes, volumes[0], rtol=1e-6)

    def test_a_bad_site_is_refused_by_name(self):
        self.write("lon,lat,z\n103.1,30.1,500\n103.2,30.1,510\n103.1,30.2,520\n", "degrees.csv")
        self.write("1,2,3,4\n2,5,1,4\n", "four.csv")
        self.write(grid()[:-40], "short.asc")
        self.write("y,x,z\n" + "".join(f"{x},{y},{z}\n" for x, y, z in heights()), "swapped.csv")
        for old, new, message in [
            ("lift = 4", "lift = 4\nlifts = 3", "site.toml:18: fill.lifts: there is no such key; did you mean lift?"),
            ("terrain.asc", "degrees.csv", "seems to be in degrees"),
            ("terrain.asc", "four.csv", "give their numbers"),
            ("terrain.asc", "short.asc", "was it cut short?"),
            ("terrain.asc", "swapped.csv", "x and y seem to be swapped"),
            ("terrain.asc", "none.asc", 'terrain.file: cannot find "none.asc"'),
            (
                f"{EAST + 100}, {NORTH + 30}",
                f"{EAST + 900}, {NORTH + 30}",
                "platform.outline: the platform is off the terrain",
            ),
            ("level = 112", "level = 400", "its slopes run off the terrain"),
            ("level = 112", "level = 80", "the cut is 20.0 m deep, and the strata end at 10 m"),
            ("width = 60", "width = 70", "the runway's edge"),
            ('"unload"', '"pause"', '"unload" it first'),
            ('"pave"', '"paving"', 'give one of "cut"'),
            ("size = 2", "size = 0.0001", "use a larger size"),
            ("[materials]", "[limits]\nsettlement = 250\n[materials]", "in m, not in mm"),
            ("[materials]", '[[point]]\nname = "far"\nat = [0, 0]\n[materials]', "outside the model"),
        ]:
            with self.subTest(message):
                self.assertIn(old, site())
                self.assertIn(message, self.build(site().replace(old, new), "--deck-only", 2).stderr)
                self.assertFalse((self.folder / "out").exists())

    def test_the_report_gives_the_verdict_and_keeps_names_as_text(self):
        names = ["<script>alert(1)</script>", '=1+1, "跑道"']
        points = "".join(
            f"[[point]]\nname = '{name}'\nat = {places((x, 0))[1:-1]}\n"
            for name, x in zip(names, (20, 80), strict=True)
        )
        self.write(grid(0.25), "terrain.asc")
        text = site(
            mesh="size = 6",
            more=f"[limits]\nsettlement = 0.001\ndifferential = 5\nsafety_factor = 1.1\n"
            f"[analysis]\nfactor_tolerance = 0.1\n{points}",
        )
        text = 'title = "</title><img src=x>"\n' + text.replace("slope = 2", "slope = 1.5").replace(
            "level = 112", "level = 109"
        ).replace("to = 108", "to = 100").replace("thickness = 10", "thickness = 25")
        self.assertRegex(self.build(text).stdout, r"Settlement of the runway .* at most 1.0 mm +FAILS")
        out, found = self.folder / "out", self.summary("out")
        self.assertEqual(found["site"]["verdict"], "fails")
        self.assertEqual(
            [found["site"][key]["holds"] for key in ("settlement", "differential", "safety_factor")],
            [False, True, True],
        )
        self.assertEqual(found["site"]["safety_factor"]["value"], found["steps"][-1]["safety_factor"])
        self.assertGreater(found["site"]["volumes"]["meshed_cut"], 0)
        rows = list(csv.DictReader(io.StringIO((out / "settlement-points.csv").read_text("utf-8-sig"))))
        self.assertEqual([row["point"] for row in rows], ["'" + name for name in names])

        # The base carries the ground that is left, the fill and the pavement.
        weights = self.history("out")["RF3@BASE"]
        volumes = found["site"]["volumes"]
        added = 9.81 * (2 * volumes["meshed_fill"] - 2.2 * volumes["meshed_cut"]) + 25 * 100 * 60
        self.assertAlmostEqual((weights[-1] - weights[1]) / added, 1, delta=1e-3)

        page = self.in_browser(out / "report.html")
        self.assertFalse(page.tags & {"script", "img", "link", "iframe"})
        self.assertTrue(
            len(page.links) > 8 and all(link.startswith("data:image/png;base64,iVBOR") for link in page.links)
        )
        for shown in *names, "</title><img src=x>", "slip surface", f"{found['site']['safety_factor']['value']:.2f}":
            self.assertIn(shown, page.text)
        self.assertLess(page.text.index("fails 1 of the 3"), page.text.index("Settlement in service"))

        before = self.contents("out")
        (out / "report.html").unlink()
        self.call([PROGRAM, "report", "out"], 0)
        self.assertTrue(self.contents("out") == before)
        for name in "site.json", "summary.json", "results.vtkhdf":
            (out / name).write_bytes(before[name][:200])
            self.assertIn(name, self.call([PROGRAM, "report", "out"], 2).stderr)
            (out / name).write_bytes(before[name])

    def test_any_deck_gets_a_report_even_if_it_collapses(self):
        deck = (SOURCE / "cases" / "column-in-lifts" / "column.inp").read_text()
        self.write(deck)
        self.solve("column")
        page = self.in_browser(self.folder / "column" / "report.html").text
        self.assertRegex(page, "(?s)Vertical displacement, on the section.*History.*U3@PLATE.*Convergence")
        self.write(re.sub(r"(?i)\*BOUNDARY\n[^*]*", "", deck))
        self.solve("loose", code=3)
        self.assertIn("The analysis did not finish", (self.folder / "loose" / "report.html").read_text())


if __name__ == "__main__":
    unittest.main()
