"""This checkout against an earlier commit, by default the first release, on one core.

The two programs take turns, so that whatever else the machine does falls on both.
"""

import os
import subprocess
from collections.abc import Iterator
from pathlib import Path

from harness import BINARY, ROOT, SHARED, print_table, run_job

COMMIT = os.environ.get("GUARDBAND_RELEASE", "3d92966")
ROUNDS = 3
MAIN_JOB = "jobs/eess-26ghz.toml"
TILES = SHARED / "terrain/new-mexico"
DISH = (
    "victim={kind='earth-station', freq_mhz=24350, bandwidth_mhz=200, noise_temp_k=200, "
    "x_m=60000, height_m=10, antenna={pattern='S.465', diameter_m=1.8}}"
)
JOBS = {
    "The main job, as it is shipped": [MAIN_JOB],
    "Its uplink": [MAIN_JOB, "network.link=uplink", "snapshots=150000"],
    "Its downlink with `kpis`": [MAIN_JOB, "network.kpis=true", "snapshots=40000"],
    "Its network into a dish, by P.452": [
        *(MAIN_JOB, "snapshots=200000", DISH),
        "path={model='P.452', lat_deg=45, time_pct='random'}",
    ],
    "The same over real terrain": [
        *(MAIN_JOB, "snapshots=1500", DISH, "topology.lat_deg=35.2", "topology.lon_deg=-107.5"),
        f"path={{model='P.452', time_pct='random', terrain={{source='{TILES}'}}}}",
    ],
    "Every tenth position of the I-40": [
        "jobs/coordination-i40.toml",
        *(f"terrain.source={TILES}", "station.spacing_km=10"),
    ],
    "The geostationary arc": ["jobs/gso-arc-7ghz.toml"],
    "The altimeter's airport": ["jobs/altimeter-airport.toml", "trials=500"],
}


def build_release() -> Path:
    folder = ROOT / f"build-{COMMIT}"
    binary = folder / "build/guardband"
    if not binary.exists():
        folder.mkdir(exist_ok=True)
        sources = subprocess.check_output(["git", "-C", ROOT, "archive", COMMIT])
        subprocess.run(["tar", "-x", "-C", folder], input=sources, check=True)
        subprocess.check_call([folder / "scripts/build"])
    return binary


def figures(release: Path) -> Iterator[list[str]]:
    for name, (job, *settings) in JOBS.items():
        rounds = [
            [run_job(job, *settings, binary=binary).cpu_s for binary in (release, BINARY)]
            for _ in range(ROUNDS)
        ]
        then_s, now_s = map(min, zip(*rounds, strict=True))
        yield [name, f"{then_s:.2f} s", f"{now_s:.2f} s", f"{now_s / then_s:.2f}×"]


if __name__ == "__main__":
    print_table(
        [f"One core, the best of {ROUNDS}", COMMIT, "Now", "Time"], figures(build_release())
    )
