"""Solves the three cases both ways at rising load, and draws them: compare.py FOLDER. Needs h5py and matplotlib."""

import csv
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import h5py
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

HERE = Path(__file__).resolve().parent
PROGRAM = os.environ.get("HIGHFILL", HERE.parents[1] / "build" / "highfill")
CASES = {"footing": (800, 4.2, 3.66), "arch": (600, 11, 15), "pressure-tunnel": (2000, 11, 15)}  # kPa; m shown
FRAMES = 4
PLASTIC, ELASTIC = "#d55e00", "#f2f0e6"


def call(*arguments: str | Path) -> None:
    subprocess.run([PROGRAM, *arguments, "--force"], check=True, capture_output=True)


def estimate(folder: Path, name: str, pressure: float) -> Path:
    case = folder / f"{name}-{pressure:g}.toml"
    case.write_text(re.sub(r"(?m)^pressure = .*", f"pressure = {pressure}", (HERE / f"{name}.toml").read_text()))
    call("layered", case, "--deck", "--out", case.with_suffix(".out"))
    return case.with_suffix(".out")


def draw_estimate(axes: Axes, out: Path) -> None:
    """On the left of the axis."""
    cells = np.genfromtxt(out / "section.csv", delimiter=",", names=True)
    (x, columns), (z, rows) = (np.unique(cells[name], return_inverse=True) for name in ("x", "depth"))
    zone = np.full((len(z), len(x)), np.nan)
    zone[rows, columns] = cells["plastic"]
    axes.contourf(x[x < 0], -z, zone[:, x < 0], levels=(-1, 0.5, 2), colors=(ELASTIC, PLASTIC))


def draw_elements(axes: Axes, out: Path, frame: int) -> float:
    """On the right, which is the half that the deck has. Returns the plastic area of both halves."""
    with h5py.File(out / "results.vtkhdf") as file:
        grid = file["VTKHDF"]
        corners = grid["Points"][()][grid["Connectivity"][()].reshape(-1, 4), :2]
        yields = grid["CellData/PEEQ"][()].reshape(-1, len(corners))[frame] > 0
    axes.add_collection(PolyCollection(corners, color=np.where(yields, PLASTIC, ELASTIC), linewidths=0.3))
    x, y = corners[yields].transpose(2, 0, 1)
    return float(abs((x * np.roll(y, 1, axis=1) - y * np.roll(x, 1, axis=1)).sum()))


def settlement_at(out: Path, share: float) -> float:
    with (out / "history.csv").open() as file:
        return next(-float(row["U2@POINT"]) for row in csv.DictReader(file) if float(row["step_time"]) == share)


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    figure, rows = plt.subplots(len(CASES), FRAMES, figsize=(12, 6.6), layout="constrained", height_ratios=(2, 3, 3))
    print("case, kPa; mm to orders 1, 2 and 4, and by elements; plastic m2 both ways; trusted kPa")
    for (name, (most, width, depth)), row in zip(CASES.items(), rows, strict=True):
        elements = folder / f"{name}.out"
        call("run", estimate(folder, name, most) / "check.inp", "--out", elements)
        for frame, axes in enumerate(row, 1):
            pressure = most * frame / FRAMES
            out = estimate(folder, name, pressure)
            summary = json.loads((out / "summary.json").read_text())
            draw_estimate(axes, out)
            area = draw_elements(axes, elements, frame)
            axes.axvline(0, color="k", linewidth=0.5)
            beyond = ", not trusted" if summary["trusted_load_share"] < 1 else ""
            axes.set(xlim=(-width, width), ylim=(-depth, 0), aspect="equal", title=f"{pressure:g} kPa{beyond}")
            settlements = [summary["settlement"][i] for i in (0, 1, 3)] + [settlement_at(elements, frame / FRAMES)]
            print(
                name,
                pressure,
                *(f"{1e3 * own:.2f}" for own in settlements),
                f"{summary['plastic_area']:.1f} {area:.1f} {summary['trusted_pressure']:.0f}",
            )
    figure.suptitle("Plastic zones: the estimate on the left of each axis, finite elements on the right. Lengths in m")
    figure.savefig(folder / "layered.png", dpi=90)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
