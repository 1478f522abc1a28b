"""Runs the program as a user would, and reads what it leaves."""

import csv
import json
import os
import re
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

import h5py
import numpy as np

PROGRAM = os.environ["HIGHFILL_PROGRAM"]
SOURCE = Path(__file__).resolve().parents[2]
SITE = SOURCE / "cases" / "valley" / "site.toml"
SANITIZED = os.environ.get("HIGHFILL_SANITIZED") == "1"
FINE = "--accuracy 0.0025"  # about that of the stored runs
PATIENCE = 1200 if SANITIZED else 120  # seconds, after which a run counts as hung


def tables(path):
    """Every dataset of an HDF5 file, and NSteps where it has one."""
    found = {}
    with h5py.File(path, "r", locking=False) as file:
        file.visititems(lambda name, item: found.update({name: item[()]}) if isinstance(item, h5py.Dataset) else None)
        if "VTKHDF/Steps" in file:
            found["NSteps"] = np.array(file["VTKHDF/Steps"].attrs.get("NSteps", 0))
    return found


def errors(done):
    return [line for line in done.stderr.splitlines() if line.startswith("error:")]


class FolderTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, deck, name="deck.inp"):
        (self.folder / name).write_text(deck)

    @staticmethod
    def command(out, flags="", ranks=1, deck="deck.inp"):
        launcher = [os.environ["HIGHFILL_MPIEXEC"], "-n", str(ranks)] if ranks > 1 else []
        verb = "embankment" if str(deck).endswith(".toml") else "run"
        threads = [] if "--threads" in flags else ["--threads", "1"]
        return [*launcher, PROGRAM, verb, str(deck), "--out", out, *threads, *flags.split()]

    def call(self, command, code, **options):
        done = subprocess.run(
            command, cwd=self.folder, capture_output=True, text=True, check=False, timeout=PATIENCE, **options
        )
        if code is not None:
            self.assertEqual(done.returncode, code, done.stderr)
        return done

    def solve(self, out, flags="", code=0, **options):
        return self.call(self.command(out, flags, **options), code)

    def with_stiffness_control(self, deck):
        """A copy of the deck whose elements are those of a run that began before there was assumed strain."""
        text = re.sub("INPUT=(?!/)", f"INPUT={deck.parent}/", deck.read_text())
        controls = "*SECTION CONTROLS, NAME=OWN, HOURGLASS=STIFFNESS\n*SOLID SECTION"
        self.write(
            text.replace("*SOLID SECTION", "*SOLID SECTION, CONTROLS=OWN").replace("*SOLID SECTION", controls, 1)
        )
        return self.folder / "deck.inp"

    def start(self, command):
        process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        self.addCleanup(process.communicate)
        self.addCleanup(process.terminate)
        return process

    def wait_for(self, process, out, text, count=1):
        """Until the run's log has the text so many times."""
        log, deadline = self.folder / out / "run.log", time.monotonic() + PATIENCE
        while not log.exists() or log.read_text().count(text) < count:
            self.assertIsNone(process.poll(), f"it ended before it said {text}")
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.001)

    def interrupt(self, out, after, flags="", number=signal.SIGUSR1, count=1, **options):
        process = self.start(self.command(out, flags, **options))
        self.wait_for(process, out, after, count)
        process.send_signal(number)
        _, said = process.communicate(timeout=PATIENCE)
        self.assertEqual(process.returncode, 75, said)
        self.assertEqual(self.summary(out)["status"], "interrupted")
        return said

    def summary(self, out):
        return json.loads((self.folder / out / "summary.json").read_text())

    def history(self, out):
        with (self.folder / out / "history.csv").open() as file:
            names, *rows = csv.reader(file)
        return dict(zip(names, np.array([[float(field or "nan") for field in row] for row in rows]).T, strict=True))

    def contents(self, out):
        return {path.name: path.read_bytes() for path in (self.folder / out).iterdir()}

    def assert_same_tables(self, path, expected_path):
        found, expected = tables(self.folder / path), tables(self.folder / expected_path)
        self.assertEqual(found.keys(), expected.keys())
        for name in expected.keys() - {"run/steps/seconds"}:
            self.assertEqual(found[name].shape, expected[name].shape, name)
            self.assertTrue(found[name].tobytes() == expected[name].tobytes(), name)

    def assert_same_run(self, out, expected):
        """To the bit: every row, every frame, the final state and the counts of the work done."""
        found, wanted = self.contents(out), self.contents(expected)
        self.assertEqual(found.keys(), wanted.keys())
        self.assertTrue(found["history.csv"] == wanted["history.csv"])
        for name in "results.vtkhdf", "checkpoint.h5":
            self.assert_same_tables(f"{out}/{name}", f"{expected}/{name}")
        self.assertEqual(self.summary(out)["status"], "completed")
        self.assertEqual(self.summary(out)["warnings"], self.summary(expected)["warnings"])

    def assert_same_end(self, out, expected, tolerance):
        """Displacement and element state, in double precision, against the largest of each."""
        found, wanted = (tables(self.folder / name / "checkpoint.h5") for name in (out, expected))
        for name in "body/displacement", "body/elements":
            np.testing.assert_allclose(found[name], wanted[name], rtol=0, atol=tolerance * abs(wanted[name]).max())
