"""What the first release wrote or was given still works. See tests/releases/README.md."""

import json
import os
import re
import shutil
import unittest

import numpy as np
from support import FINE, PROGRAM, SOURCE, FolderTest, tables

FIRST = SOURCE / "tests" / "releases" / "first"
SITES = FIRST / "sites"


def key_paths(value, path=""):
    """Every key of a JSON value, with those above it."""
    if isinstance(value, dict):
        return {found for key, own in value.items() for found in key_paths(own, f"{path}/{key}")} | {path}
    if isinstance(value, list):
        return {found for own in value for found in key_paths(own, path)} | {path}
    return {path}


def heading(path):
    return path.read_text(encoding="utf-8-sig").splitlines()[0].split(",")


class FirstRelease(FolderTest):
    def copy(self, name):
        shutil.copytree(SITES / name, self.folder / name)
        return name

    def assert_has_every_name(self, out, stored):
        for path in stored.iterdir():
            own = self.folder / out / path.name
            if path.suffix == ".csv":
                self.assertEqual(heading(own)[: len(heading(path))], heading(path), path.name)
            elif path.suffix == ".json":
                self.assertLessEqual(*(key_paths(json.loads(file.read_text())) for file in (path, own)))
            elif path.suffix == ".vtkhdf":
                self.assertLessEqual(tables(path).keys(), tables(own).keys())
            else:
                self.assertTrue(own.exists(), path.name)
        self.assertIn("<html", (self.folder / out / "report.html").read_text())

    def assert_same_findings(self, out, stored, tolerance, of_factor=None):
        found, expected = self.summary(out)["site"], json.loads((stored / "summary.json").read_text())["site"]
        for name in "settlement", "differential":
            np.testing.assert_allclose(found[name]["value"], expected[name]["value"], tolerance, err_msg=name)
        # The search for the factor stops within 1 %.
        factors = (own["safety_factor"]["value"] for own in (found, expected))
        np.testing.assert_allclose(*factors, of_factor or 10 * tolerance)

    def test_its_site_files_run_and_give_every_output(self):
        for name in "section", "airport":
            self.solve(name, deck=SITES / f"{name}.toml")
            self.assert_has_every_name(name, SITES / f"finished-{name}")
            # Hourglass modes put the stored findings of so coarse a mesh up to a tenth further from the truth.
            self.assert_same_findings(name, SITES / f"finished-{name}", 0.1, 0.1)
        for name in "unified-hardening", "valley":
            self.solve(name, "--deck-only", deck=SITES / f"{name}.toml")
            self.call([PROGRAM, "check", f"{name}/embankment.inp"], 0)
        self.call([PROGRAM, "layered", SITES / "layered.toml", "--out", "layered"], 0)
        self.assert_has_every_name("layered", SITES / "finished-layered")

    def test_its_generated_decks_run(self):
        self.solve("section", FINE, deck=self.with_stiffness_control(SITES / "finished-section" / "embankment.inp"))
        shutil.copytree(SITES / "finished-section", self.folder / "stored")
        found, expected = self.history("section"), self.history("stored")
        for name in [name for name in expected if name.startswith("U2@POINT")]:
            np.testing.assert_allclose(found[name][-1], expected[name][-1], 2e-3, err_msg=name)
        self.solve("valley", deck=SITES / "deck-valley" / "embankment.inp")
        self.call([PROGRAM, "check", SITES / "deck-unified-hardening" / "embankment.inp"], 0)

    def test_its_interrupted_runs_go_on_to_the_same_findings(self):
        for name in "section", "airport":
            out = self.copy(f"interrupted-{name}")
            rows = (self.folder / out / "history.csv").read_text().splitlines()
            self.assertIn(
                "resumed within step", self.solve(out, f"--resume {FINE}", deck=SITES / f"{name}.toml").stdout
            )
            self.assertEqual((self.folder / out / "history.csv").read_text().splitlines()[: len(rows)], rows)
            self.assert_has_every_name(out, SITES / f"finished-{name}")
            self.assert_same_findings(out, SITES / f"finished-{name}", 2e-3)

    def test_its_finished_runs_are_reported_again_and_take_more_steps(self):
        for name in "section", "airport":
            stored, out = SITES / f"finished-{name}", self.copy(f"finished-{name}")
            self.call([PROGRAM, "report", out], 0)
            self.assert_has_every_name(out, stored)
            self.assertIn("every step has ended", self.solve(out, "--resume", deck=SITES / f"{name}.toml").stdout)
            self.assert_same_findings(out, stored, 1e-12)
            self.assert_same_tables(f"{out}/results.vtkhdf", stored / "results.vtkhdf")

            self.write(f"*INCLUDE, INPUT={stored / 'embankment.inp'}\n*INCLUDE, INPUT={self.folder / 'more.inp'}\n")
            self.write("*STEP\n*VISCO\n, 1000\n*END STEP\n", "more.inp")
            shutil.copy(stored / "mesh.inp", self.folder)
            days = self.history(out)["total_time"][-1]
            self.solve(out, "--resume")
            self.assertAlmostEqual(self.history(out)["total_time"][-1], days + 1000)

    def test_a_run_of_a_deck_that_it_misread_goes_on_with_warnings(self):
        shutil.copytree(FIRST / "misread", self.folder / "out")
        names, more = heading(FIRST / "misread" / "history.csv"), "*STEP\n*VISCO\n1, 10\n*END STEP\n"
        self.write((FIRST / "misread.inp").read_text() + more)
        said = self.solve("out", "--resume").stderr
        for fault in "ignored a hardening table", "took the hoop stress", "let a load replace":
            self.assertIn(f"an earlier highfill wrote the checkpoint, and it {fault}", said)
        self.write((FIRST / "misread.inp").read_text() + 2 * more)
        self.solve("out", "--resume")
        self.assertEqual(heading(self.folder / "out" / "history.csv"), [*names, "CESW@UPPER", "CESW@2"])
        self.assertAlmostEqual(self.history("out")["RF2@BASE"][-1], 2 * 15 * 2 * np.pi, 4)
        self.write((FIRST / "misread.inp").read_text().replace("GRAV, 5", "GRAV, 6") + 2 * more)
        self.assertIn("step 2 (Step-2) differs", self.solve("out", "--resume", 2).stderr)

    def test_its_flags_are_taken(self):
        for command, *flags in map(str.split, (FIRST / "flags.txt").read_text().splitlines()):
            offered = re.findall(r"(?m)^  (--[a-z-]+)", self.call([PROGRAM, command, "--help"], 0).stdout)
            self.assertLessEqual(set(flags), set(offered), command)

    @unittest.skipUnless(os.environ.get("HIGHFILL_FIRST_PROGRAMS"), "the library is not built")
    def test_its_program_works_with_its_own_header_and_with_the_present_one(self):
        for program in os.environ["HIGHFILL_FIRST_PROGRAMS"].split(","):
            self.assertEqual(
                self.call([program, SOURCE, "out"], 0).stdout.splitlines(),
                [
                    "job 16 3 LIFT-3 0 1",
                    "step LIFT-3 1 0 1",
                    "history step 3 -0.0625",
                    "frames 3 3 11 2 10 -0.0125 6 -300.0",
                    "stored completed, every step was completed, 0 1.5955",
                    "point -0.000050 0 0",
                    "error 2",
                ],
            )


if __name__ == "__main__":
    unittest.main()
