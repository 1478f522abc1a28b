"""Users' Fortran as it is written for Abaqus: the decks of tests/decks/, and each subroutine and utility."""

import os
import unittest

import numpy as np
from support import PROGRAM, SOURCE, FolderTest, errors

DECKS = SOURCE / "tests" / "decks"

HEADS = {
    "umat": """(stress,statev,ddsdde,sse,spd,scd,rpl,ddsddt,drplde,drpldt,stran,dstran,time,dtime,temp,dtemp,&
predef,dpred,cmname,ndi,nshr,ntens,nstatv,props,nprops,coords,drot,pnewdt,celent,f0,f1,noel,npt,layer,kspt,jstep,kinc)
dimension stress(ntens),statev(*),ddsdde(ntens,ntens),stran(ntens),dstran(ntens),time(2),props(*),coords(3),jstep(4)""",
    "vumat": """(nblock,ndir,nshr,nstatev,nfieldv,nprops,lanneal,steptime,totaltime,dt,cmname,coordmp,charlength,&
props,density,straininc,spin,tempold,u0,f0,fieldold,stressold,stateold,e0,p0,tempnew,u1,f1,fieldnew,stressnew,statenew,e1,p1)
dimension props(*),straininc(nblock,ndir+nshr),stressold(nblock,ndir+nshr),stressnew(nblock,ndir+nshr)
dimension stateold(nblock,nstatev),statenew(nblock,nstatev)""",
    "usdfld": """(field,statev,pnewdt,direct,t,celent,time,dtime,cmname,orname,nfield,nstatv,noel,npt,&
layer,kspt,kstep,kinc,ndi,nshr,coord,jmac,jmatyp,matlayo,laccfla)
dimension field(nfield),statev(nstatv),time(2)""",
    "vusdfld": """(nblock,nstatev,nfieldv,nprops,ndir,nshr,jelem,kintpt,klayer,ksecpt,steptime,totaltime,dt,&
cmname,coordmp,direct,t,charlength,props,stateold,statenew,field)
dimension jelem(nblock),props(nprops),stateold(nblock,nstatev),statenew(nblock,nstatev),field(nblock,nfieldv)""",
    "uvarm": """(uvar,direct,t,time,dtime,cmname,orname,nuvarm,noel,npt,layer,kspt,kstep,kinc,ndi,nshr,coord,&
jmac,jmatyp,matlayo,laccfla)
dimension uvar(nuvarm),time(2),array(15),jarray(15)
character*3 flags(15)""",
    "creep": """(decra,deswa,statev,serd,ec,esw,p,qtild,temp,dtemp,predef,dpred,time,dtime,cmname,leximp,lend,&
coords,nstatv,noel,npt,layer,kspt,kstep,kinc)
dimension decra(5),deswa(5),statev(*),time(3),ec(2),esw(2)""",
    "dload": "(f,kstep,kinc,time,noel,npt,layer,kspt,coords,jltyp,sname)\ndimension time(2),coords(3)\n"
    "character*80 sname",
    "disp": "(u,kstep,kinc,time,node,noel,jdof,coords)\ndimension u(3),time(3),coords(3)",
    "voidri": "(ezero,coords,noel)\ndimension coords(3)",
    "sdvini": "(statev,coords,nstatv,ncrds,noel,npt,layer,kspt)\ndimension statev(nstatv)",
    "uexternaldb": "(lop,lrestart,time,dtime,kstep,kinc)\ndimension time(2)",
    "vexternaldb": "(lop,i_array,niarray,r_array,nrarray)\ndimension i_array(niarray),r_array(nrarray)",
}

SPRING = """ddsdde = 0
do i = 1, ntens
  ddsdde(i,i) = merge(props(1), props(1)/2, i <= ndi)
end do
stress = stress + matmul(ddsdde, dstran)
"""
EXPLICIT_SPRING = "stressnew = stressold + props(1)*straininc\n"


def routine(name, body, uses=""):
    arguments, declarations = HEADS[name].split(")\n", 1)
    return f"subroutine {name}{arguments})\n{uses}include 'aba_param.inc'\n{declarations}\n{body}\nend\n"


def column(material, count=2, kind="CPE4"):
    """Unit squares one above another, on rollers. The last is TOP, under the nodes LID."""
    nodes = "".join(f"{2 * j + i + 1}, {i}, {j}\n" for j in range(count + 1) for i in (0, 1))
    elements = "".join(f"{j + 1}, {2 * j + 1}, {2 * j + 2}, {2 * j + 4}, {2 * j + 3}\n" for j in range(count))
    return (
        f"*NODE, NSET=ALL\n{nodes}*ELEMENT, TYPE={kind}, ELSET=ALL\n{elements}*ELSET, ELSET=TOP\n{count}\n"
        f"*NSET, NSET=BASE\n1, 2\n*NSET, NSET=LID\n{2 * count + 1}, {2 * count + 2}\n*SURFACE, NAME=Roof\nTOP, S3\n"
        f"*SOLID SECTION, ELSET=ALL, MATERIAL=M\n*MATERIAL, NAME=M\n*DENSITY\n1e-2\n{material}"
        "*BOUNDARY\nALL, 1\nBASE, 2\n"
    )


def step(options="", procedure="*STATIC", head=", NLGEOM=NO"):
    return (
        f"*STEP{head}\n{procedure}\n{options}*OUTPUT, HISTORY, NUMBER INTERVAL=4\n*NODE OUTPUT, NSET=BASE\nRF2\n"
        "*NODE OUTPUT, NSET=LID\nU2\n*ELEMENT OUTPUT, ELSET=TOP\nS, SDV, UVARM, FV, CEEQ, CESW, VOIDR\n*END STEP\n"
    )


def user(states, more=""):
    return f"*USER MATERIAL, CONSTANTS=1\n1000\n*DEPVAR{more}\n{states}\n"


ELASTIC = "*ELASTIC\n1000, 0\n"
EXPLICIT = "*DYNAMIC, EXPLICIT\n, 1"
PRESS = "*DLOAD\nTOP, P3, 10\n"
REMOVE, ADD = "*MODEL CHANGE, REMOVE\nTOP\n", "*MODEL CHANGE, ADD\nTOP\n"


class UserTest(FolderTest):
    def run_with(self, deck, source, code=0, flags="", ranks=1):
        self.write(deck)
        self.write(source, "own.f90")
        self.done = self.solve("out", f"--force --user own.f90 {flags}", code, ranks=ranks)
        return self.history("out") if code == 0 else "\n".join(errors(self.done))

    def assert_at(self, history, name, times, values, tolerance=1e-5):
        found = np.interp(times, history["total_time"], history[name])
        np.testing.assert_allclose(found, values, rtol=0, atol=tolerance * np.abs(values).max(), err_msg=name)

    def each_number_of_ranks(self):
        return [1, 2] if os.environ["HIGHFILL_MPIEXEC"] else [1]


class StatedValues(UserTest):
    def stated(self, name):
        self.done = self.solve(name, f"--user {DECKS / name}.f --accuracy 1e-4", deck=DECKS / f"{name}.inp")
        return self.history(name)

    def test_each_deck_gives_the_values_that_it_states(self):
        for name, values in {
            "direct-periodic": {"SDV1@SOIL": 32},
            "intel-fortran": {"U3@TOP": -0.01},
            "uexternaldb": {"U2@TOP": -0.005},
            "umat-state-after-adding": {"SDV1@LIFT": 400},
            "umat-time-zero": {"U2@TOP": -0.011196, "SDV1@E": 0.011196, "SDV2@E": 1},
            "unset-local": {"U3@TOP": -0.01},
            "vumat-arguments": {"SDV1@E": 77, "SDV2@E": 1, "SDV3@E": 2, "SDV4@E": 3, "SDV5@E": 6},
            "state-without-depvar": {"U3@TOP": -0.01},
        }.items():
            found = self.stated(name)
            for column_name, value in values.items():
                np.testing.assert_allclose(found[column_name][-1], value, 1e-4, err_msg=name)
        self.assertIn("no *DEPVAR, so they are not kept", self.done.stderr)
        np.testing.assert_array_equal(self.history("direct-periodic")["step_time"], 0.125 * np.arange(33))

    def test_a_umat_is_told_its_element_its_procedure_and_its_length(self):
        found = self.stated("umat-arguments")
        self.assertEqual((found["SDV1@A"][-1], found["SDV1@B"][-1]), (1, 2))
        self.assertEqual((found["SDV2@A"][found["step"] == 1][-1], found["SDV2@A"][-1]), (61, 22))
        self.assertAlmostEqual(found["SDV3@A"][-1], 0.5)


class Materials(UserTest):
    def test_one_increment_starts_each_step_and_their_times_join_up(self):
        source = routine(
            "umat",
            SPRING.replace("props(1)", "(props(1)*(1 - 300*stran(2)))")
            + "if (time(1) == 0) statev(1) = statev(1) + 1\nif (kinc == 1) statev(2) = statev(2) + 1\n"
            "statev(3) = statev(3) + dtime\nstatev(4) = max(statev(4), abs(time(2) + dtime - statev(3)))",
        )
        deck = column(user(4)) + step(PRESS, "*VISCO\n, 10") + step("*DLOAD\nTOP, P3, 50\n", head=", AMPLITUDE=STEP")
        found = self.run_with(deck, source)
        self.assertGreater(self.summary("out")["steps"][1]["increments"], 8)
        np.testing.assert_allclose([found[f"SDV{i}@TOP"][-1] for i in range(1, 5)], [2, 2, 11, 0], atol=1e-12)

    def test_celent_is_that_of_the_whole_element(self):
        source = routine("umat", SPRING + "statev(1) = max(statev(1), celent)\nstatev(2) = jstep(2)\nstatev(3) = temp")
        warm = "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nALL, 21\n"
        for procedure, key in ("*STATIC, DIRECT", 2), ("*DYNAMIC\n, 0.01", 11), (EXPLICIT, 17):
            found = self.run_with(column(user(3), kind="CAX4") + warm + step("", procedure), source)
            np.testing.assert_allclose([found[f"SDV{i}@TOP"][-1] for i in range(1, 4)], [1, key, 21])

    def test_state_outlasts_removal_and_a_checkpoint_unless_sdvini_sets_it(self):
        source = routine("umat", SPRING + "statev(1) = max(statev(1), -stress(2))")
        first = column(user(2), 4) + step(PRESS) + step(REMOVE + "*DLOAD, OP=NEW\n")
        for ranks in self.each_number_of_ranks():
            self.run_with(first, source, ranks=ranks)
            self.write(first + step(ADD))
            self.solve("out", "--resume --user own.f90")
            self.assertAlmostEqual(self.history("out")["SDV1@TOP"][-1], 10, 5)
        again = first.replace("*STEP", "*INITIAL CONDITIONS, TYPE=SOLUTION, USER\n*STEP", 1) + step(ADD)
        found = self.run_with(again, source + routine("sdvini", "statev(2) = statev(2) + 1"))
        np.testing.assert_allclose([found["SDV1@TOP"][-1], found["SDV2@TOP"][-1]], [10, 2], 1e-6)

    def test_a_umat_has_no_strain_after_utol(self):
        deck = column(user(1)) + step(PRESS, "*GEOSTATIC, UTOL") + step("*DLOAD\nTOP, P3, 15\n")
        found = self.run_with(deck, routine("umat", SPRING + "statev(1) = stran(2) + dstran(2)"))
        self.assertAlmostEqual(found["SDV1@TOP"][-1], -0.005)

    def test_state_that_is_read_needs_depvar(self):
        body = "stress(2) = stress(2) - statev(1)\n" + SPRING + "if (stress(2) < -6) statev(1) = 1"
        deck = column("*USER MATERIAL, CONSTANTS=1\n1000\n") + step(PRESS)
        self.assertIn(
            "needs state variables, and its material has no *DEPVAR", self.run_with(deck, routine("umat", body), 3)
        )

    def test_a_deleted_element_carries_nothing_and_may_turn_inside_out(self):
        standard = routine("umat", SPRING + "if (noel == 2 .and. stress(2) < -50) statev(1) = 0")
        explicit = routine("vumat", EXPLICIT_SPRING + "if (stressnew(1,2) < -50) statenew(1,1) = 0")
        push = "*BOUNDARY, TYPE=VELOCITY\nLID, 2, 2, -1.5\n3, 2\n4, 2\n"
        for source, procedure in (standard, "*STATIC\n0.02, 1, , 0.02"), (explicit, EXPLICIT):
            found = self.run_with(column(user(1, ", DELETE=1")) + step(push, procedure, ", NLGEOM"), source)
            self.assertEqual((found["SDV1@TOP"][0], found["SDV1@TOP"][-1], found["S22@TOP"][-1]), (1, 0, 0))
            self.assertAlmostEqual(found["U2@LID"][-1], -1.5)

    def test_vusdfld_takes_its_properties_and_vgetvrm(self):
        body = """dimension rdata(maxblk*6), jdata(maxblk*6)
character*3 cdata(maxblk*6)
call vgetvrm('LE', rdata, jdata, cdata, jstatus)
field(1,1) = props(2)
statenew(1,1) = rdata(2) + jstatus
statenew(1,2) = jelem(1)"""
        material = "*ELASTIC, DEPENDENCIES=1\n1000, 0, , 0\n3000, 0, , 1\n"
        material += "*USER DEFINED FIELD, PROPERTIES=2\n9, 0.5\n*DEPVAR\n2\n"
        deck = column(material) + step("*BOUNDARY, TYPE=VELOCITY\nLID, 2, 2, -0.01\n3, 2\n4, 2\n", EXPLICIT)
        found = self.run_with(deck, routine("vusdfld", body).replace("aba_param", "vaba_param"))
        np.testing.assert_allclose(
            [found[f"{name}@TOP"][-1] for name in ("S22", "SDV1", "SDV2")], [-20, -0.01, 2], 0.005
        )

    def test_uvarm_sees_the_end_of_the_increment_and_the_soil_is_still_weakened(self):
        asked = [
            ("S", 2),
            ("E", 2),
            ("PE", 2),
            ("PE", 7),
            ("EE", 2),
            ("PEEQ", 1),
            ("SINV", 1),
            ("TEMP", 1),
            ("CEEQ", 1),
        ]
        body = "".join(
            f"call getvrm('{name}',array,jarray,flags,jrcd,jmac,jmatyp,matlayo,laccfla)\nuvar({i}) = array({k})\n"
            for i, (name, k) in enumerate(asked, 1)
        )
        material = ELASTIC + "*PLASTIC\n5, 0\n15, 0.1\n*USER OUTPUT VARIABLES\n10\n"
        deck = column(material, kind="CAX4").replace("ALL, 1\n", "1, 1\n3, 1\n5, 1\n") + step(PRESS)
        found = self.run_with(
            deck + "*STEP\n*STRENGTH REDUCTION\n*END STEP\n", routine("uvarm", body + "uvar(10) = time(2)")
        )
        np.testing.assert_allclose(
            [found[f"UVARM{i}@TOP"][-1] for i in range(1, 11)],
            [-10, -0.06, -0.05, 0.05, -0.01, 0.05, 10, 0, 0, 1],
            1e-4,
        )
        self.assertAlmostEqual(self.summary("out")["steps"][1]["safety_factor"], 1.5, delta=0.01)

    def test_creep_matches_the_built_in_laws(self):
        timed = "(time(2)**0.5d0 - max(time(2) - dtime, 0d0)**0.5d0)/0.5d0"
        cone = "*DRUCKER PRAGER\n20, 1, 10\n*DRUCKER PRAGER HARDENING\n50, 0\n*DRUCKER PRAGER CREEP"
        cap = "*CAP PLASTICITY\n5, 20, 0.5\n*CAP HARDENING\n8, 0\n108, 0.1\n*CAP CREEP"
        tight = "--accuracy 5e-4"
        for law in "*CREEP", cone, cap, cap + ", MECHANISM=CONSOLIDATION":
            body = (
                f"decra(1) = 1e-4*qtild**1.5*{timed}\ndeswa(1) = 1e-4*abs(p)**1.5*{timed}\nstatev(1) = ec(2) + esw(2)"
            )
            steps = step(PRESS, "*VISCO\n, 4")
            expected = self.run_with(
                column(f"{ELASTIC}{law}, LAW=TIME\n1e-4, 1.5, -0.5\n") + steps, routine("creep", body), flags=tight
            )
            found = self.run_with(
                column(f"{ELASTIC}*DEPVAR\n1\n{law}, LAW=USER\n") + steps, routine("creep", body), flags=tight
            )
            self.assertGreater(expected["CEEQ@TOP"][-1], 1e-5)
            for name, same in ("U2@LID", "U2@LID"), ("CEEQ@TOP", "CEEQ@TOP"), ("SDV1@TOP", "CEEQ@TOP"):
                np.testing.assert_allclose(found[name][-1], expected[same][-1], 2e-3, err_msg=law)

    def test_creep_may_harden_with_the_strain_at_the_end_of_the_increment(self):
        # d ec/dt = 1e-7 q/ec, so ec = sqrt(2e-7 q t).
        deck = column(ELASTIC + "*CREEP, LAW=USER\n", kind="CAX4").replace("ALL, 1\n", "1, 1\n3, 1\n5, 1\n")
        source = routine("creep", "decra(1) = 2e-7*qtild*dtime/(ec(1) + ec(2))")
        found = self.run_with(deck + step(PRESS, "*VISCO\n, 50"), source)
        self.assert_at(found, "CEEQ@TOP", [12.5, 50], [0.005, 0.01], 1e-3)

    def test_voidri_gives_each_point_its_void_ratio(self):
        start = "*INITIAL CONDITIONS, TYPE=STRESS\nALL, -10, -10, -10\n*INITIAL CONDITIONS, TYPE=RATIO, USER\n"
        deck = column("*POROUS ELASTIC\n0.02, 0.3\n") + start + step(PRESS, "*GEOSTATIC")
        found = self.run_with(deck, routine("voidri", "ezero = 1 - 0.1*coords(2) + 0.01*noel"))
        self.assertAlmostEqual(found["VOIDR@TOP"][-1], 0.87)

    def test_a_nan_is_reported_as_one(self):
        nan = "sqrt(min(-1d0, -abs({})))"
        field = "*ELASTIC, DEPENDENCIES=1\n1000, 0, , 0\n2000, 0, , 1\n*USER DEFINED FIELD\n"
        for material, options, source, code in (
            (user(1), PRESS, routine("umat", SPRING + f"stress(1) = {nan.format('dtime')}"), 2),
            (user(1), PRESS, routine("umat", SPRING + f"if (time(1) > 0.4) stress(4) = {nan.format('dtime')}"), 3),
            (field, PRESS, routine("usdfld", f"if (time(1) > 0.4) field(1) = {nan.format('dtime')}"), 3),
            (ELASTIC + "*CREEP, LAW=USER\n", PRESS, routine("creep", f"decra(1) = {nan.format('dtime')}"), 3),
            (ELASTIC, "*DLOAD\nTOP, P3NU\n", routine("dload", f"f = {nan.format('f')}"), 3),
            (ELASTIC, "*BOUNDARY, USER\nLID, 2\n", routine("disp", f"u(1) = {nan.format('u(1)')}"), 3),
        ):
            said = self.run_with(column(material) + step(options, "*VISCO\n, 1"), source, code)
            self.assertIn("not a finite number (NaN)", said)
            self.assertNotIn("collapse", said)


class Conditions(UserTest):
    def test_dload_gives_pressures_and_body_forces_through_later_steps(self):
        body = """if (jltyp == 23) f = f*coords(1)*time(2)
if (jltyp == 0 .and. sname == 'ROOF') f = 3
if (jltyp == 2) f = -coords(2)*kstep"""
        loads = "*DLOAD\nTOP, P3NU, 20\nALL, BYNU\n*DSLOAD\nROOF, PNU\n"
        deck = column(ELASTIC, 4) + step(loads) + step() + step("*DLOAD\nTOP, P3NU, 40\n") + step("*DLOAD, OP=NEW\n")
        for ranks in self.each_number_of_ranks():
            found = self.run_with(deck, routine("dload", body), ranks=ranks)
            self.assert_at(found, "RF2@BASE", [0.5, 1.25, 2.25, 3.5, 4], [16, 31.5, 72, 45, 3])

    def test_dload_follows_its_face_and_acts_in_dynamics(self):
        stretch = "*BOUNDARY\n2, 1, 1, 1\n4, 1, 1, 1\n6, 1, 1, 1\n*DLOAD\nTOP, P3NU\n"
        found = self.run_with(column(ELASTIC) + step(stretch, head=", NLGEOM"), routine("dload", "f = 5"))
        self.assertAlmostEqual(found["RF2@BASE"][-1], 10, 4)
        found = self.run_with(
            column(ELASTIC) + step("*DLOAD\nTOP, P3NU\n", EXPLICIT), routine("dload", "f = 8*time(1)")
        )
        self.assert_at(found, "RF2@BASE", [0.5, 1], [4, 8], 0.01)

    def test_disp_gives_displacements_and_velocities_through_later_steps(self):
        source = routine("disp", "if (jdof == 2 .and. node > 8) u(1) = -1e-3*coords(2)*time(2)**2")
        for procedure in "*STATIC\n0.05, 1, , 0.05", EXPLICIT:
            for kind, values in ("DISPLACEMENT", [-0.001, -0.016]), ("VELOCITY", [-0.004 / 24, -0.032 / 3]):
                deck = (
                    column(ELASTIC, 4)
                    + step(f"*BOUNDARY, USER, TYPE={kind}\nLID, 2\n", procedure)
                    + step("", procedure)
                )
                for ranks in self.each_number_of_ranks() if kind == "DISPLACEMENT" else [1]:
                    self.assert_at(self.run_with(deck, source, ranks=ranks), "U2@LID", [0.5, 2], values, 1e-3)

    def test_disp_may_jump_and_moves_the_nodes_of_removed_elements(self):
        source = routine("disp", "u(1) = -0.02")
        found = self.run_with(column(ELASTIC) + step("*BOUNDARY, USER\nLID, 2\n"), source)
        self.assert_at(found, "RF2@BASE", [0.25, 1], [10, 10])
        found = self.run_with(column(ELASTIC) + step(REMOVE + "*BOUNDARY, USER\nLID, 2\n") + step(ADD), source)
        np.testing.assert_allclose([found["U2@LID"][-1], found["RF2@BASE"][-1]], [-0.02, 0], atol=1e-9)

    def test_both_give_the_same_bits_after_an_interruption(self):
        source = routine("dload", "f = sin(time(2))*coords(1)") + routine("disp", "u(1) = -1e-3*time(2)")
        options = "*DLOAD\nALL, BYNU\n1, P3NU\n*BOUNDARY, USER\nLID, 2\n"
        self.write(column(ELASTIC, 30) + step(options, "*STATIC, DIRECT\n0.02, 1", ", NLGEOM") + step("", EXPLICIT))
        self.write(source, "own.f90")
        self.solve("whole", "--user own.f90")
        self.interrupt("broken", "checkpoint of", "--user own.f90 --checkpoint-every 0", count=5)
        self.interrupt("broken", "checkpoint of", "--user own.f90 --checkpoint-every 0 --resume", count=100)
        self.solve("broken", "--user own.f90 --resume")
        self.assert_same_run("broken", "whole")


class Job(UserTest):
    LOG = """character*256 folder, name
call getoutdir(folder, nfolder)
call getjobname(name, nname)
open(17, file=folder(1:nfolder)//'/'//name(1:nname)//'.txt', position='append')
write(17, *) {}
close(17)"""

    def logged(self):
        rows = np.loadtxt(self.folder / "deck.txt")
        (self.folder / "deck.txt").unlink()
        return rows.tolist()

    def test_uexternaldb_follows_the_analysis(self):
        source = routine("uexternaldb", self.LOG.format("lop, kstep, kinc, time(2)"))
        first = column(ELASTIC) + "*STEP\n*STATIC, DIRECT\n0.5, 1\n*END STEP\n"
        self.run_with(first, source)
        start, end = [0, 0, 0, 0], [[6, 1, 2, 1], [3, 1, 2, 1]]
        increments = [[1, 1, 1, 0], [2, 1, 1, 0.5], [1, 1, 2, 0.5], [2, 1, 2, 1]]
        self.assertEqual(self.logged(), [start, [5, 1, 1, 0], *increments, *end])
        self.write(first + "*STEP\n*STATIC\n*END STEP\n")
        self.assertIn("COMMON blocks", self.solve("out", "--resume --user own.f90").stderr)
        self.assertEqual([row[0] for row in self.logged()], [0, 4, 5, 1, 2, 6, 3])

    def test_vexternaldb_follows_the_analysis_and_may_shorten_increments(self):
        body = self.LOG.format("lop, i_array(1:4), r_array(1)") + "\nif (lop == 2) r_array(3) = 0.001"
        self.run_with(column(ELASTIC) + "*STEP\n" + EXPLICIT[:-1] + "0.002\n*END STEP\n", routine("vexternaldb", body))
        rows = self.logged()
        self.assertEqual([row[0] for row in rows], [0, 1, 2, 3, 4, 2, 3, 4, 5, 6])
        self.assertEqual(rows[0][1:3], [6, 2])
        self.assertEqual([row[4:] for row in rows if row[0] == 4], [[1, 0.001], [2, 0.002]])

    def test_getpartinfo_and_getinternal_undo_each_other(self):
        body = f"""character*80 part
{SPRING}call getpartinfo(noel, 1, part, label, jrcd)
call getinternal(part, label, 1, number, jrcd2)
statev(1) = merge(label, -label, part == 'I2') + jrcd + jrcd2
statev(2) = number"""
        deck = (DECKS / "umat-arguments.inp").read_text().replace("\n1, 1, 2, 3, 4, 5,", "\n7, 1, 2, 3, 4, 5,")
        deck = deck.replace("INSTANCE=I1\n1", "INSTANCE=I1\n7").replace("INSTANCE=I2\n1", "INSTANCE=I2\n7")
        for ranks in self.each_number_of_ranks():
            found = self.run_with(deck, routine("umat", body), ranks=ranks)
            np.testing.assert_allclose(
                [found[name][-1] for name in ("SDV1@A", "SDV2@A", "SDV1@B", "SDV2@B")], [-7, 1, 7, 2]
            )


class Source(UserTest):
    def settlement(self, *files):
        self.write(column(user(1)) + step(PRESS))
        self.solve("out", "--force " + " ".join(f"--user {name}" for name in files))
        return self.history("out")["U2@LID"][-1]

    def test_several_files_in_any_order_and_language(self):
        self.write(
            routine("umat", "call halve(share)\n" + SPRING.replace("props(1)", "(gain*share*props(1))"), "use soil\n"),
            "a.f90",
        )
        self.write("module soil\nreal*8 :: gain = 8\nend module\n", "b.f90")
        self.write('#include <string>\nextern "C" void halve_(double* x) { *x = std::stod("0.5"); }\n', "c.cpp")
        self.assertAlmostEqual(self.settlement("a.f90", "b.f90", "c.cpp"), -0.005)
        self.write("module soil\nreal*8 :: gain = (8\nend module\n", "b.f90")
        self.assertIn("b.f90: does not compile", self.solve("out", "--force --user a.f90 --user b.f90", 2).stderr)

    def test_what_intel_allows(self):
        head = (DECKS / "intel-fortran.f").read_text().split("      dimension share")[0]
        body = f"""      structure /soil/
        real*8 e
      end structure
      record /soil/ clay
      logical firm, soft
      character*8 names(2)
      dimension share(4), pair(2,2)
      parameter (n = 2)
D     this line is only for debugging
\tshare = (/1, 1,
C     (/ a comment
     &  1, 0.5d0/)
      pair = reshape({" " * 92}[1, 2.5, 3, 4],
     &  (/n, n/))
      names = (/'a', 'long'/)
      firm = .true.
      soft = firm .xor. .true.
      if (firm .eq. .true.) clay.e = props(1)*pair(2,1)*sind(90d0)
      if (soft .ne. .false.) clay.e = 1
      if (names(2) .ne. 'long') clay.e = 1
      ddsdde = 0
      do 10 i = 1, ntens
        ddsdde(i,i) = clay.e*share(i)*2d0**-1
   10 stress(i) = stress(i) + ddsdde(i,i)*dstran(i)
      end
"""
        self.write(head.replace("      include", "      use ifport\n      include") + body, "own.for")
        self.assertAlmostEqual(self.settlement("own.for"), -0.016)

    def test_a_routine_that_nothing_would_call_is_refused_by_name(self):
        extra = "subroutine uhard(y)\nend\nsubroutine urdfil(lstop)\nend\n! call urdfil(k)\n"
        deck = column(user(1)) + step(PRESS)
        said = self.run_with(deck, routine("umat", "call uhard(y)\n" + SPRING) + extra, 2)
        self.assertIn("own.f90: defines URDFIL, which highfill would never call", said)
        self.write('#include <omi_for_c.h>\nextern "C" void FOR_NAME(vdload, VDLOAD)(int* n) {}\n', "own.cpp")
        self.assertIn("defines VDLOAD", self.call([PROGRAM, "check", "--user", "own.cpp", "deck.inp"], 2).stderr)

    def test_a_deck_that_needs_a_routine_names_it(self):
        for material, model, options, name in (
            (ELASTIC, "", "*DLOAD\nTOP, P3NU\n", "DLOAD"),
            (ELASTIC, "", "*BOUNDARY, USER\nLID, 2\n", "DISP"),
            (ELASTIC + "*CREEP, LAW=USER\n", "", "", "CREEP"),
            (ELASTIC + "*USER OUTPUT VARIABLES\n1\n", "", "", "UVARM"),
            (ELASTIC, "*INITIAL CONDITIONS, TYPE=RATIO, USER\n", "", "VOIDRI"),
        ):
            self.write(column(material) + model + step(options))
            self.assertRegex(self.solve("out", "", 2).stderr, rf"deck.inp:\d+: .* needs the subroutine {name};")


if __name__ == "__main__":
    unittest.main()
