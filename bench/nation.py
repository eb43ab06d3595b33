"""A million square kilometres at full resolution, on 8 ranks, stopped and resumed once.

It takes some 20 minutes of one core, so `bench/run` runs it only by name. From what it measures
follows a model of the efficiency of coordination at scale.
"""

import os
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from harness import ROOT, command_for, print_table, run_job, timings_of
from numpy.typing import NDArray

JOB = ROOT / "jobs/coordination-national.toml"
AREA = "station.area=[[31, -112], [31, -101], [40.1, -101], [40.1, -112]]"
AREA_KM2 = 1.005e6
LATS_DEG, LONS_DEG = range(29, 42), range(-115, -98)
SIDE = 1201  # Samples of 3 seconds of arc.
RANKS = 8
INTERVAL_S = 300
STOP_AFTER_S = 20  # Eight cores need several times as long for it all.
BRAZIL_KM2 = 8.5e6


def spreading(nodes_per_deg: int) -> NDArray[np.float32]:
    """Takes the nodes across one tile to its samples, along straight lines."""
    places = np.linspace(0, nodes_per_deg, SIDE)[:, None]
    return np.maximum(1 - abs(places - np.arange(nodes_per_deg + 1)), 0).astype(np.float32)


def write_terrain(folder: Path) -> float:
    """Fractal hills with no seams. Gives the rms difference between neighbouring samples in m."""
    chance = np.random.default_rng(1)
    octaves = []
    for nodes in (1, 2, 5, 10, 20, 40, 80, 150, 300):
        shape = len(LATS_DEG) * nodes + 1, len(LONS_DEG) * nodes + 1
        heights_m = chance.standard_normal(shape, np.float32) * np.float32(310 * nodes**-0.47)
        octaves.append((nodes, heights_m, spreading(nodes)))
    for row, lat_deg in enumerate(reversed(LATS_DEG)):
        for column, lon_deg in enumerate(LONS_DEG):
            tile_m = np.full((SIDE, SIDE), 1800, np.float32)
            for n, heights_m, spread in octaves:
                own_m = heights_m[row * n : (row + 1) * n + 1, column * n : (column + 1) * n + 1]
                tile_m += spread @ own_m @ spread.T
            tile_m.round().astype(">i2").tofile(folder / f"N{lat_deg}W{-lon_deg:03}.hgt")
    return float(np.diff(tile_m, axis=0).std())


def run_nation(folder: Path, stops: bool) -> float:
    """Gives the processor's time in seconds."""
    command = command_for(JOB, AREA, f"terrain.source={folder}", ranks=RANKS)
    process = subprocess.Popen([*command, "--resume", "-o", folder / "r.h5"])
    if stops:
        time.sleep(STOP_AFTER_S)
        process.send_signal(signal.SIGUSR1)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != (3 if stops else 0):
        raise RuntimeError(f"the run ended with status {process.returncode}")
    return usage.ru_utime + usage.ru_stime


def time_reading_s(folder: Path) -> float:
    """On one rank, since eight would share the cores. So few radials leave little else to do."""
    few = "radials.azimuth_step_deg=90", "terrain.step_m=4000", "output.cell_m=8000"
    run_job(JOB, AREA, f"terrain.source={folder}", *few, result=folder / "few.h5")
    return timings_of(folder / "few.h5")[0]["reading_s"]


def model(work_s: float, serial_s: float, checkpoint_s: float) -> Iterator[list[str]]:
    """All three grow with the area. Ranks also wait a second for each other in every round."""
    for ranks in (100, 200, 1000):
        scale = BRAZIL_KM2 / AREA_KM2
        busy_s = scale * work_s / ranks
        checkpoints = busy_s // INTERVAL_S + (busy_s % INTERVAL_S >= INTERVAL_S / 10)
        wall_s = busy_s + scale * (serial_s + checkpoints * checkpoint_s) + 1 + busy_s // INTERVAL_S
        yield [f"{ranks:,}", f"{wall_s:.0f} s", f"{busy_s / wall_s:.0%}"]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        roughness_m = write_terrain(folder)
        work_s = run_nation(folder, stops=True)
        checkpoint_mb = (folder / "r.h5.checkpoint").stat().st_size / 1e6
        work_s += run_nation(folder, stops=False)
        leader = timings_of(folder / "r.h5")[0]
        result_mb = (folder / "r.h5").stat().st_size / 1e6
        serial_s = {
            "Reading the job, on every rank": time_reading_s(folder),
            "Rank 0 alone: the outlines and the tables": leader["finishing_s"],
            "Rank 0 alone: the write": leader["writing_s"],
        }
    checkpoint_s = leader["checkpoints_s"] / max(leader["checkpoints"], 1)
    print_table(
        [f"A million km² on {RANKS} ranks", "Measured"],
        [
            ["Rms difference between neighbouring heights", f"{roughness_m:.1f} m"],
            ["Time of all cores together", f"{work_s / 60:.0f} minutes"],
            *([part, f"{time_s:.2f} s"] for part, time_s in serial_s.items()),
            ["One checkpoint", f"{checkpoint_s:.1f} s"],
            [
                "The checkpoint at the stop; the result",
                f"{checkpoint_mb:.0f} MB; {result_mb:.0f} MB",
            ],
        ],
    )
    rows = model(work_s, sum(serial_s.values()), checkpoint_s)
    print_table(["Ranks", "Brazil (model)", "Efficiency"], rows)


if __name__ == "__main__":
    main()
