"""Whole static jobs: their sweeps, times and answers."""

import csv
import shutil
import statistics
import subprocess
import sys
from pathlib import Path

from benchmarks.running import AIRPORT, PROGRAM, ROOT, Run, solve, timed, yardstick_rate

DECKS = ROOT / "tests" / "decks" / "solver"

# The column of the history that each deck states, and its value.
STATED = {
    "cam-clay-pad": ("RF2@BASE", 1758),
    "cracked-slab": ("RF2@BASE", 60),
    "field-modulus": ("U3@TOP", -0.02),
    "flat-slab": ("U3@MID", -0.048633),
    "level-ground": ("U2@CORNER", 0),
    "nafems-nl1": ("MISES@E", 5.673),
    "steady-creep": ("U1@TOP", 1.0669),
    "stiff-on-soft": ("U2@MID", -0.036255),
    "undrained-locking": ("U2@MID", -0.0083813),
    "wide-load": ("U3@MID", -0.00990476),
}


def last_value(column: str, step: int | None = None) -> float:
    with Path("out/history.csv").open() as file:
        return float([row for row in csv.DictReader(file) if step in (None, int(row["step"]))][-1][column])


def block() -> None:
    timed(PROGRAM, "bench", "--static", "--elements", str(46**3), "--write-decks", ".")
    plain, run = solve("run", "block.inp", "--plain-relaxation"), solve("run", "block.inp")
    settlement = last_value("U3@CENTRE")
    for name, own in ("plain", plain), ("accelerated", run):
        print(f"46^3 bricks, {name}: {own['sweeps']} sweeps, {own['wall']:.2f} s")
    for solver in ("SCALING", "CHOLESKY") if shutil.which("ccx") else ():
        deck = Path("block.inp").read_text().replace("*STATIC", f"*STATIC, SOLVER=ITERATIVE {solver}")
        Path("peer.inp").write_text(deck)
        wall, _ = timed("ccx", "peer")
        theirs = float(Path("peer.dat").read_text().split()[-1])
        print(
            f"CalculiX, iterative {solver.lower()}: {wall:.1f} s, {wall / run['wall']:.1f} times as long; "
            f"the settlements differ by {100 * abs(settlement / theirs - 1):.2f} %"
        )


def write_slope(dilation: float) -> Path:
    """One in two on a firm base, in 5,000 elements. Bishop's method gives 1.38 (Griffiths and Lane 1999)."""
    deck = Path(f"slope-dilation-{dilation}.inp")
    deck.write_text(
        "*NODE\n1, 0, 0\n101, 32, 0\n5051, 0, 10\n5151, 12, 10\n*NGEN, NSET=BASE\n1, 101\n*NGEN, NSET=TOP\n5051, 5151\n"
        "*NFILL\nBASE, TOP, 50, 101\n*NSET, NSET=BACK, GENERATE\n1, 5051, 101\n"
        "*ELEMENT, TYPE=CPE4R\n1, 1, 2, 103, 102\n*ELGEN, ELSET=ALL\n1, 100, 1, 1, 50, 101, 100\n"
        "*SOLID SECTION, ELSET=ALL, MATERIAL=SOIL\n*MATERIAL, NAME=SOIL\n*DENSITY\n2\n*ELASTIC\n100000, 0.3\n"
        f"*MOHR COULOMB\n20, {dilation}\n*MOHR COULOMB HARDENING\n10, 0\n*BOUNDARY\nBASE, 1, 2\nBACK, 1\n"
        "*STEP\n*STRENGTH REDUCTION\n*DLOAD\nALL, GRAV, 10, 0, -1\n*END STEP\n"
    )
    return deck


def decks() -> None:
    """Small models that are hard for the elements or the iterations."""
    small = [deck for deck in sorted(DECKS.glob("*.inp")) if deck.stem != "site-time-step"]
    for deck in *small, write_slope(0), write_slope(20):
        run = solve("run", deck)
        said = [f"{run['elements']} elements", f"{run['sweeps']} sweeps", f"{run['wall']:.2f} s"]
        if deck.stem in STATED:
            column, right = STATED[deck.stem]
            said.append(f"{column} {last_value(column, 2 if deck.stem == 'field-modulus' else None):.5g} for {right}")
        if factor := run["steps"][-1].get("safety_factor"):
            said.append(f"factor {factor:.3f}")
        print(f"{deck.stem}: {', '.join(said)}", *(f"\n  warning: {text}" for text in run["warnings"]), flush=True)
    timed(PROGRAM, "embankment", AIRPORT, "--deck-only", "--out", "air")
    increments = solve("run", shutil.copy(DECKS / "site-time-step.inp", "."))["steps"][0]["increments"]
    print(f"site-time-step: {100 / increments:.2f} ms, which is {100 / increments / 2.40:.2f} of the true limit")


def user(repeats: int) -> None:
    """The strip footing, on one thread."""

    def seconds(deck: Path, *flags: str) -> float:
        return float(solve("run", deck, "--threads", "1", *flags)["steps"][-1]["seconds"])

    case = ROOT / "cases" / "user-material"
    for source in "umat.f", "vumat.f90":
        ratios = [
            seconds(case / "footing.inp", "--user", str(case / source))
            / seconds(ROOT / "cases" / "strip-footing" / "footing.inp")
            for _ in range(repeats)
        ]
        print(f"{source}: {statistics.median(ratios):.1f} times as long as the built-in law")


def describe(name: str, run: Run) -> None:
    site = run["site"]
    print(
        f"{name}: {run['elements']} elements, {run['sweeps']} sweeps "
        f"({run['steps'][-1]['force_evaluations']} for the safety factor), {run['wall']:.1f} s, "
        f"{run['peak_memory_bytes'] / run['elements']:.0f} bytes an element; "
        f"settlement {1e3 * site['settlement']['value']:.2f} mm, {site['differential']['value']:.3f} mm/m, "
        f"fill {1e3 * site['points'][0]['construction']['fill']:.0f} mm, "
        f"toe {1e3 * site['toe_movement']['with_construction']:.1f} mm, "
        f"factor {site['safety_factor']['value']:.3f}",
        flush=True,
    )


def airport(baseline: str | None, repeats: int) -> None:
    for flags in (), ("--plain-relaxation",), ("--accuracy", "0.0005"):
        describe(f"airport {' '.join(flags)}", solve("embankment", AIRPORT, *flags))
    ratios = []
    for _ in range(repeats if baseline else 1):
        describe("airport --mesh-size 4", run := solve("embankment", AIRPORT, "--mesh-size", "4"))
        if not baseline:
            return
        describe("  the baseline", before := solve("embankment", AIRPORT, "--mesh-size", "4", program=baseline))
        ratios.append(before["wall"] / run["wall"])
    settlement, factor = (
        100 * (run["site"][key]["value"] / before["site"][key]["value"] - 1) for key in ("settlement", "safety_factor")
    )
    print(
        f"{statistics.median(ratios):.2f} times as fast as the baseline, {min(ratios):.2f} to {max(ratios):.2f}; "
        f"the settlement differs by {settlement:+.2f} %, and the factor by {factor:+.2f} %"
    )


def millions(yardstick: str | None) -> None:
    """The airport's whole schedule and its safety factor, between two runs of the yardstick."""
    rates = [yardstick_rate(yardstick)] if yardstick else []
    describe("airport --mesh-size 1.14", run := solve("embankment", AIRPORT, "--mesh-size", "1.14"))
    if yardstick:
        rate = statistics.mean([*rates, yardstick_rate(yardstick)])
        print(f"the time of {run['wall'] * rate / run['elements']:.0f} yardstick steps, at {rate / 1e6:.1f} million/s")


def busy(repeats: int) -> None:
    """Beside one process that never sleeps, with no variable of OpenMP set."""

    def seconds(size: str) -> float:
        unset = "env -u OMP_PROC_BIND -u OMP_NUM_THREADS -u OMP_WAIT_POLICY -u GOMP_SPINCOUNT"
        return float(solve("embankment", AIRPORT, "--mesh-size", size, under=unset)["wall"])

    for size in "14", "8":
        ratios = []
        for _ in range(repeats):
            alone = seconds(size)
            with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as other:
                try:
                    ratios.append(seconds(size) / alone)
                finally:
                    other.kill()
        print(f"airport --mesh-size {size}: {statistics.median(ratios):.2f} times as long, at most {max(ratios):.2f}")


def threads() -> None:
    """The history has every digit."""
    results = set()
    for count in "1", "2", "3", "5":
        factor = solve("embankment", AIRPORT, "--threads", count)["site"]["safety_factor"]["value"]
        results.add((Path("out/history.csv").read_text(), factor))
    print(f"1, 2, 3 and 5 threads give {'the same bits' if len(results) == 1 else 'DIFFERENT results'}")
