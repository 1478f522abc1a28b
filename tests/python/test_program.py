"""What needs Python to check: results read back by VTK itself, and a real terminal."""

import os
import pty
import subprocess
import unittest

import numpy as np
from support import PROGRAM, SITE, FolderTest
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline
from vtkmodules.vtkFiltersGeometry import vtkGeometryFilter
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOHDF import vtkHDFReader

# A brick, and on it a wedge that is added in the second step.
DECK = """*NODE, NSET=ALL
11, 0, 0, 0
12, 1, 0, 0
13, 1, 1, 0
14, 0, 1, 0
21, 0, 0, 1
22, 1, 0, 1
23, 1, 1, 1
24, 0, 1, 1
31, 0, 0, 2
32, 1, 0, 2
33, 1, 1, 2
*ELEMENT, TYPE=C3D8R, ELSET=ALL
70, 11, 12, 13, 14, 21, 22, 23, 24
*ELEMENT, TYPE=C3D6, ELSET=ALL
9000000, 21, 22, 23, 31, 32, 33
*NSET, NSET=MIDDLE
21, 22, 23, 24
*SOLID SECTION, ELSET=ALL, MATERIAL=SOIL
*MATERIAL, NAME=SOIL
*DENSITY
1
*ELASTIC
1000, 0
*INITIAL CONDITIONS, TYPE=STRESS
70, 1, 2, 3, 12, 13, 23
*BOUNDARY
ALL, 1, 3
*STEP
*STATIC
, 2
*MODEL CHANGE, REMOVE
9000000
*BOUNDARY
MIDDLE, 3, 3, -0.1
*END STEP
*STEP
*STATIC
*MODEL CHANGE, ADD
9000000
*END STEP
"""

CRUSH = """*STEP, NAME=CRUSH
*DYNAMIC, EXPLICIT
, 1
*BULK VISCOSITY
0, 0
*BOUNDARY, TYPE=VELOCITY
MIDDLE, 3, 3, -500
*END STEP
"""


class Results:
    def __init__(self, path):
        self.reader = vtkHDFReader()
        self.reader.SetFileName(str(path))
        self.reader.UpdateInformation()
        self.times = self.reader.GetOutputInformation(0).Get(vtkStreamingDemandDrivenPipeline.TIME_STEPS())

    def frame(self, index):
        self.reader.UpdateTimeStep(self.times[index])
        return self.reader.GetOutputDataObject(0)


def at_points(frame, name):
    return vtk_to_numpy(frame.GetPointData().GetArray(name))


def in_cells(frame, name):
    return vtk_to_numpy(frame.GetCellData().GetArray(name))


def filtered(algorithm, frame):
    algorithm.SetInputData(frame)
    algorithm.Update()
    return algorithm.GetOutput()


class ResultsTest(FolderTest):
    backend = "auto"

    def run_deck(self, deck, exit_code, flags=""):
        self.write(deck)
        self.solve("deck.out", f"--backend {self.backend} {flags}", exit_code)
        return Results(self.folder / "deck.out" / "results.vtkhdf")

    def test_vtk_reads_the_mesh_labels_and_fields_of_every_frame(self):
        results = self.run_deck(DECK, 0)
        self.assertEqual(results.times, (0, 2, 3))

        frame = results.frame(0)
        np.testing.assert_array_equal(in_cells(frame, "S")[0], [1, 2, 3, 12, 23, 13])
        np.testing.assert_array_equal(at_points(frame, "U"), 0)

        frame = results.frame(1)
        np.testing.assert_allclose(at_points(frame, "U")[:, 2], [0] * 4 + [-0.1] * 4 + [0] * 3)
        np.testing.assert_allclose(in_cells(frame, "S")[0, 2], -97)
        self.assertEqual(filtered(vtkGeometryFilter(), frame).GetBounds()[5], 1, "the wedge is hidden")

        frame = results.frame(2)
        self.assertEqual(filtered(vtkGeometryFilter(), frame).GetBounds()[5], 2)
        np.testing.assert_array_equal(at_points(frame, "NodeLabel")[[0, 10]], [11, 33])
        np.testing.assert_array_equal(in_cells(frame, "ElementLabel"), [70, 9000000])
        np.testing.assert_allclose(in_cells(filtered(vtkCellSizeFilter(), frame), "Volume"), [1, 0.5])

    def test_vtk_reads_the_frames_of_a_resumed_run(self):
        self.run_deck(DECK[: DECK.rindex("*STEP")], 0)
        results = self.run_deck(DECK.replace("*STATIC\n*MODEL", "*STATIC\n*EL FILE\nEVOL\n*MODEL"), 0, "--resume")
        self.assertEqual(results.times, (0, 2, 3))
        np.testing.assert_allclose(in_cells(results.frame(1), "S")[0, 2], -97)
        np.testing.assert_equal(in_cells(results.frame(1), "EVOL"), np.nan)
        np.testing.assert_allclose(in_cells(results.frame(2), "EVOL"), [1, 0.5])

    def test_frames_stay_readable_when_an_element_inverts(self):
        results = self.run_deck(DECK + CRUSH, 3)
        self.assertEqual(results.times, (0, 2, 3))
        np.testing.assert_allclose(at_points(results.frame(2), "U")[4, 2], -0.1)


class ResultsWrittenInTheBackgroundTest(ResultsTest):
    backend = "emulated-gpu"


class TerminalTest(FolderTest):
    def test_a_terminal_gets_a_progress_bar(self):
        ours, theirs = pty.openpty()
        command = [PROGRAM, "embankment", str(SITE), "--mesh-size", "6", "--threads", "1", "--backend", "openmp"]
        shown = b""
        with subprocess.Popen(command, cwd=self.folder, stdout=theirs, env={**os.environ, "TERM": "xterm"}):
            os.close(theirs)
            try:
                while chunk := os.read(ours, 4096):
                    shown += chunk
            except OSError:  # how Linux reports that the other end has closed
                pass
        os.close(ours)
        self.assertRegex(shown.decode(), r"\r\[#*-*\] +\d+% \d+/12 LIFT-\d+ .*residual \S+ .* left")


if __name__ == "__main__":
    unittest.main()
