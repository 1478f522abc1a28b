"""Runs the three footings on finer and finer meshes, and draws them: run.py FOLDER. Needs h5py and matplotlib."""

import csv
import os
import subprocess
import sys
from pathlib import Path

import h5py
import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

HERE = Path(__file__).resolve().parent
PROGRAM = os.environ.get("HIGHFILL", HERE.parents[1] / "build" / "highfill")
VARIANTS = {"weightless": "ψ = 0, weightless", "dilatant": "ψ = 17.83°, weightless", "heavy": "ψ = 0, γ = 10 kN/m³"}
DIVISIONS = 1, 2, 4


def solve(folder: Path, variant: str, division: int) -> Path:
    deck = folder / f"{variant}-{division}.inp"
    text = (HERE / f"{variant}.inp").read_text()
    deck.write_text(text.replace("n = 1", f"n = {division}").replace("INPUT=", f"INPUT={HERE}/"))
    out = deck.with_suffix(".out")
    subprocess.run(
        [PROGRAM, "run", deck, "--out", out, "--force", "--threads", "1"], check=True, stdout=subprocess.DEVNULL
    )
    return out


def curve(out: Path) -> tuple[list[float], list[float]]:
    with (out / "history.csv").open() as file:
        rows = list(csv.DictReader(file))
    return [-float(row["U2@FOOTING"]) for row in rows], [-float(row["RF2@FOOTING"]) / 1.525 for row in rows]


def draw_mechanism(axes: Axes, out: Path) -> float:
    """Plastic strain on the mesh moved by a fifth of its displacement. Returns the greatest heave."""
    with h5py.File(out / "results.vtkhdf") as file:
        grid = file["VTKHDF"]
        points, cells = grid["Points"][()], grid["Connectivity"][()].reshape(-1, 4)
        motion, flow = grid["PointData/U"][-len(points) :], grid["CellData/PEEQ"][-len(cells) :]
    corners = (points + motion / 5)[cells, :2]
    axes.add_collection(
        PolyCollection(corners, array=flow, cmap="YlOrRd", clim=(0, 3), edgecolors="0.6", linewidths=0.2)
    )
    axes.set(xlim=(0, 8.84), ylim=(0, 4.3), aspect="equal", xlabel="m")
    return float(motion[:, 1].max())


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    figure, (curves, sections) = plt.subplots(
        2, 3, figsize=(12, 5.6), sharey="row", layout="constrained", height_ratios=(3, 2)
    )
    print("variant, elements, final pressure (kPa), greatest heave (m)")
    for (variant, title), chart, section in zip(VARIANTS.items(), curves, sections, strict=True):
        for division in DIVISIONS:
            out = solve(folder, variant, division)
            settlement, pressure = curve(out)
            chart.plot(settlement, pressure, label=f"{128 * division**2} elements")
            section.clear()
            print(f"{variant}, {128 * division**2}, {pressure[-1]:.1f}, {draw_mechanism(section, out):.2f}", flush=True)
        chart.axhline(1207.5, color="k", linestyle="--", linewidth=0.8, label="Terzaghi")
        chart.axhline(1023.6, color="k", linestyle=":", linewidth=0.8, label="Prandtl")
        chart.set(title=title, xlabel="settlement, m", xscale="log", xlim=(1.52e-3, 1.52))
    curves[0].set(ylabel="pressure, kPa")
    curves[0].legend(loc="lower right")
    figure.colorbar(sections[0].collections[0], ax=sections, label="PEEQ", extend="max", pad=0.01)
    figure.savefig(folder / "textbook-footing.png", dpi=90)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
