"""P.1812 beside P.452 on a part of the I-40 job, moved to a frequency that both hold for."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from coordination import JOB, SLICE, TILES, receivers_per_s
from harness import ROOT, print_table

# What stands in the job, and what takes its place.
CHANGES = {
    "freq_mhz = 29000": "freq_mhz = 3500",
    "diameter_m = 0.5": "diameter_m = 3",
    "exceeded_pct = 0.005": "exceeded_pct = 1",
    "pressure_hpa = 1013\ntemp_c = 15\n": "",
}


def rates(job: Path) -> Iterator[list[str]]:
    p452_per_s = receivers_per_s(*SLICE, "path.model=P.452-18", job=job)
    yield ["P.452-18", f"{p452_per_s:,.0f}", "1×"]

    def row(name: str, *settings: str, kernel: str = "auto") -> list[str]:
        per_s = receivers_per_s(*SLICE, "path.model=P.1812", *settings, kernel=kernel, job=job)
        return [name, f"{per_s:,.0f}", f"{p452_per_s / per_s:.2f}×"]

    yield row("P.1812")
    yield row("The same at 10 % of locations", "path.location_sigma_db=5.5", "path.location_pct=10")
    yield row("`--kernel scalar`", kernel="scalar")
    few = "station.spacing_km=110", "radials.azimuth_step_deg=2"
    yield row("Path by path", *few, "radials.method=path-by-path")


if __name__ == "__main__":
    if not TILES.is_dir():
        print(f"Skipped: no terrain in {TILES}; set GUARDBAND_SHARED")
        sys.exit()
    text = (ROOT / JOB).read_text()
    for old, new in CHANGES.items():
        text = text.replace(old, new)
    with tempfile.TemporaryDirectory() as folder:
        moved = Path(folder, "job.toml")
        moved.write_text(text)
        print_table(["One core, both criteria", "Receivers a second", "Time"], rates(moved))
