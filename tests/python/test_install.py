"""What cmake --install leaves, used from another place as a stranger would."""

import os
import re
import subprocess
import sys
import unittest

from support import PROGRAM, SOURCE, FolderTest


class Installed(FolderTest):
    def setUp(self):
        super().setUp()
        self.call(["cmake", "--install", os.environ["HIGHFILL_BUILD"], "--prefix", "first"], 0)
        self.prefix = (self.folder / "first").rename(self.folder / "moved")
        self.cases = self.prefix / "share" / "highfill" / "cases"
        self.program = self.prefix / "bin" / "highfill"

    def test_the_program_runs_its_airport_and_needs_nothing_of_the_checkout(self):
        self.assertNotIn(str(SOURCE), self.call(["ldd", self.program], 0).stdout)
        self.call([self.program, "embankment", self.cases / "airport" / "section.toml", "--mesh-size", "16"], 0)
        self.assertEqual(self.summary("section.out")["site"]["verdict"], "passes")

    def test_the_example_project_builds_against_the_package(self):
        self.call(
            ["cmake", "-S", self.cases / "library", "-B", "settle", "-GNinja", f"-DCMAKE_PREFIX_PATH={self.prefix}"], 0
        )
        self.call(["cmake", "--build", "settle"], 0)
        said = self.call(["settle/settle", self.cases / "column-in-lifts" / "column.inp"], 0).stdout
        # M is 80,000. Each lift is 10 thick and weighs 200, so the second's top settles (200 + 100 + 200 + 200) 10/M.
        self.assertRegex(said, "3 elements, 3 steps\nnode 2[1-4] settles 0.08750\na load of 100 strains it by 0.00125")

    def test_a_user_subroutine_compiles_by_itself_with_the_include_files(self):
        for name in "umat.f", "vumat.f90":
            flags = ["-fsyntax-only", "-I", self.prefix / "include" / "highfill" / "abaqus"]
            self.call(["gfortran", *flags, self.cases / "user-material" / name], 0)

    def test_the_manuals_python_reads_the_column(self):
        self.call([self.program, "run", self.cases / "column-in-lifts" / "column.inp"], 0)
        scripts = re.findall(r"(?s)```python\n(.*?)```", (SOURCE / "docs" / "reading-results.md").read_text())
        self.assertEqual(len(scripts), 3)
        for script in scripts:
            self.assertAlmostEqual(float(self.call([sys.executable, "-c", script], 0).stdout.split()[-1]), -0.0625, 6)


class OldProcessor(FolderTest):
    def test_it_is_told_so(self):
        if subprocess.run(["grep", "-qa", "needs a processor with AVX", PROGRAM], check=False).returncode != 0:
            self.skipTest("this build needs no AVX2")
        done = self.call(["qemu-x86_64", "-cpu", "Nehalem", PROGRAM, "--version"], 4)
        self.assertRegex(done.stderr, "error: this build of highfill needs a processor with AVX")


if __name__ == "__main__":
    unittest.main()
