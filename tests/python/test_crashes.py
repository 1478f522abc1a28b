"""SIGKILL and a full disk, at any moment. HIGHFILL_CRASHES=all tries every call that changes the disk."""

import os
import random
import re
import resource
import shutil
import signal
import time
import unittest

import decks
import numpy as np
from support import FolderTest, errors, tables


class CrashTest(FolderTest):
    def with_disk(self, out, failure, call, flags=""):
        spoiled = {
            "LD_PRELOAD": os.environ["HIGHFILL_FAILING_DISK"],
            "DISK_FAILURE": failure,
            "DISK_FAILS_AT": str(call),
        }
        return self.call(self.command(out, flags), None, env={**os.environ, **spoiled})

    def moments(self, count):
        """Runs the small deck unbroken, and picks among its calls."""
        self.write(decks.static_and_dynamic(2))
        calls = range(1, 1 + int(re.search(r"disk calls: (\d+)", self.with_disk("whole", "kill", 0).stdout)[1]))
        return calls if os.environ.get("HIGHFILL_CRASHES") == "all" else random.Random(2).sample(calls, count)

    def assert_finished_frames_are_there(self, out):
        """A frame is written before the row of its time, so every frame up to the last whole row was finished."""
        history = self.folder / out / "history.csv"
        rows = history.read_text().split("\n")[1:-1] if history.exists() else []
        if not rows:
            return
        found, whole = (tables(self.folder / name / "results.vtkhdf") for name in (out, "whole"))
        finished = np.sum(whole["VTKHDF/Steps/Values"] <= float(rows[-1].split(",")[2]))
        self.assertGreaterEqual(found["NSteps"], finished)
        for name in "VTKHDF/PointData/U", "VTKHDF/CellData/S":
            length = len(whole[name]) // whole["NSteps"] * found["NSteps"]
            np.testing.assert_array_equal(found[name][:length], whole[name][:length])

    def test_a_kill_in_the_middle_of_any_write_and_another_in_the_resumed_run(self):
        for call in self.moments(80):
            with self.subTest(call=call):
                shutil.rmtree(self.folder / "out", ignore_errors=True)
                self.assertEqual(self.with_disk("out", "kill", call).returncode, -signal.SIGKILL)
                self.assert_finished_frames_are_there("out")
                self.assertIn(self.with_disk("out", "kill", 1 + call % 97, "--resume").returncode, (0, -signal.SIGKILL))
                self.assertEqual(self.with_disk("out", "kill", 0, "--resume").returncode, 0)
                self.assert_same_run("out", "whole")

    def test_a_disk_that_fills_exits_with_4_and_keeps_the_last_checkpoint(self):
        failures = 0
        for call in self.moments(30):
            with self.subTest(call=call):
                shutil.rmtree(self.folder / "out", ignore_errors=True)
                done = self.with_disk("out", "full", call)
                if done.returncode == 0:  # after the last write
                    continue
                failures += 1
                self.assertEqual(done.returncode, 4, done.stderr)
                self.assertRegex(
                    "\n".join(errors(done)), r"\Aerror: out/\S+ cannot be written: No space left on device\Z"
                )
                self.assertEqual(list((self.folder / "out").glob("*.partial")), [])
                self.assert_finished_frames_are_there("out")
                ended = len(re.findall(r"^step \d/4", done.stdout, re.MULTILINE))
                said = self.with_disk("out", "kill", 0, "--resume").stdout
                self.assertLessEqual(len(re.findall(r"^step \d/4", said, re.MULTILINE)), 5 - ended)
                self.assert_same_run("out", "whole")
        self.assertGreater(failures, 25)

    def test_a_checkpoint_beyond_the_limit_on_file_size_leaves_the_one_before(self):
        self.write(decks.site(12) + decks.GROUND.replace(decks.OUTPUT, ""))
        self.solve("out")
        before = (self.folder / "out" / "checkpoint.h5").read_bytes()
        (self.folder / "out" / "results.vtkhdf").unlink()
        self.write(decks.site(12) + decks.GROUND.replace(decks.OUTPUT, "") + decks.LIFT_1)
        limit = len(before) + 1000
        done = self.call(
            self.command("out", "--resume"),
            4,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
        )
        self.assertIn("cannot be written: File too large", done.stderr)
        self.assertTrue((self.folder / "out" / "checkpoint.h5").read_bytes() == before)

    def test_a_hundred_kills_at_random_moments(self):
        self.write(decks.static_and_dynamic(3))
        flags, chance, kills = "--checkpoint-every 0.01", random.Random(3), 0
        began = time.monotonic()
        self.solve("whole", flags)
        length = time.monotonic() - began
        while kills < 100:
            shutil.rmtree(self.folder / "out", ignore_errors=True)
            process = self.start(self.command("out", flags))
            time.sleep(chance.uniform(0, length))
            process.kill()
            process.communicate()
            if process.returncode == 0:
                length *= 0.9
                continue
            kills += 1
            self.assertEqual(process.returncode, -signal.SIGKILL)
            self.solve("out", "--resume")
            self.assert_same_run("out", "whole")


if __name__ == "__main__":
    unittest.main()
