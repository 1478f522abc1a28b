"""The program under mpirun."""

import os
import shlex
import shutil
import unittest

import decks
import numpy as np
from support import PROGRAM, SANITIZED, SITE, FolderTest, errors, tables

TIGHT = "--accuracy 2e-4"  # ranks have other aggregates, and agree only as far as equilibrium is found


class AgreementTest(FolderTest):
    def assert_same_history(self, out, expected, tolerance):
        found, wanted = self.history(out), self.history(expected)
        self.assertEqual(found.keys(), wanted.keys())
        for name, values in wanted.items():
            scale = np.nanmax(abs(wanted["ALLWK"] if name == "ETOTAL" else values))
            np.testing.assert_allclose(found[name], values, rtol=0, atol=tolerance * scale, err_msg=name)

    def test_one_two_and_three_ranks_agree_in_dynamics(self):
        self.write(decks.dynamic(8))
        self.solve("1")
        frames = tables(self.folder / "1/results.vtkhdf")
        for ranks in 2, 3:
            done = self.solve(str(ranks), ranks=ranks)
            self.assertEqual(done.stdout.count("completed in"), 1)
            self.assertEqual(self.summary(str(ranks))["ranks"], ranks)
            self.assertEqual(self.contents(str(ranks)).keys(), self.contents("1").keys())
            self.assert_same_history(str(ranks), "1", 1e-9)
            self.assert_same_end(str(ranks), "1", 1e-9)
            for name, values in tables(self.folder / f"{ranks}/results.vtkhdf").items():
                np.testing.assert_allclose(
                    values, frames[name], rtol=0, atol=2e-7 * abs(values).max(initial=0), err_msg=name
                )

    def test_the_gpus_kernels_agree_across_ranks_with_staged_and_with_direct_buffers(self):
        self.write(decks.dynamic(24, period=0.05))  # of more than one tile
        self.solve("1", "--backend emulated-gpu")
        for direct in "01":
            command = self.command("2", "--backend emulated-gpu --force", ranks=2)
            self.call(command, 0, env={**os.environ, "HIGHFILL_GPU_AWARE_MPI": direct})
            self.assert_same_end("2", "1", 1e-9)

    def test_one_two_and_three_ranks_agree_on_the_staged_embankment(self):
        for ranks in 1, 2, 3:
            self.solve(str(ranks), f"--mesh-size 8 {TIGHT}", ranks=ranks, deck=SITE)
            self.assert_same_end(str(ranks), "1", 1e-4)  # the tolerance of equilibrium

    def test_a_checkpoint_of_two_ranks_resumes_on_one_two_and_three(self):
        for deck, after, tolerance in (
            (decks.dynamic(8, period=3), "step 1/2", 1e-9),
            (decks.static_and_dynamic(8), "step 1/4", 1e-4),
        ):
            self.write(deck)
            self.solve("whole", f"--force {TIGHT}", ranks=2)
            shutil.rmtree(self.folder / "stopped", ignore_errors=True)
            said = self.interrupt("stopped", "checkpoint of", f"--checkpoint-every 0 {TIGHT}", count=25, ranks=2)
            self.assertEqual(said.count("stopped by a signal"), 1)
            for ranks, flags in (1, ""), (2, ""), (3, ""), (1, "--backend emulated-gpu"):
                shutil.rmtree(self.folder / "out", ignore_errors=True)
                shutil.copytree(self.folder / "stopped", self.folder / "out")
                self.assertIn(
                    f"resumed within {after}", self.solve("out", f"--resume {TIGHT} {flags}", ranks=ranks).stdout
                )
                if ranks == 2:
                    self.assert_same_run("out", "whole")
                self.assert_same_end("out", "whole", 1e-3 if flags else tolerance)  # a GPU takes other time steps

    @unittest.skipIf(SANITIZED, "the address sanitizer holds on to memory that has been freed")
    def test_a_ranks_memory_shrinks_with_their_number(self):
        self.call(
            [PROGRAM, "bench", "--law", "elastic", "--write-decks", ".", "--elements", "300000", "--steps", "5"], 0
        )
        peaks = {}
        for ranks in 1, 3:
            self.solve(str(ranks), ranks=ranks, deck="cube-elastic.inp")
            peaks[ranks] = self.summary(str(ranks))["peak_memory_bytes_by_rank"]
        self.assertLess(max(peaks[3][1:]), 0.5 * peaks[1][0])
        self.assertLess(peaks[3][0], 0.8 * peaks[1][0])  # it also holds the mesh


class FailureTest(FolderTest):
    def assert_one_message(self, command, code, pattern):
        said = errors(self.call(command, code))
        self.assertEqual(len(said), 1, said)
        self.assertRegex(said[0], pattern)

    def limited(self, rank, limit, out, **options):
        """Three ranks, one of them under a ulimit."""
        program = self.command(out, **options)
        shell = ["sh", "-c", f"ulimit {limit}; exec {shlex.join(program)}"]
        command = [os.environ["HIGHFILL_MPIEXEC"]]
        for own in range(3):
            command += ["-n", "1", *(shell if own == rank else program), ":"]
        return command[:-1]

    def test_bad_input(self):
        self.write(decks.dynamic(2).replace("*DENSITY\n2.1", "*DENSITY\n-2.1"))
        self.assert_one_message(self.command("out", ranks=3), 2, "deck.inp:.*DENSITY")
        self.write(decks.dynamic(4).replace("SIDES, 2", "SIDES, 2\nPLATE, 3").replace("FRONT, 1, 1", "HANDLE, 3, 3"))
        self.assert_one_message(self.command("out", ranks=3), 2, "contradicts the boundary conditions")
        self.assertEqual(self.call(self.command("out", "--fly", ranks=3), 2).stderr.count("--fly"), 1)

    def test_ranks_that_are_given_different_decks(self):
        command = [os.environ["HIGHFILL_MPIEXEC"], "-n", "1", *self.command("a"), ":", "-n", "1", *self.command("b")]
        self.assert_one_message(command, 2, 'rank 0 was given "run deck.inp --out a" and rank 1 "run deck.inp --out b"')

    def test_an_element_that_inverts_is_named_whichever_rank_has_it(self):
        self.write(decks.site(4) + decks.shake(1, options="*CLOAD\n500002, 3, -1e7\n"))
        alone = errors(self.solve("1", code=3))
        self.assertEqual(errors(self.solve("3", code=3, ranks=3)), alone)
        self.assertEqual(self.summary("3")["status"], "failed")

    def test_a_full_disk(self):
        self.write(decks.dynamic(4).replace("NUMBER INTERVAL=3", "FREQUENCY=1").replace(", 0.3\n*MODEL", ", 3\n*MODEL"))
        self.assert_one_message(self.limited(0, "-f 20000", "out"), 4, "results.vtkhdf: cannot be written")

    @unittest.skipIf(SANITIZED, "the address sanitizer cannot start under a cap")
    def test_a_rank_that_runs_out_of_memory_by_itself(self):
        self.call(
            [PROGRAM, "bench", "--law", "elastic", "--write-decks", ".", "--elements", "1000000", "--steps", "5"], 0
        )
        deck = "cube-elastic.inp"
        self.assert_one_message(self.limited(2, "-d 120000", "out", deck=deck), 4, "rank 2: the analysis needs about")
        unseen = f"-d 120000; export LD_PRELOAD={shlex.quote(os.environ['HIGHFILL_HIDDEN_LIMIT'])}"
        self.assert_one_message(self.limited(2, unseen, "out", deck=deck), 4, "rank 2: .*out of memory")
        self.assertIn("rank 2", self.summary("out")["message"])


if __name__ == "__main__":
    unittest.main()
