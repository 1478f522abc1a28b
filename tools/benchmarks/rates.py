"""The cost of a sweep: element-steps a second."""

import json
import random
import re
import shutil
import statistics
from collections.abc import Callable
from pathlib import Path

from benchmarks.running import AIRPORT, PROGRAM, solve, timed, yardstick_rate

BESIDE: list[float] = []  # the yardstick's rates so far


def renumber(mesh: Path) -> None:
    """Shuffles the lines of nodes and of elements, which is the order that the solver is given."""
    blocks = [block.splitlines(keepends=True) for block in re.split(r"(?m)^(?=\*)", mesh.read_text()) if block]
    for lines in blocks:
        if lines[0].startswith(("*NODE", "*ELEMENT")):
            lines[1:] = random.Random(1).sample(lines[1:], len(lines) - 1)
    mesh.write_text("".join(line for lines in blocks for line in lines))


def rate_of(deck: str, yardstick: str | None, *flags: str, seconds: int = 0) -> float:
    """Element-steps a second. With a yardstick, whose runs stand on both sides of this one, over that."""
    if yardstick and not BESIDE:
        BESIDE.append(yardstick_rate(yardstick))
    run = solve("run", deck, *flags, under=f"timeout --preserve-status --signal=USR1 {seconds}" if seconds else "")
    rate: float = run["element_steps_per_second"]
    size = run["peak_memory_bytes"] / run["elements"]
    print(f"  {deck} {' '.join(flags)}: {rate / 1e6:.1f} million a second, {size:.0f} bytes an element", flush=True)
    if not yardstick:
        return rate
    BESIDE.append(yardstick_rate(yardstick))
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


def explicit(baseline: str | None, repeats: int) -> None:
    """Wholly explicit decks, in turn with the baseline. Many short pairs average out the drift."""
    if not baseline:
        return print("explicit: give --baseline")

    def rate(program: str, law: str) -> float:
        said = timed(program, "bench", "--json", "--law", law, "--elements", "100000", "--steps", "150")[1]
        return float(json.loads(said)["laws"][0]["element_steps_per_second"])

    for law in "elastic", "drucker-prager", "cap", "mohr-coulomb":
        ratios = [rate(PROGRAM, law) / rate(baseline, law) for _ in range(4 * repeats)]
        print(f"{law}: {statistics.median(ratios):.2f} of the baseline's rate, {min(ratios):.2f} to {max(ratios):.2f}")
