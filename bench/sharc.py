"""SHARC's reference scenarios on one core, against the time that SHARC takes for a snapshot.

SHARC's times are the recorded ones below, from another day and machine, unless GUARDBAND_SHARC is
the command that starts your own copy, such as "python /opt/SHARC/sharc/main_cli.py". It is then
timed in this run. Arguments name some of the scenarios.
"""

import os
import re
import shlex
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import SHARED, cost_of, print_table, run_job

# SHARC's seconds a snapshot on one core, from reference/sharc/README.md; and the factor to reach.
CASES = {
    "eess-downlink": (1.4, 2000),
    "eess-uplink": (1.6, 2000),
    "shipped-default": (0.062, 2000),
    "macro-fss-space": (0.15, 2000),
    "indoor-space": (0.034, 2000),
    "single-fixed-service": (0.0032, 500),
    "hotspot-earth-station": (0.055, 2000),
    "radio-astronomy": (0.12, 2000),
    "radar": (0.39, 2000),
    "haps-into-imt": (0.051, 2000),
    "earth-station-into-imt": (0.071, 2000),
}
SECONDS_AT_TARGET = 2.0
PEER = shlex.split(os.environ.get("GUARDBAND_SHARC", ""))


def time_peer_s(file: Path, recorded_s: float) -> float:
    """From two runs of different lengths, so that its start-up does not count."""

    def run_s(snapshots: int) -> float:
        text = re.sub(
            r"(?m)^num_snapshots\s*=.*$", f"num_snapshots = {snapshots}", file.read_text()
        )
        with tempfile.NamedTemporaryFile("w", suffix=".ini") as copy:
            copy.write(text)
            copy.flush()
            # SHARC writes into a folder that it does not make.
            in_folder = "sh", "-c", 'mkdir output && exec "$@"', "sh"
            return cost_of([*in_folder, *PEER, "-p", copy.name]).cpu_s

    more = round(10 / recorded_s)
    return (run_s(1 + more) - run_s(1)) / more


def rows() -> Iterator[list[str]]:
    for case in sys.argv[1:] or CASES:
        recorded_s, target = CASES[case]
        file = SHARED / "reference/sharc" / case / "parameters.ini"
        sharc_s = time_peer_s(file, recorded_s) if PEER else recorded_s
        snapshots = round(SECONDS_AT_TARGET * target / recorded_s)
        start_up_s = run_job(file, "snapshots=1").cpu_s
        snapshot_s = (run_job(file, f"snapshots={snapshots}").cpu_s - start_up_s) / snapshots
        yield [
            case,
            f"{sharc_s * 1e3:g}",
            f"{snapshot_s * 1e6:.1f}",
            f"{sharc_s / snapshot_s:,.0f}",
            f"{target:,}",
        ]


if __name__ == "__main__":
    if not (SHARED / "reference/sharc").is_dir():
        print(f"skipped: no SHARC files in {SHARED}; set GUARDBAND_SHARED", file=sys.stderr)
        sys.exit(0)
    sharc = "SHARC in this run, ms" if PEER else "SHARC as recorded elsewhere, ms"
    print_table(["Scenario", sharc, "Guardband, µs", "Times faster", "Target"], rows())
