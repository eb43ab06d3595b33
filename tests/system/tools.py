"""What several of these tests need besides fixtures."""

import json
import math
import time
from pathlib import Path

import h5py
import numpy as np

ROOT = Path(__file__).resolve().parents[2]
OMNI = {"pattern": "omni"}
EQUATOR_KM_PER_DEG = 111.3195
# The masts of a list send 30 dBm all round, in free space, to a victim that has no place yet.
PLAIN_MASTS = {
    "study": "monte-carlo",
    "network": {"freq_mhz": 3500, "bandwidth_mhz": 100, "load": 1, "users_per_bs": 1},
    "topology": {"kind": "sites", "sites": "masts.csv", "cell_radius_m": 100},
    "bs": {"height_m": 30, "power_dbm": 30, "antenna": OMNI},
    "ue": {"height_m": 1.5, "antenna": OMNI},
    "victim": {"kind": "fixed-service", "freq_mhz": 3500, "bandwidth_mhz": 100, "height_m": 30}
    | {"noise_temp_k": 290, "antenna": OMNI},
    "path": {"model": "free-space", "polarisation_loss_db": 0},
}


def free_space_db(freq_mhz, distance_km):
    return 20 * math.log10(4 * math.pi * distance_km * freq_mhz / 0.299792458)


def noise_dbw(temp_k, bandwidth_mhz):
    return 10 * math.log10(1.380649e-17 * temp_k * bandwidth_mhz)


def wait_until(condition, timeout_s=120, pause_s=0.01):
    deadline_s = time.monotonic() + timeout_s
    while not condition():
        assert time.monotonic() < deadline_s, "waited in vain"
        time.sleep(pause_s)


def main_job(*settings):
    """The arguments for the main job with these KEY=VALUE settings."""
    return [ROOT / "jobs/eess-26ghz.toml", *(word for one in settings for word in ("--set", one))]


def numbers_of(path):
    """Every dataset that should not depend on how the run was laid out, as bytes."""
    found = {}

    def keep(name, node):
        if isinstance(node, h5py.Dataset) and not name.startswith(
            ("tables/timings", "state", "warnings")
        ):
            found[name] = np.asarray(node[()]).tobytes()

    with h5py.File(path) as file:
        file.visititems(keep)
    assert len(found) > 8
    return found


def small_country(*settings):
    """The arguments for a coordination job whose maps have some dozens of tiles."""
    coarse = "station.spacing_km=60", "radials.azimuth_step_deg=5", "terrain.step_m=500"
    small = "radials.max_distance_km=70", "fixed_distance.distance_km=[10, 50]", "output.cell_m=350"
    words = [word for one in (*coarse, *small, *settings) for word in ("--set", one)]
    return [ROOT / "jobs/coordination-national.toml", *words]


def toml_of(value):
    """A value as TOML on one line."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {toml_of(one)}" for key, one in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(toml_of, value)) + "]"
    return json.dumps(value)


def assignments(keys):
    return [f"{key}={toml_of(value)}" for key, value in keys.items()]


def changed(job, **tables):
    return job | {name: job.get(name, {}) | keys for name, keys in tables.items()}


def has(lines, words):
    return any(words in line for line in lines)
