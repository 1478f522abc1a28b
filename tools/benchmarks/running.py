"""Runs and times the program, an earlier build of it, and the yardstick."""

import json
import os
import subprocess
import time
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("HIGHFILL", str(ROOT / "build" / "highfill"))
AIRPORT = ROOT / "cases" / "airport" / "site.toml"
CORES = len(os.sched_getaffinity(0))

Run = dict[str, Any]


def timed(*command: str | Path) -> tuple[float, str]:
    start = time.monotonic()
    said = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return time.monotonic() - start, said


def solve(verb: str, source: str | Path, *flags: str, under: str = "", program: str = PROGRAM) -> Run:
    """The summary, with the log, the whole process's time and the sweeps of all its steps. It may be interrupted."""
    start = time.monotonic()
    command = *under.split(), program, verb, source, "--out", "out", "--force", *flags
    if (done := subprocess.run(command, check=False, capture_output=True, text=True)).returncode not in (0, 75):
        raise SystemExit(f"{source} ended with exit code {done.returncode}:\n{done.stderr}")
    summary: Run = json.loads(Path("out/summary.json").read_text())
    return summary | {
        "wall": time.monotonic() - start,
        "sweeps": sum(step["force_evaluations"] for step in summary["steps"]),
        "log": Path("out/run.log").read_text(),
    }


def built_baseline(baseline: str) -> str:
    """The program at that path, or else a build of that git revision, which is kept in the user's cache."""
    if Path(baseline).is_file():
        return str(Path(baseline).resolve())
    found = subprocess.run(["git", "-C", ROOT, "rev-parse", "--verify", baseline], check=False, capture_output=True)
    if found.returncode != 0:
        raise SystemExit(f"--baseline: {baseline} is neither a program nor a git revision")
    revision = found.stdout.decode().strip()
    folder = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "highfill" / f"baseline-{revision[:12]}"
    program = folder / "build" / "highfill"
    if not program.exists():
        print(f"Building {baseline} in {folder}", flush=True)
        folder.mkdir(parents=True, exist_ok=True)
        timed("git", "-C", ROOT, "archive", "--output", folder / "source.tar", revision)
        timed("tar", "-C", folder, "-xf", folder / "source.tar")
        timed(folder / "tools" / "build")
    return str(program)


def built_yardstick(side: int = 104) -> str | None:
    """The command that runs it on a cube of so many elements a side; None unless this is an x86 with AVX2."""
    if "avx2" not in Path("/proc/cpuinfo").read_text().split():
        return None
    program = Path("yardstick").resolve()
    source = ROOT / "tools" / "yardstick" / "yardstick.cpp"
    timed("g++", "-std=c++17", "-O3", "-march=native", "-fopenmp", source, "-o", program)
    return f"{program} {side} 100"


def yardstick_rate(command: str) -> float:
    return float(timed(*command.split())[1].split()[-1])
