"""`refine = true` beside a very dense run, over real terrain."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import guardband
from harness import SHARED, print_table, run_job

JOB = "jobs/coordination-refined.toml"
COAST_RANGE = (
    "station.route=[[37.70, -121.72], [37.74, -121.65]]",
    "station.satellite_lon_deg=-101",
    "terrain.missing=sea",
)
ROADS = {
    "Grants": (f"terrain.source={SHARED / 'terrain/new-mexico'}",),
    "Altamont Pass": (f"terrain.source={SHARED / 'terrain/california'}", *COAST_RANGE),
}
# The crests of the pass are so short that 0.125 km misses some of what they see.
DENSE_SPACINGS_KM = {"Grants": 0.125, "Altamont Pass": 0.03}


def samplings(road: str) -> dict[str, tuple[str, ...]]:
    spacing_km = DENSE_SPACINGS_KM[road]
    dense = f"station.spacing_km={spacing_km}", "radials.azimuth_step_deg=0.2"
    return {
        f"{spacing_km} km, 0.2°": ("refine=false", *dense),
        "8 km, 1°": ("refine=false",),
        "the same, refined": (),
    }


def rows(road: str) -> Iterator[list[str]]:
    dense_s = 0.0
    for name, sampling in samplings(road).items():
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "result.h5")
            cpu_s = run_job(JOB, *ROADS[road], *sampling, threads=2, result=file).cpu_s
            result = guardband.open(file)
            area = result["areas"].iloc[0]
            cuts_db = result["power"].groupby("distance_km")["reduction_db"].max()
        dense_s = dense_s or cpu_s
        yield [
            name,
            f"{area['area_km2']:,.0f}",
            f"{area['area_error_km2']:,.0f}",
            "; ".join(f"{cut_db:.1f}" for cut_db in cuts_db),
            f"{cpu_s / dense_s:.2f}×",
        ]


if __name__ == "__main__":
    if not (SHARED / "terrain").is_dir():
        print(f"Skipped: no terrain in {SHARED}; set GUARDBAND_SHARED")
        sys.exit()
    for road in sys.argv[1:] or ROADS:
        print_table([road, "Area, km²", "Its error", "Cuts at 50; 90 km, dB", "Time"], rows(road))
