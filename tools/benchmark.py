"""Repeats the figures of docs/performance.md, as ratios within one run. Give it the machine to itself."""

import argparse
import csv
import json
import os
import random
import re
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
PROGRAM = os.environ.get("HIGHFILL", str(ROOT / "build" / "highfill"))
AIRPORT = ROOT / "cases" / "airport" / "site.toml"
CORES = len(os.sched_getaffinity(0))


def timed(*command: str | Path) -> tuple[float, str]:
    start = time.monotonic()
    said = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return time.monotonic() - start, said


def solve(verb: str, source: str | Path, *flags: str) -> dict[str, Any]:
    """The summary, with the whole process's time and the sweeps of all its steps."""
    wall, _ = timed(PROGRAM, verb, source, "--out", "out", "--force", *flags)
    summary: dict[str, Any] = json.loads(Path("out/summary.json").read_text())
    return summary | {"wall": wall, "sweeps": sum(step["force_evaluations"] for step in summary["steps"])}


def renumber(mesh: Path) -> None:
    """Shuffles the lines of nodes and of elements, which is the order that the solver is given."""
    blocks = [block.splitlines(keepends=True) for block in re.split(r"(?m)^(?=\*)", mesh.read_text()) if block]
    for lines in blocks:
        if lines[0].startswith(("*NODE", "*ELEMENT")):
            lines[1:] = random.Random(1).sample(lines[1:], len(lines) - 1)
    mesh.write_text("".join(line for lines in blocks for line in lines))


def sweeps(yardstick: str | None) -> None:
    def show(name: str, law: str, *flags: str) -> None:
        run = solve("run", f"cube-{law}.inp", *flags)
        rate, beside = run["element_steps_per_second"], ""
        if yardstick and not flags:
            beside = f", {rate / float(timed(*yardstick.split())[1].split()[-1]):.2f} of the yardstick"
        size = run["peak_memory_bytes"] / run["elements"]
        print(f"{name}: {rate / 1e6:.1f} million element-steps a second{beside}; {size:.0f} bytes an element")

    timed(PROGRAM, "bench", "--write-decks", ".", "--steps", "200")
    show("Drucker-Prager", "drucker-prager")
    show("cap", "cap")
    show("Drucker-Prager on one thread", "drucker-prager", "--threads", "1")
    renumber(Path("cube-mesh.inp"))
    show("Drucker-Prager, shuffled", "drucker-prager")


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
    for power in range(4, largest + 1):
        size = "--json", "--elements", str(10**power)
        steps = str(max(20, 10 ** (8 - power) // 4))
        moving = json.loads(timed(PROGRAM, "bench", "--law", "drucker-prager", "--steps", steps, *size)[1])["laws"][0]
        still = json.loads(timed(PROGRAM, "bench", "--static", *size)[1])
        print(
            f"{still['elements']} elements: {moving['element_steps_per_second'] / 1e6:.1f} million a second; "
            f"static in {still['sweeps']} sweeps, {still['seconds']:.2f} s, {still['bytes_per_element']:.0f} bytes each"
        )


def airport() -> None:
    for flags in ("--plain-relaxation",), (), ("--mesh-size", "4"):
        run = solve("embankment", AIRPORT, *flags)
        site = run["site"]
        print(
            f"airport {' '.join(flags)}: {run['elements']} elements, {run['sweeps']} sweeps "
            f"({run['steps'][-1]['force_evaluations']} for the safety factor), {run['wall']:.0f} s; "
            f"settlement {1e3 * site['settlement']['value']:.2f} mm, factor {site['safety_factor']['value']:.3f}"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="of sweeps, block, sizes and airport; all if none is named")
    parser.add_argument("--yardstick", help="a command, by its full path, whose last word is element-steps a second")
    parser.add_argument("--largest", type=int, default=7, help="the power of ten of the largest size")
    options = parser.parse_args()
    parts = {
        "sweeps": lambda: sweeps(options.yardstick),
        "block": block,
        "sizes": lambda: sizes(options.largest),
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
