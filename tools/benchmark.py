"""Repeats the figures of docs/performance.md, as ratios within one run. Give it the machine to itself."""

import argparse
import csv
import json
import os
import random
import re
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
PROGRAM = os.environ.get("HIGHFILL", str(ROOT / "build" / "highfill"))
AIRPORT = ROOT / "cases" / "airport" / "site.toml"
CORES = len(os.sched_getaffinity(0))
BESIDE: list[float] = []  # the yardstick's rates so far


def timed(*command: str | Path) -> tuple[float, str]:
    start = time.monotonic()
    said = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return time.monotonic() - start, said


def solve(verb: str, source: str | Path, *flags: str, under: str = "") -> dict[str, Any]:
    """The summary, with the log, the whole process's time and the sweeps of all its steps. It may be interrupted."""
    start = time.monotonic()
    command = *under.split(), PROGRAM, verb, source, "--out", "out", "--force", *flags
    if (done := subprocess.run(command, check=False, capture_output=True, text=True)).returncode not in (0, 75):
        raise SystemExit(f"{source} ended with exit code {done.returncode}:\n{done.stderr}")
    summary: dict[str, Any] = json.loads(Path("out/summary.json").read_text())
    return summary | {
        "wall": time.monotonic() - start,
        "sweeps": sum(step["force_evaluations"] for step in summary["steps"]),
        "log": Path("out/run.log").read_text(),
    }


def renumber(mesh: Path) -> None:
    """Shuffles the lines of nodes and of elements, which is the order that the solver is given."""
    blocks = [block.splitlines(keepends=True) for block in re.split(r"(?m)^(?=\*)", mesh.read_text()) if block]
    for lines in blocks:
        if lines[0].startswith(("*NODE", "*ELEMENT")):
            lines[1:] = random.Random(1).sample(lines[1:], len(lines) - 1)
    mesh.write_text("".join(line for lines in blocks for line in lines))


def built_yardstick() -> str | None:
    """The command that runs it on a million elements; None unless this is an x86 processor with AVX2."""
    if "avx2" not in Path("/proc/cpuinfo").read_text().split():
        return None
    program = Path("yardstick").resolve()
    source = ROOT / "tools" / "yardstick" / "yardstick.cpp"
    timed("g++", "-std=c++17", "-O3", "-march=native", "-fopenmp", source, "-o", program)
    return f"{program} 104 100"


def run_yardstick(command: str) -> None:
    BESIDE.append(float(timed(*command.split())[1].split()[-1]))


def rate_of(deck: str, yardstick: str | None, *flags: str, seconds: int = 0) -> float:
    """Element-steps a second. With a yardstick, whose runs stand on both sides of this one, over that."""
    if yardstick and not BESIDE:
        run_yardstick(yardstick)
    run = solve("run", deck, *flags, under=f"timeout --preserve-status --signal=USR1 {seconds}" if seconds else "")
    rate: float = run["element_steps_per_second"]
    size = run["peak_memory_bytes"] / run["elements"]
    print(f"  {deck} {' '.join(flags)}: {rate / 1e6:.1f} million a second, {size:.0f} bytes an element", flush=True)
    if not yardstick:
        return rate
    run_yardstick(yardstick)
    return rate / statistics.mean(BESIDE[-2:])


def write_variants() -> None:
    """The Drucker-Prager cube shuffled and pressed statically, and its soil in the airport's mesh."""
    timed(PROGRAM, "bench", "--write-decks", ".", "--steps", "200")
    cube = Path("cube-drucker-prager.inp").read_text()
    renumber(Path(shutil.copy("cube-mesh.inp", "shuffled-mesh.inp")))
    Path("shuffled.inp").write_text(cube.replace("cube-mesh", "shuffled-mesh"))
    model = cube[: cube.index("*STEP")]
    Path("static.inp").write_text(model + "*STEP\n*STATIC, DIRECT\n*BOUNDARY\nLEVEL-100, 3, 3, -0.3\n*END STEP\n")
    timed(PROGRAM, "embankment", AIRPORT, "--deck-only", "--mesh-size", "1.45", "--out", "site")
    whole = "site/mesh.inp\n*ELSET, ELSET=CUBE\nSTRATUM-1, STRATUM-2, STRATUM-3, FILL, CUT"
    Path("airport.inp").write_text(
        model[: model.index("*BOUNDARY")].replace("cube-mesh.inp", whole)
        + "*BOUNDARY\nBASE, 1, 3\n*STEP\n*DYNAMIC, EXPLICIT, DIRECT\n1e-5, 2e-3\n"
        + cube[cube.index("*OUTPUT") :]
    )


def sweeps(yardstick: str | None, repeats: int) -> None:
    """Each case in turn, and then again, since a shared machine drifts."""
    write_variants()
    cases: dict[str, Callable[[], float]] = {
        "Drucker-Prager": lambda: rate_of("cube-drucker-prager.inp", yardstick),
        "shuffled": lambda: rate_of("shuffled.inp", yardstick),
        "the airport's mesh": lambda: rate_of("airport.inp", yardstick),
        "one thread": lambda: rate_of("cube-drucker-prager.inp", yardstick, "--threads", "1"),
        "cap": lambda: rate_of("cube-cap.inp", yardstick),
        "static, plain": lambda: rate_of("static.inp", yardstick, "--plain-relaxation", seconds=20),
        "static, conjugate": lambda: rate_of("static.inp", yardstick, seconds=30),
    }
    rounds = [{name: measure() for name, measure in cases.items()} for _ in range(repeats)]
    medians = {name: statistics.median(own[name] for own in rounds) for name in cases}
    for name, rate in medians.items():
        beside = f", {rate:.2f} of the yardstick" if yardstick else ""
        print(f"{name}: {rate / medians['Drucker-Prager']:.2f} of Drucker-Prager{beside}")
    if yardstick:
        print(f"the yardstick: {min(BESIDE) / 1e6:.1f} to {max(BESIDE) / 1e6:.1f} million a second")


def plane() -> None:
    """A square of CPE4R, shaken for the same number of element-steps at each size."""
    for count in 8, 32, 128, 512:
        row, top = count + 1, count * (count + 1) + 1
        Path(f"plane-{count * count}.inp").write_text(
            f"*NODE\n1, 0, 0\n{row}, {count}, 0\n{top}, 0, {count}\n{top + count}, {count}, {count}\n"
            f"*NGEN, NSET=BASE\n1, {row}\n*NGEN, NSET=TOP\n{top}, {top + count}\n*NFILL\nBASE, TOP, {count}, {row}\n"
            f"*ELEMENT, TYPE=CPE4R\n1, 1, 2, {row + 2}, {row + 1}\n"
            f"*ELGEN, ELSET=ALL\n1, {count}, 1, 1, {count}, {row}, {count}\n*SOLID SECTION, ELSET=ALL, MATERIAL=SOIL\n"
            "*MATERIAL, NAME=SOIL\n*DENSITY\n2\n*ELASTIC\n200000, 0.3\n*BOUNDARY\nBASE, 1, 2\n"
            f"*STEP\n*DYNAMIC, EXPLICIT, DIRECT\n1e-4, {3e3 / count**2}\n*DLOAD\nALL, BY, -1\n"
            "*OUTPUT, FIELD, NUMBER INTERVAL=1\n*OUTPUT, HISTORY, NUMBER INTERVAL=1\n*END STEP\n"
        )
        rate_of(f"plane-{count * count}.inp", None)


def block() -> None:
    timed(PROGRAM, "bench", "--static", "--elements", str(46**3), "--write-decks", ".")
    plain, run = solve("run", "block.inp", "--plain-relaxation"), solve("run", "block.inp")
    with Path("out/history.csv").open() as file:
        settlement = float(list(csv.DictReader(file))[-1]["U3@CENTRE"])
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


def sizes(largest: int) -> None:
    """The whole process's time takes in writing the deck and reading it."""
    for power in range(4, largest + 1):
        size = "--json", "--elements", str(10**power)
        steps = str(max(30, 10 ** (8 - power) // 4))
        wall, said = timed(PROGRAM, "bench", "--law", "drucker-prager", "--steps", steps, *size)
        moving, bandwidth = json.loads(said)["laws"][0], json.loads(said)["memory_bandwidth_bytes_per_second"]
        print(
            f"{moving['elements']} elements, dynamic: {moving['element_steps_per_second'] / 1e6:.1f} million a second, "
            f"{moving['bytes_per_element']:.0f} bytes each; {steps} steps, {wall:.1f} s in all; "
            f"memory at {bandwidth / 1e9:.0f} GB/s"
        )
        wall, said = timed(PROGRAM, "bench", "--static", *size)
        still = json.loads(said)
        print(
            f"  static: {still['sweeps']} sweeps in {still['seconds']:.2f} s, "
            f"{still['bytes_per_element']:.0f} bytes each; {wall:.1f} s in all"
        )


def user() -> None:
    """The strip footing, on one thread."""
    case = ROOT / "cases" / "user-material"
    built_in = solve("run", ROOT / "cases" / "strip-footing" / "footing.inp", "--threads", "1")["steps"][-1]["seconds"]
    for source in "umat.f", "vumat.f90":
        run = solve("run", case / "footing.inp", "--user", str(case / source), "--threads", "1")
        print(f"{source}: {run['steps'][-1]['seconds'] / built_in:.1f} times as long as the built-in law")


def ranks(repeats: int) -> None:
    """Two ranks of one thread against two threads, in turn, with the last checkpoint of each."""
    timed(PROGRAM, "bench", "--law", "drucker-prager", "--write-decks", ".", "--steps", "200")
    for verb, source in ("run", Path("cube-drucker-prager.inp")), ("embankment", AIRPORT):
        ratios = []
        for _ in range(repeats):
            threads = solve(verb, source, "--threads", "2")
            apart = solve(verb, source, "--threads", "1", under="mpirun -n 2 --bind-to core")
            ratios.append(apart["element_steps_per_second"] / threads["element_steps_per_second"])
            for run in threads, apart:
                peaks = " and ".join(f"{peak / 1e6:.0f}" for peak in run["peak_memory_bytes_by_rank"])
                said = re.findall(r"read in [^;]*", run["log"]) + re.findall("checkpoint of .*", run["log"])[-1:]
                print(f"  {run['ranks']} ranks: {run['sweeps']} sweeps, {peaks} MB, {', '.join(said)}", flush=True)
        print(f"{source.name}: {statistics.median(ratios):.2f} of threads, {min(ratios):.2f} to {max(ratios):.2f}")


def airport() -> None:
    for flags in ("--plain-relaxation",), (), ("--mesh-size", "4"):
        run = solve("embankment", AIRPORT, *flags)
        site = run["site"]
        print(
            f"airport {' '.join(flags)}: {run['elements']} elements, {run['sweeps']} sweeps "
            f"({run['steps'][-1]['force_evaluations']} for the safety factor), {run['wall']:.1f} s; "
            f"settlement {1e3 * site['settlement']['value']:.2f} mm, {site['differential']['value']:.3f} mm/m, "
            f"fill {1e3 * site['points'][0]['construction']['fill']:.0f} mm, "
            f"toe {1e3 * site['toe_movement']['with_construction']:.1f} mm, "
            f"factor {site['safety_factor']['value']:.3f}"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="sweeps, plane, block, sizes, user, ranks, airport; all if none")
    parser.add_argument(
        "--yardstick",
        help="a command to run in its place, by its full path; the last word that it prints is element-steps a second",
    )
    parser.add_argument("--largest", type=int, default=7, help="the power of ten of the largest size")
    parser.add_argument("--repeats", type=int, default=3, help="of the sweeps and the ranks")
    options = parser.parse_args()
    parts = {
        "sweeps": lambda: sweeps(options.yardstick or built_yardstick(), options.repeats),
        "plane": plane,
        "block": block,
        "sizes": lambda: sizes(options.largest),
        "user": user,
        "ranks": lambda: ranks(options.repeats),
        "airport": airport,
    }
    if unknown := set(options.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()}")
    os.environ.update(OMP_NUM_THREADS=str(CORES), OMP_PROC_BIND="true")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in options.parts or parts:
            parts[name]()


if __name__ == "__main__":
    main()
