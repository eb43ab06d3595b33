"""Small results of every study, made once by the real program."""

from pathlib import Path

import guardband
import pytest

JOBS = Path(__file__).resolve().parents[2] / "jobs"
HOSTILE = '_<script>document.title="x"</script> "$\\frac{$" & 東京'
SMALL_RUNS = {
    "monte-carlo": (
        "eess-26ghz",
        {
            "title": HOSTILE,
            "snapshots": 3000,
            "keep_samples": True,
            "network.load": 0.012,
            "victim.name": HOSTILE,
            "criterion": [{"name": HOSTILE, "interference_dbw": -166, "exceeded_pct": 1}],
        },
    ),
    "coordination": (
        "coordination-i40",
        {
            "station.spacing_km": 100,
            "radials.azimuth_step_deg": 5,
            "terrain.step_m": 1000,
            "output.cell_m": 1500,
        },
    ),
    "solve": ("solve-distance", {"snapshots": 300}),
    "contributors": ("contributors", {"snapshots": 500}),
    "fleet": ("altimeter-fleet", {"trials": 10}),
    "links": ("coordination-links", {"station.spacing_km": 10}),
    "protection-zone": ("protection-zone", {"radials.azimuth_step_deg": 10, "output.cell_m": 1000}),
    "gso-arc": (
        "gso-arc-7ghz",
        {"grid.lat_deg": [-85, -30], "grid.azimuth_deg": range(0, 360, 10)},
    ),
    "separation": ("separation-blocking", {"report.residual": True}),
    "altimeter": (
        "altimeter-airport",
        {"trials": 20, "flight.altitude_m": [50, 430], "interference.desensitisation_db": [0, 15]},
    ),
}


@pytest.fixture(scope="session")
def jobs():
    return JOBS


@pytest.fixture(scope="session")
def hostile():
    return HOSTILE


@pytest.fixture(scope="session")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    return {
        study: guardband.run(JOBS / f"{job}.toml", overrides, output=folder / f"{study}.h5")
        for study, (job, overrides) in SMALL_RUNS.items()
    }
