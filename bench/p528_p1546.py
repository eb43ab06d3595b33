"""P.528 and P.1546 in whole studies, on one core, beside their plain calculations."""

import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import BINARY, SHARED, print_table, run_job

STATIONS = 57
NETWORK = """
study = "monte-carlo"
network = { freq_mhz = 3500, bandwidth_mhz = 100, load = 1, users_per_bs = 1 }
topology = { kind = "macrocell", intersite_m = 1500, earth = "curved" }
bs = { height_m = 25, power_dbm = 46, antenna = { pattern = "omni" } }
ue = { height_m = 1.5, antenna = { pattern = "omni" } }
path = { model = "free-space" }

[victim]
kind = "fixed-service"
freq_mhz = 3500
bandwidth_mhz = 100
noise_temp_k = 290
antenna = { pattern = "omni" }
"""
RADIALS = f"""
study = "coordination"
freq_mhz = 600
receiver = {{ height_m = 10, antenna = {{ pattern = "omni" }} }}
terrain = {{ source = "{SHARED / "terrain/new-mexico"}", step_m = 90 }}
radials = {{ azimuth_step_deg = 0.1, max_distance_km = 200 }}
criterion = {{ interference_dbw_mhz = -140, exceeded_pct = 10 }}

[station]
site = [35.15, -107.85]
height_m = 100
power_dbw_mhz = 20
azimuth_deg = 0
elevation_deg = 0
antenna = {{ pattern = "omni" }}
"""


def monte_carlo_per_s(job: Path, model: str, height_m: float, distance_km: float) -> float:
    snapshots = 60_000
    place = f"victim.height_m={height_m}", f"victim.x_m={1000 * distance_km}"
    cost = run_job(job, f"snapshots={snapshots}", f"path.model={model}", *place, repeats=2)
    return STATIONS * snapshots / cost.cpu_s


def radials_per_s(job: Path, *settings: str) -> float:
    flags = [word for setting in settings for word in ("--set", setting)]
    plan = subprocess.check_output(
        [BINARY, "check", job, *flags], text=True, stderr=subprocess.STDOUT
    )
    (count,) = re.findall(r"(\d+) receivers", plan)
    return int(count) / run_job(job, *settings, repeats=2).cpu_s


def monte_carlo_rows(job: Path) -> Iterator[list[str]]:
    free_space_per_s = monte_carlo_per_s(job, "free-space", 10_000, 100)
    for name, model, height_m, distance_km in [
        ("P.528, an aircraft at 10 km height, 100 km away", "P.528", 10_000, 100),
        ("The same at its horizon, 425 km away", "P.528", 10_000, 425),
        ("The same 700 km away", "P.528", 10_000, 700),
        ("P.1546 over level ground, 50 km", "P.1546", 10, 50),
    ]:
        rate_per_s = monte_carlo_per_s(job, model, height_m, distance_km)
        yield [name, f"{rate_per_s:,.0f}", f"{free_space_per_s / rate_per_s:.1f}×"]


def radial_rows(job: Path) -> Iterator[list[str]]:
    plain = "radials.method=path-by-path", "radials.azimuth_step_deg=6"
    aircraft = "path.model=P.528", "receiver.height_m=10000"
    for name, settings in [
        ("P.1546 over real terrain", ("path.model=P.1546",)),
        ("The same with the base at the far end", ("path.model=P.1546", "path.base_end=receiver")),
        ("P.528 to 10 km above real terrain", aircraft),
        ("P.528 to 10 km above a smooth Earth", (*aircraft, "terrain.source=smooth")),
    ]:
        rate_per_s = radials_per_s(job, *settings)
        ratio = rate_per_s / radials_per_s(job, *settings, *plain)
        yield [name, f"{rate_per_s:,.0f}", f"{ratio:.0f}×"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        network, radials = Path(folder, "network.toml"), Path(folder, "radials.toml")
        network.write_text(NETWORK)
        radials.write_text(RADIALS)
        print_table(
            ["Monte Carlo", "Paths a second", "Time against free space"], monte_carlo_rows(network)
        )
        print_table(
            ["Coordination", "Receivers a second", "Against path by path"], radial_rows(radials)
        )
