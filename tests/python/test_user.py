"""User subroutines, compiled and run as a user would."""

import os
import unittest

import numpy as np
from support import FINE, PROGRAM, SOURCE, FolderTest, errors, tables

CASE = SOURCE / "cases" / "user-material"
UMAT, VUMAT = CASE / "umat.f", CASE / "vumat.f90"
CUBE = f"*INCLUDE, INPUT={SOURCE / 'cases' / 'unified-hardening' / 'cube.inp'}\n*MATERIAL, NAME=SOIL\n*DENSITY\n1e-3\n"
USER = "*USER MATERIAL, CONSTANTS=5\n20000, 0.3, 30, 10, 16\n*DEPVAR\n{}\n"
BUILT_IN = "*ELASTIC\n20000, 0.3\n*DRUCKER PRAGER\n30, 1, 10\n*DRUCKER PRAGER HARDENING, TYPE=SHEAR\n16, 0\n"
PRESS = "*STEP\n*STATIC\n*BOUNDARY\nTOP, 2, 2, -0.01\n*EL PRINT, ELSET=SOIL\nS, SDV, FV\n*END STEP\n"

HEAD = UMAT.read_text().split("C\n")[0]
ELASTIC = """      DDSDDE = 0
      DO I = 1, 6
        DDSDDE(I,I) = MERGE(2D4, 1D4, I .LE. 3)
      END DO
      STRESS = STRESS + MATMUL(DDSDDE,DSTRAN)
"""


def umat(body, before=""):
    return HEAD + before + ELASTIC + "".join(f"      {line}\n" for line in body.splitlines()) + "      END\n"


def distortion(procedure, amplitude=""):
    """Every node is driven, with large rotation and all three shears."""
    gradient = np.array([[-0.02, 0.3, 0.05], [-0.25, -0.08, 0.02], [0.01, -0.1, -0.01]])
    corners = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]
    lines = [f"{n}, {i}, {i}, {u}\n" for n, x in enumerate(corners, 1) for i, u in enumerate(gradient @ x, 1)]
    return (
        f"*AMPLITUDE, NAME=UP\n0, 0, 1, 1\n*STEP, NLGEOM\n{procedure}\n*BOUNDARY{amplitude}\n{''.join(lines)}"
        "*OUTPUT, HISTORY, NUMBER INTERVAL=1\n*ELEMENT OUTPUT, ELSET=SOIL\nS, PEEQ, SDV\n*END STEP\n"
    )


class User(FolderTest):
    def last(self, deck, source=None, name="own.f", code=0):
        self.write(deck)
        if isinstance(source, str):
            self.write(source, name)
            source = name
        done = self.solve("out", f"--force --user {source}" if source else "--force", code)
        return {name: values[-1] for name, values in self.history("out").items()} if code == 0 else done.stderr

    def test_both_kinds_match_the_built_in_law_on_a_footing(self):
        # Pushed to within 3 % of the limit load. The case goes further, which takes minutes.
        for name, deck in ("built-in", CASE.parent / "strip-footing"), ("user", CASE):
            text = (deck / "footing.inp").read_text().replace("INPUT=", f"INPUT={deck}/")
            self.write(text.replace("-0.15", "-0.05").replace("INTERVAL=15", "INTERVAL=3"), f"{name}.inp")
        self.solve("usual-umat", f"--user {UMAT}", deck="user.inp")
        self.solve("usual", deck="built-in.inp")
        np.testing.assert_allclose(*(self.history(name)["RF3@FOOTING"] for name in ("usual-umat", "usual")), rtol=1e-3)
        # Assumed strain knows the strength of a built-in law only, so the points match under stiffness control.
        self.with_stiffness_control(self.folder / "user.inp").replace(self.folder / "user.inp")
        runs = [self.start(self.command(s.stem, f"--user {s} {FINE}", deck="user.inp")) for s in (UMAT, VUMAT)]
        self.solve("built-in", FINE, deck=self.with_stiffness_control(self.folder / "built-in.inp"))
        peeq = tables(self.folder / "built-in" / "results.vtkhdf")["VTKHDF/CellData/PEEQ"][-864:]
        for run, out in zip(runs, ("umat", "vumat"), strict=True):
            self.assertEqual(run.wait(), 0)
            np.testing.assert_allclose(*(self.history(name)["RF3@FOOTING"] for name in (out, "built-in")), rtol=1e-3)
            found = tables(self.folder / out / "results.vtkhdf")["VTKHDF/CellData/SDV1"][-864:]
            np.testing.assert_allclose(found, peeq, atol=0.01 * peeq.max())

    def test_both_kinds_match_it_in_finite_strain_in_either_step_and_any_axes(self):
        turned = CUBE.replace("*MATERIAL", "*ORIENTATION, NAME=O\n1, 2, 3, 0, 1, 1\n*MATERIAL")
        cube = (SOURCE / "cases" / "unified-hardening" / "cube.inp").read_text()
        self.write(cube.replace("C3D8R", "C3D8").replace("MATERIAL=SOIL", "MATERIAL=SOIL, ORIENTATION=O"), "cube.inp")
        turned = "*INCLUDE, INPUT=cube.inp\n" + turned.split("\n", 1)[1]
        for mesh in CUBE, turned:
            for step in distortion("*STATIC, DIRECT\n0.01, 1"), distortion("*DYNAMIC, EXPLICIT\n, 1", ", AMPLITUDE=UP"):
                expected = self.last(mesh + BUILT_IN + step)
                for source in UMAT, VUMAT:
                    found = self.last(mesh + USER.format(1) + step, source)
                    self.assertAlmostEqual(found["SDV1@SOIL"] / expected["PEEQ@SOIL"], 1, 2)
                    for name in "11", "22", "33", "12", "13", "23":
                        column = f"S{name}@SOIL"  # Green-Naghdi's rate differs a little from Jaumann's
                        self.assertAlmostEqual(found[column], expected[column], delta=-0.003 * expected["S22@SOIL"])

    def test_both_kinds_match_it_with_the_four_components_of_plane_and_axisymmetric_elements(self):
        nodes = "*NODE, NSET=ALL\n1, 1, 0\n2, 2, 0\n3, 2, 1\n4, 1, 1\n"
        step = (
            "*STEP\n*STATIC, DIRECT\n0.1, 1\n*BOUNDARY\nALL, 1, 2\n3, 1, 1, -0.02\n4, 2, 2, -0.004\n"
            "*EL PRINT, ELSET=SOIL\nS\n*END STEP\n"
        )
        for kind in "CPE4R", "CAX4":
            mesh = (
                f"{nodes}*ELEMENT, TYPE={kind}, ELSET=SOIL\n1, 1, 2, 3, 4\n"
                "*SOLID SECTION, ELSET=SOIL, MATERIAL=SOIL\n*MATERIAL, NAME=SOIL\n"
            )
            expected = self.last(mesh + BUILT_IN + step)
            for source in UMAT, VUMAT:
                found = self.last(mesh + USER.format(1) + step, source)
                np.testing.assert_allclose(list(found.values()), list(expected.values()), rtol=1e-6)

    def test_a_umat_is_told_what_abaqus_tells_it(self):
        source = umat(
            "STATEV(1) = STRAN(2) + DSTRAN(2)\nSTATEV(2) = TIME(2) + DTIME\nSTATEV(3) = DFGRD1(2,2)\n"
            "STATEV(4) = COORDS(2) + 10*NOEL + 100*KSTEP\nSTATEV(5) = PREDEF(1) + DPRED(1)\n"
            "IF (CMNAME .EQ. 'SOIL') STATEV(6) = STATEV(6) + DTIME\n"
            "CALL SPRIND((/1D0,1D0,0D0,4D0,0D0,0D0/),PS,AN,2,3,3)\nSTATEV(7) = MAXVAL(PS)\n"
            "STATEV(8) = AN(MAXLOC(PS,1),1)*AN(MAXLOC(PS,1),2)\nCALL SPRINC(STRESS,PS,1,3,3)\nSTATEV(9) = MINVAL(PS)\n"
            "AN = RESHAPE((/0.6,0.8,0.,-0.8,0.6,0.,0.,0.,1./),(/3,3/))\n"
            "CALL ROTSIG((/1D0,0D0,0D0,0D0,0D0,0D0/),AN,OUT,2,3,3)\nSTATEV(10) = OUT(4)",
            "      DIMENSION PS(3),AN(3,3),OUT(6)\n",
        )
        start = "*INITIAL CONDITIONS, TYPE=SOLUTION\nSOIL, 0, 0, 0, 0, 0, 40, 0\n0, 0, 0\n"
        found = self.last(
            CUBE + USER.format(10) + start + PRESS + "*STEP\n*STATIC\n, 2\n*FIELD\nALL, 7\n*END STEP\n", source
        )
        np.testing.assert_allclose(
            [found[f"SDV{i}@SOIL"] for i in range(1, 11)], [-0.01, 3, 0.99, 210.5, 7, 43, 3, 0.5, -200, 0.96], rtol=1e-6
        )

    def test_sigini_sdvini_and_usdfld(self):
        source = """
      subroutine sigini(sigma,coords,ntens,ncrds,noel,npt,layer,kspt,lrebar,names)
      include 'aba_param.inc'
      dimension sigma(ntens),coords(ncrds)
      sigma(2) = -200*coords(2)
      end
      subroutine sdvini(statev,coords,nstatv,ncrds,noel,npt,layer,kspt)
      include 'aba_param.inc'
      dimension statev(nstatv)
      statev(2) = 5 + noel
      end
      subroutine usdfld(field,statev,pnewdt,direct,t,celent,time,dtime,cmname,orname,nfield,nstatv,noel,npt,
     1 layer,kspt,kstep,kinc,ndi,nshr,coord,jmac,jmatyp,matlayo,laccfla)
      include 'aba_param.inc'
      character*3 flgray(15)
      dimension field(nfield),statev(nstatv),array(15),jarray(15)
      call getvrm('S',array,jarray,flgray,jrcd,jmac,jmatyp,matlayo,laccfla)
      field(1) = -array(2)
      statev(1) = statev(1) + dtime
      end
"""
        deck = (
            CUBE + "*ELASTIC, DEPENDENCIES=1\n1e4, 0, , 0\n5e4, 0, , 400\n*USER DEFINED FIELD\n*DEPVAR\n2\n"
            "*INITIAL CONDITIONS, TYPE=STRESS, USER\n*INITIAL CONDITIONS, TYPE=SOLUTION, USER\n"
        ) + PRESS.replace("*STATIC", "*STATIC, DIRECT\n1, 1")
        found = self.last(deck, source)
        np.testing.assert_allclose(
            [found[f"{name}@SOIL"] for name in ("FV1", "S22", "SDV1", "SDV2")], [100, -300, 1, 6]
        )
        self.assertIn("asks GETVRM for DMICRT", self.last(deck, source.replace("'S'", "'DMICRT'"), code=2))

    def test_c_and_cpp_and_fortran_as_windows_saves_it(self):
        body = (
            "(double* s, double* v, double* d, double* a, double* b, double* c, double* e, double* f, double* g, "
            "double* h, double* strain, double* step) "
            "{ for (int i = 0; i < 6; ++i) s[i] += (d[7 * i] = 2e4) * step[i]; }\n"
        )
        free = (
            "!DIR$ FREEFORM\nsubroutine umat(s, v, d, a, b, c, e, f, g, h, strain, &\nstep)\ninclude 'Aba_Param.INC'\n"
        )
        (self.folder / "shape.inc").write_text("dimension s(6), step(6)\n")
        saved = "! 弹性\n" + free + "include 'SHAPE.INC'\ns = s + 2e4*step\nend"
        (self.folder / "土.for").write_bytes(saved.replace("\n", "\r\n").encode("utf-16"))
        for name, source in (
            ("own.c", "void umat" + body),
            ("own.cpp", '#include <omi_for_c.h>\nextern "C" void FOR_NAME(umat, UMAT)' + body),
            ("", self.folder / "土.for"),
        ):
            self.assertAlmostEqual(self.last(CUBE + USER.format(0) + PRESS, source, name)["S22@SOIL"], -200)

    def test_faults_in_the_source_are_bad_input(self):
        deck = CUBE + USER.format(1) + PRESS
        for source, message in (
            (None, "deck.inp:5: .* it needs the subroutine UMAT or VUMAT; give its source with --user"),
            ("      SUBROUTINE OTHER\n      END\n", "UMAT or VUMAT, which own.f does not define"),
            (umat("X = (1"), r"(?s)own.f: does not compile.* own.f:\d+"),
            (umat("CALL KHARDEN(X)"), "own.f: calls KHARDEN, which neither it nor highfill defines"),
            (umat("STRESS = 0"), "no stiffness"),
            (umat("STATEV(2) = 1"), r"more state variables than the 1 that \*DEPVAR gives"),
            (self.folder / "gone.f", "gone.f"),
        ):
            self.assertRegex(self.last(deck, source, code=2), message)
        self.assertIn("it takes 5 constants, not 6", self.last(deck.replace("=5", "=6"), UMAT, code=2))
        self.assertIn("only on the CPU", self.solve("out", f"--user {UMAT} --backend emulated-gpu", 2).stderr)

    def test_a_routine_that_gives_up_fails_the_analysis_where_it_does(self):
        for action, message in (
            ("CALL XIT", "called XIT"),
            ("STOP", "came to a STOP"),
            ("STRESS = SQRT(STRESS(2))", "not a finite number"),
            ("PNEWDT = 0.5", "PNEWDT"),
        ):
            said = self.last(CUBE + USER.format(1) + PRESS, umat(f"IF (STRESS(2) .LT. -100) {action}"), code=3)
            self.assertRegex(said, rf"in element 1 .*{message}.* \((49\.\d|50\.0) %")

    def test_pnewdt_shortens_increments(self):
        source = umat("IF (ABS(DSTRAN(2)) .GT. 1D-3) PNEWDT = 0.5\nSTATEV(1) = MAX(STATEV(1),ABS(DSTRAN(2)))")
        self.assertLessEqual(self.last(CUBE + USER.format(1) + PRESS, source)["SDV1@SOIL"], 1e-3)

    def bricks(self):
        self.call(
            [PROGRAM, "bench", "--law", "elastic", "--write-decks", ".", "--elements", "9000", "--steps", "40"], 0
        )
        weak = USER.format(1).replace("20000, 0.3, 30", "200000, 0.3, 20")
        self.write((self.folder / "cube-elastic.inp").read_text().replace("*ELASTIC\n200000, 0.3\n", weak))

    def test_a_routine_that_is_not_thread_safe_gives_the_same_bits_on_threads(self):
        self.bricks()
        self.write(
            umat("N = N + 1\nCALL SINV(STRESS,P,Q,3,3)\nIF (N .NE. 1) CALL XIT\nN = 0", "      DATA N/0/\n"), "own.f"
        )
        self.solve("one", "--user own.f")
        self.solve("two", "--user own.f --threads 2")
        self.assert_same_run("two", "one")

    def test_threads_checkpoints_and_ranks_keep_the_state_variables(self):
        self.bricks()
        flags = f"--user {UMAT}"
        self.solve("whole", flags)
        self.assertGreater(tables(self.folder / "whole" / "results.vtkhdf")["VTKHDF/CellData/SDV1"][-1], 0)
        self.interrupt("broken", "checkpoint of", flags + " --checkpoint-every 0", count=3)
        self.write(UMAT.read_text().replace("/45", "/44"), "edited.f")
        self.assertIn("or their user subroutines", errors(self.solve("broken", "--resume --user edited.f", 2))[0])
        self.solve("broken", flags + " --resume --threads 2 --user-threads")
        self.assert_same_run("broken", "whole")
        if os.environ["HIGHFILL_MPIEXEC"]:
            self.solve("ranks", flags, ranks=2)
            self.assert_same_end("ranks", "whole", 1e-9)

    def test_the_point_driver_takes_them_too(self):
        self.write(USER.format(1), "soil.inp")
        for source in UMAT, VUMAT:
            arguments = ["--user", source, "--stress", "-100", "--test", "drained", "--strain", "0.05"]
            row = self.call([PROGRAM, "point", "soil.inp", *arguments], 0).stdout.splitlines()[-1].split(",")
            self.assertAlmostEqual(float(row[10]), (16 + 100 / 3**0.5) / (1 - 1 / 27**0.5), 5)


if __name__ == "__main__":
    unittest.main()
