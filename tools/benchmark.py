"""Repeats the figures of docs/performance.md, as ratios within one run. Give it the machine to itself."""

import argparse
import os
import tempfile
from collections.abc import Callable

from benchmarks import rates, statics
from benchmarks.running import CORES, built_baseline, built_yardstick


def main() -> None:
    parts: dict[str, Callable[[], None]] = {
        "sweeps": lambda: rates.sweeps(options.yardstick or built_yardstick(), options.repeats),
        "explicit": lambda: rates.explicit(baseline, options.repeats),
        "plane": rates.plane,
        "block": statics.block,
        "sizes": lambda: rates.sizes(options.largest),
        "decks": statics.decks,
        "user": lambda: statics.user(options.repeats),
        "ranks": lambda: rates.ranks(options.repeats),
        "threads": statics.threads,
        "busy": lambda: statics.busy(options.repeats),
        "airport": lambda: statics.airport(baseline, options.repeats),
        "millions": lambda: statics.millions(options.yardstick or built_yardstick(128)),
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"{', '.join(parts)}; all if none")
    parser.add_argument(
        "--yardstick",
        help="a command to run in its place, by its full path; the last word that it prints is element-steps a second",
    )
    parser.add_argument("--baseline", help="another build of highfill to compare with: its path, or a git revision")
    parser.add_argument("--largest", type=int, default=7, help="the power of ten of the largest size")
    parser.add_argument("--repeats", type=int, default=3, help="of each ratio")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()}")
    baseline = built_baseline(options.baseline) if options.baseline else None
    os.environ.update(OMP_NUM_THREADS=str(CORES), OMP_PROC_BIND="true")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in options.parts or parts:
            parts[name]()


if __name__ == "__main__":
    main()
