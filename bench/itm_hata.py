"""ITM along radials, and Hata, RMa and ITM on the paths of a Monte Carlo study."""

import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

from coordination import TILES, receivers_per_s
from harness import print_table, run_job

MAST_COUNT = 2000
TOWN = """
study = "monte-carlo"
network = { freq_mhz = 900, bandwidth_mhz = 10, load = 1, users_per_bs = 1 }
topology = { kind = "sites", sites = "masts.csv", cell_radius_m = 100 }
bs = { height_m = 30, power_dbm = 30, antenna = { pattern = "omni" } }
ue = { height_m = 1.5, antenna = { pattern = "omni" } }

[victim]
kind = "fixed-service"
freq_mhz = 900
bandwidth_mhz = 10
x_m = 0
height_m = 5
noise_temp_k = 290
antenna = { pattern = "omni" }
"""


def radials() -> Iterator[list[str]]:
    road = f"terrain.source={TILES}", "freq_mhz=3600", "station.spacing_km=55", "path.model=ITM"
    sweep_per_s = receivers_per_s(*road)
    few = "station.spacing_km=110", "radials.azimuth_step_deg=10", "radials.method=path-by-path"
    for name, rate_per_s in [
        ("ITM, the sweep", sweep_per_s),
        ("ITM, path by path", receivers_per_s(*road, *few)),
        ("ITM's area mode", receivers_per_s(*road, "path.model=ITM-area")),
        ("P.452, the sweep", receivers_per_s(*road, "path.model=P.452")),
    ]:
        yield [name, f"{rate_per_s:,.0f}", f"{sweep_per_s / rate_per_s:.2f}×"]


def paths_per_s(job: Path, model: str, snapshots: int, kernel: str) -> float:
    """Without the start-up."""
    start_up, whole = (
        run_job(job, f"path.model={model}", f"snapshots={count}", kernel=kernel).cpu_s
        for count in (1, snapshots)
    )
    return snapshots * MAST_COUNT / (whole - start_up)


def drawn_paths() -> Iterator[list[str]]:
    chance = random.Random(1)
    masts = [
        f"{45 + chance.uniform(-0.03, 0.03)},{chance.uniform(-0.04, 0.04)}"
        for _ in range(MAST_COUNT)
    ]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "masts.csv").write_text("\n".join(["lat_deg,lon_deg", *masts]))
        job = Path(folder, "town.toml")
        job.write_text(TOWN)
        for model in ("free-space", "Hata", "RMa", "ITM", "ITM-area"):
            vector = paths_per_s(job, model, 5000 if model.startswith("ITM") else 30_000, "auto")
            scalar = paths_per_s(job, model, 2000, "scalar")
            yield [model, f"{vector / 1e6:.1f} million", f"{vector / scalar:.1f}×"]


if __name__ == "__main__":
    headings = [
        "One core, 2,000 masts on level ground",
        "Paths a second",
        "Against the scalar path",
    ]
    print_table(headings, drawn_paths())
    if TILES.is_dir():
        print_table(["One core, radials of 200 km", "Receivers a second", "Time"], radials())
    else:
        print(f"Skipped the radials: no terrain in {TILES}; set GUARDBAND_SHARED")
