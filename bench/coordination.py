"""The coordination study on parts of the I-40 job: speed, scaling and memory."""

import os
import random
import re
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

from harness import BINARY, ROOT, SHARED, print_table, run_job

JOB = "jobs/coordination-i40.toml"
TILES = SHARED / "terrain/new-mexico"
# Every tenth position of the road.
SLICE = f"terrain.source={TILES}", "station.spacing_km=10"


def receivers_per_s(*settings: str, kernel: str = "auto", job: Path | str = JOB) -> float:
    """Over a whole run on one core: reading the terrain, the maps and the result file included."""
    flags = [word for setting in settings for word in ("--set", setting)]
    plan = subprocess.check_output([BINARY, "check", ROOT / job, *flags], text=True)
    (count,) = re.findall(r"(\d+) receivers", plan)
    return int(count) / run_job(job, *settings, kernel=kernel).cpu_s


def pycraf_per_s() -> float:
    environment = ROOT / "build-pycraf"
    python = environment / "bin/python"
    if not python.exists():
        subprocess.check_call([sys.executable, "-m", "venv", environment])
    subprocess.check_call([python, "-m", "pip", "-qq", "install", "pycraf==2.1.0"])
    with tempfile.TemporaryDirectory() as folder:
        for tile in TILES.glob("*.hgt.zip"):
            with zipfile.ZipFile(tile) as archive:
                archive.extractall(folder)
        command: list[Path | str] = [python, ROOT / "bench/peers/pycraf_radials.py", folder]
        one_core = {**os.environ, "OMP_NUM_THREADS": "1"}
        return float(subprocess.check_output(command, env=one_core).split()[-1])


def rates(sweep_per_s: float) -> Iterator[list[str]]:
    def row(name: str, rate_per_s: float) -> list[str]:
        return [name, f"{rate_per_s:,.0f}", f"{sweep_per_s / rate_per_s:.1f}×"]

    yield row("The sweep", sweep_per_s)
    yield row("The sweep, `--kernel scalar`", receivers_per_s(*SLICE, kernel="scalar"))
    few = "station.spacing_km=110", "radials.azimuth_step_deg=2"
    yield row("Path by path", receivers_per_s(*SLICE, *few, "radials.method=path-by-path"))
    yield row("pycraf 2.1.0, losses only", pycraf_per_s())


def scaling(sweep_per_s: float) -> Iterator[list[str]]:
    half_step_per_s = receivers_per_s(*SLICE, "terrain.step_m=45")
    yield ["Time at half the step", f"{2 * sweep_per_s / half_step_per_s:.2f}×"]
    longer = *SLICE, "station.spacing_km=4"
    one, two = (run_job(JOB, *longer, ranks=ranks) for ranks in (1, 2))
    yield ["Two ranks against one, start-up included", f"{one.wall_s / two.wall_s:.2f}×"]
    yield ["Peak memory of a rank, the road", f"{two.peak_mb:.0f} MB"]

    # The maps, which are what grows with the area, are as fine as ever; the radials are few.
    country = "station.area=[[-25, -120], [-25, -93.2], [1.5, -93.2], [1.5, -120]]"
    coarse = "station.spacing_km=270", "radials.azimuth_step_deg=10", "terrain.step_m=1000"
    peak_mb = run_job("jobs/coordination-national.toml", country, *coarse, ranks=2).peak_mb
    yield ["Peak memory of a rank, maps of 8.5 million km²", f"{peak_mb:.0f} MB"]


def listed_links(sweep_per_s: float) -> Iterator[list[str]]:
    """Links spread over all the tiles, against the road's 215 positions."""
    count = 10_000
    chance = random.Random(1)
    rows = [
        f"{chance.uniform(33.1, 37.9)},{chance.uniform(-110.9, -104.1)},{chance.uniform(0, 360)},0"
        for _ in range(count)
    ]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "links.csv")
        file.write_text("\n".join(["lat_deg,lon_deg,azimuth_deg,elevation_deg", *rows]))
        text = (ROOT / JOB).read_text()
        job = Path(folder, "links.toml")
        job.write_text(re.sub(r"(?ms)^\[radials\].*?(?=^\[)", "", text))
        cost = run_job(job, f"terrain.source={TILES}", f"receiver.list={file}", threads=2)
    pairs_per_s = count * 215 / cost.cpu_s
    yield ["10,000 links on two threads", f"{cost.wall_s:.0f} s"]
    yield ["Pairs a second on one core", f"{pairs_per_s:,.0f}"]
    yield ["Cost of a pair, in receivers of the sweep", f"{sweep_per_s / pairs_per_s:.0f}"]
    yield ["Peak memory", f"{cost.peak_mb:.0f} MB"]


if __name__ == "__main__":
    if not TILES.is_dir():
        print(f"Skipped: no terrain in {TILES}; set GUARDBAND_SHARED")
        sys.exit()
    rate = receivers_per_s(*SLICE)
    print_table(["One core, both criteria", "Receivers a second", "Time"], rates(rate))
    print_table(["Scaling", "Measured"], scaling(rate))
    print_table(["Listed links", "Measured"], listed_links(rate))
