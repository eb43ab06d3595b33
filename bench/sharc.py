"""SHARC's reference scenarios on one core, against the time that SHARC takes for a snapshot."""

import sys
from collections.abc import Iterator

from harness import SHARED, print_table, run_job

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


def rows() -> Iterator[list[str]]:
    for case, (sharc_s, target) in CASES.items():
        file = SHARED / "reference/sharc" / case / "parameters.ini"
        snapshots = round(SECONDS_AT_TARGET * target / sharc_s)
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
    print_table(["Scenario", "SHARC, ms", "Guardband, µs", "Times faster", "Target"], rows())
