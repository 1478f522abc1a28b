"""Stopping and resuming: signals, appended steps, refusals, and the checkpoints of earlier releases."""

import random
import shutil
import signal
import unittest

import decks
import h5py
import numpy as np
from support import FINE, SITE, SOURCE, FolderTest, errors, tables

SHORT = decks.site(2) + decks.GROUND + decks.LIFT_1


class SignalTest(FolderTest):
    def test_each_signal_exits_with_75_and_the_run_goes_on_to_the_same_bits_on_other_threads(self):
        self.write(decks.static_and_dynamic(10, period=3))
        self.solve("whole")
        for number, after, flags in (
            (signal.SIGTERM, "step 1/4", ""),
            (signal.SIGINT, "step 2/4", "--resume --threads 2"),
            (signal.SIGUSR1, "step 3/4", "--resume"),
        ):
            said = self.interrupt(
                "broken", after + " " + ("GROUND:", "LIFT-1:", "LIFT-2:")[int(after[5]) - 1], flags, number
            )
            self.assertIn("--resume", said)
            self.assertNotIn("error", said)
        self.solve("broken", "--resume")
        self.assert_same_run("broken", "whole")

    def test_an_increment_is_not_begun_again(self):
        flags = "--mesh-size 8 --accuracy 1e-3"
        self.solve("whole", flags, deck=SITE)
        self.interrupt("broken", "checkpoint of", flags + " --checkpoint-every 0", count=20, deck=SITE)
        with h5py.File(self.folder / "broken" / "checkpoint.h5") as file:
            self.assertGreaterEqual(file["iteration/convergence"].attrs["sweeps"], 19)
        self.assertIn("resumed within step 1/12", self.solve("broken", flags + " --resume", deck=SITE).stdout)
        self.assert_same_run("broken", "whole")

        before = self.contents("broken")
        self.assertIn(
            "is not what the site file gives", self.solve("broken", "--mesh-size 9 --resume", 2, deck=SITE).stderr
        )
        self.assertEqual(self.contents("broken"), before)

    def test_the_airport_has_the_same_bits_on_any_number_of_threads(self):
        for threads in "1", "3":
            self.solve(threads, f"--mesh-size 12 --threads {threads}", deck=SOURCE / "cases/airport/site.toml")
        self.assert_same_run("3", "1")

    def test_a_second_run_is_kept_out_of_the_folder(self):
        self.write(decks.dynamic(4, period=1e4))
        first = self.start(self.command("out"))
        self.wait_for(first, "out", "elements")
        for flags in "", "--force", "--resume":
            self.assertIn("out: is in use by another run", self.solve("out", flags, 2).stderr)
        first.terminate()
        self.assertEqual(first.wait(), 75)


class AppendedStepsTest(FolderTest):
    def test_a_lift_added_to_a_finished_deck_gives_the_bits_of_the_whole_deck(self):
        short = decks.site(6) + decks.GROUND + decks.LIFT_1
        self.write(short)
        self.solve("parts")
        self.write("** Comments and unused sets may change.\n*NSET, NSET=NEW\n1\n" + short + decks.LIFT_2)
        said = self.solve("parts", "--resume").stdout
        self.assertIn("resumed at the start of step 3/3", said)
        self.assertNotIn("step 2/3", said)
        self.solve("whole")
        self.assert_same_run("parts", "whole")
        self.assertIn("every step has ended already", self.solve("parts", "--resume").stdout)
        self.assert_same_run("parts", "whole")

    def test_new_output_is_empty_in_the_earlier_rows_and_frames(self):
        self.write(SHORT)
        self.solve("parts")
        rows, frames = len(self.history("parts")["step"]), tables(self.folder / "parts/results.vtkhdf")["NSteps"]
        more = (
            "*OUTPUT, FIELD, OP=ADD\n*ELEMENT OUTPUT\nMISES\n*OUTPUT, HISTORY, OP=ADD\n*NODE OUTPUT, NSET=CREST\nU1\n"
        )
        self.write(SHORT + decks.LIFT_2.replace("*END STEP", more + "*END STEP"))
        self.solve("parts", "--resume")
        self.solve("whole")
        expected = self.history("whole")
        expected["U1@CREST"][:rows] = np.nan
        np.testing.assert_equal(self.history("parts"), expected)
        expected = tables(self.folder / "whole/results.vtkhdf")
        expected["VTKHDF/CellData/MISES"][: frames * len(expected["VTKHDF/Types"])] = np.nan
        np.testing.assert_equal(tables(self.folder / "parts/results.vtkhdf"), expected)


class RefusalTest(FolderTest):
    def setUp(self):
        super().setUp()
        self.write(SHORT)
        self.solve("out")
        self.write(SHORT + decks.LIFT_2)
        self.checkpoint = self.folder / "out" / "checkpoint.h5"

    def assert_refused(self, pattern, flags="--resume"):
        before = self.contents("out")
        said = errors(self.solve("out", flags, 2))
        self.assertEqual(len(said), 1)
        self.assertRegex(said[0], pattern)
        self.assertTrue(self.contents("out") == before)

    def test_a_truncated_checkpoint(self):
        whole = self.checkpoint.read_bytes()
        for length in 0, 10, 511, 512, len(whole) // 2, len(whole) - 1:
            self.checkpoint.write_bytes(whole[:length])
            self.assert_refused("out/checkpoint.h5: is truncated")

    def test_any_flipped_bit(self):
        whole, chance = self.checkpoint.read_bytes(), random.Random(1)
        for place in [0, 30, 50, 400, 512, *chance.sample(range(1500), 30), *chance.sample(range(len(whole)), 30)]:
            changed = bytearray(whole)
            changed[place] ^= 1 << chance.randrange(8)
            self.checkpoint.write_bytes(changed)
            self.assert_refused("out/checkpoint.h5: is (corrupt|truncated)")

    def test_another_kind_of_file(self):
        shutil.copy(self.folder / "out" / "results.vtkhdf", self.checkpoint)
        self.assert_refused("is not a highfill checkpoint")

    def test_a_newer_format(self):
        with h5py.File(self.checkpoint, "r+") as file:
            file.attrs["highfill_checkpoint_format"] += 1
        self.assert_refused("out/checkpoint.h5: has format version 4, newer than")

    def test_a_different_model(self):
        for old, new, cause in (
            ("999999, 16, 4, 1", "999999, 16, 4, 1.00001", "the mesh differs"),
            ("40000, 0.3", "40000, 0.3000001", "the materials or sections differ"),
            ("120, 0.05", "121, 0.05", "the materials or sections differ"),
            ("HANDLE, 3, -1\n", "HANDLE, 3, -2\n", "the equations or ties differ"),
            ("*AMPLITUDE", "*INITIAL CONDITIONS, TYPE=STRESS\nDEEP, -1, -1, -1\n*AMPLITUDE", "the initial conditions"),
            ("SIDES, 2", "SIDES, 1, 2", r"step 1 \(GROUND\) differs"),
            ("-900", "-901", r"step 2 \(LIFT-1\) differs"),
            (decks.LIFT_1, "", "it has reached step 2, and the deck has only 1"),
            ("NSET=HANDLE\nU3", "NSET=HANDLE\nU2", r"column \d+ of history.csv differs"),
            ("V, A", "V", "no longer asks for A"),
        ):
            self.write(SHORT.replace(old, new))
            self.assert_refused("out/checkpoint.h5: is for a different model: .*" + cause)

    def test_result_files_that_are_not_the_runs_own(self):
        for name in "results.vtkhdf", "history.csv":
            path = self.folder / "out" / name
            path.write_bytes(path.read_bytes()[:-300])
            self.assert_refused(f"out/{name}: .* move this one away")

    def test_results_without_a_checkpoint(self):
        self.assert_refused("use --resume to go on from it", flags="")
        self.checkpoint.unlink()
        self.assert_refused("no checkpoint.h5 to resume from")


# The stored runs took fewer increments where supports move, and have an integration error of their own.
STORED_ERROR = 1e-2
AS_STORED = "--accuracy 0.018"  # gives their increments there


class ReleasedFormatsTest(FolderTest):
    """Each folder is what a release left when it was killed. None of them is ever made again."""

    def test_every_stored_checkpoint_resumes_to_the_answer_of_an_unbroken_run(self):
        stored = SOURCE / "tests" / "checkpoints" / "format-1"
        deck = stored / "deck.inp"
        self.solve("whole", FINE, deck=self.with_stiffness_control(deck))
        for name, step in ("within-static", 3), ("after-step", 3), ("within-dynamic", 4):
            shutil.copytree(stored / name, self.folder / name)
            done = self.solve(name, f"--resume {FINE}", deck=deck)
            self.assertRegex(done.stdout, f"resumed .* step {step}/4")
            self.assertEqual("begun again" in (self.folder / name / "run.log").read_text(), name == "within-static")
            self.assert_same_end(name, "whole", STORED_ERROR)
            if (stored / name / "history.csv").exists():
                np.testing.assert_allclose(
                    self.history(name)["RF3@BASE"][1:], self.history("whole")["RF3@BASE"][1:], 1e-3
                )
                self.assertEqual(*(tables(self.folder / out / "results.vtkhdf")["NSteps"] for out in (name, "whole")))
            else:
                self.assertIn("history.csv was missing", done.stderr)
                self.assertEqual(self.history(name)["step"][0], step)

    def test_checkpoints_of_format_2(self):
        stored = SOURCE / "tests" / "checkpoints"
        for name, deck, flags, step in (
            ("within-static", "format-1/deck.inp", "", "3/4"),
            ("within-dynamic", "format-1/deck.inp", "", "4/4"),
            ("within-visco", "format-1/library.inp", f"--user {stored / 'format-1/library.f'}", "2/2"),
            ("duncan-chang", "format-2/rockfill.inp", "", "2/3"),
        ):
            flags += f" {AS_STORED if name == 'within-visco' else FINE}"
            self.solve("whole", f"{flags} --force", deck=self.with_stiffness_control(stored / deck))
            for out, more in (name, ""), (name + "-plain", " --plain-relaxation"):
                shutil.copytree(stored / "format-2" / name, self.folder / out)
                done = self.solve(out, f"{flags} --resume{more}", deck=stored / deck)
                self.assertIn(f"resumed within step {step}", done.stdout)
                self.assert_same_end(out, "whole", STORED_ERROR)

    def test_checkpoints_of_format_3(self):
        stored = SOURCE / "tests" / "checkpoints"
        self.solve("whole", deck=stored / "format-1/deck.inp")
        shutil.copytree(stored / "format-3/within-static", self.folder / "resumed")
        done = self.solve("resumed", "--resume --accuracy 0.004", deck=stored / "format-1/deck.inp")
        self.assertIn("resumed within step 3/4", done.stdout)
        self.assertIn("had an accuracy of 0.005, and goes on with 0.004", done.stderr)
        self.assert_same_end("resumed", "whole", STORED_ERROR)

    def test_the_state_of_every_law_resumes(self):
        stored = SOURCE / "tests" / "checkpoints" / "format-1"
        deck, flags = stored / "library.inp", f"--user {stored / 'library.f'} {AS_STORED}"
        self.solve("whole", flags, deck=self.with_stiffness_control(deck))
        shutil.copytree(stored / "within-visco", self.folder / "resumed")
        done = self.solve("resumed", flags + " --resume", deck=deck)
        self.assertIn("resumed within step 2/2", done.stdout)
        self.assertIn("gave too little shear creep", done.stderr)
        found, expected = self.history("resumed"), self.history("whole")
        # The release that stored it had too little creep in this material, so more of its shear stress is left.
        corrected = ("@DRUCKER-PRAGER-CREEP", "@6", "CEEQ@ALL")
        self.assertGreater(found["S13@6"][-1] / expected["S13@6"][-1], 1.001)
        for name in (name for name in expected if not name.endswith(corrected)):
            # The stored run had its own increments, so shear that has crept away is measured by the whole stress.
            least = 1e-3 * abs(expected[name.replace("S13", "S11")][-1]) if name.startswith("S13") else 1e-9
            np.testing.assert_allclose(found[name][-1], expected[name][-1], rtol=2e-3, atol=least, err_msg=name)


if __name__ == "__main__":
    unittest.main()
