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
SQUARE = (
    "station={area=[[35.82, -106.62], [35.82, -106.61], [35.828, -106.61], [35.828, -106.62]], "
    "spacing_km=8, height_m=2, power_dbw_mhz=1, satellite_lon_deg=-107.5, "
    "antenna={pattern='F.1245+S.465', diameter_m=0.5}}",
    *("receiver.height_m=30", "radials.max_distance_km=50", "fixed_distance.distance_km=[15, 30]"),
)
PLACES = {
    "Grants": (f"terrain.source={SHARED / 'terrain/new-mexico'}",),
    "Altamont Pass": (f"terrain.source={SHARED / 'terrain/california'}", *COAST_RANGE),
    "Jemez": (f"terrain.source={SHARED / 'terrain/new-mexico'}", *SQUARE),
}
# The crests of the pass are so short that 0.125 km misses some of what they see.
DENSE_SPACINGS_KM = {"Grants": 0.125, "Altamont Pass": 0.03, "Jemez": 0.05}


def samplings(place: str) -> dict[str, tuple[str, ...]]:
    spacing_km = DENSE_SPACINGS_KM[place]
    dense = f"station.spacing_km={spacing_km}", "radials.azimuth_step_deg=0.2"
    return {
        f"{spacing_km} km, 0.2°": ("refine=false", *dense),
        "8 km, 1°": ("refine=false",),
        "the same, refined": (),
    }


def rows(place: str) -> Iterator[list[str]]:
    dense_s = 0.0
    for name, sampling in samplings(place).items():
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "result.h5")
            cpu_s = run_job(JOB, *PLACES[place], *sampling, threads=2, result=file).cpu_s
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
    for place in sys.argv[1:] or PLACES:
        print_table([place, "Area, km²", "Its error", "Cuts, dB", "Time"], rows(place))
