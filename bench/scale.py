"""Nationwide maps and long sweeps, beside the first release."""

import contextlib
import os
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from against_release import MAIN_JOB, build_release
from harness import BINARY, command_for, print_table, run_job, timings_of

# Few radials, so that the maps are nearly all the work.
MAPS = (
    "jobs/coordination-national.toml",
    "station.area=[[20, -122], [20, -93], [46, -93], [46, -122]]",
    *("station.spacing_km=200", "radials.azimuth_step_deg=5", "terrain.step_m=500"),
)
SEEDS = "sweep.seed={from=1, to=300, step=1}"
COUNTRY = "jobs/coordination-national.toml", "radials.max_distance_km=40", "output.cell_m=1000"
ARC = "jobs/gso-arc-7ghz.toml"
AIRPORT = "jobs/altimeter-airport.toml"
# Each as many cases, and as one case with the same items.
SWEEPS = {
    "Monte Carlo, 300 cases of 1,000": (
        [MAIN_JOB, "snapshots=1000", SEEDS],
        [MAIN_JOB, "snapshots=300000"],
    ),
    "The same of 10,000": (
        [MAIN_JOB, "snapshots=10000", SEEDS],
        [MAIN_JOB, "snapshots=3000000"],
    ),
    "Coordination, 100 cases of 4 positions": (
        [*COUNTRY, "station.spacing_km=300", "sweep.receiver.height_m={from=1, to=100, step=1}"],
        [*COUNTRY],
    ),
    "The arc, 61 cases of one latitude": (
        [ARC, "sweep.grid.lat_deg={from=-60, to=60, step=2}"],
        [ARC, "grid.lat_deg={from=-60, to=60, step=2}"],
    ),
    "The airport, 100 cases of 5 trials": (
        [AIRPORT, "trials=5", "sweep.seed={from=1, to=100, step=1}"],
        [AIRPORT, "trials=500"],
    ),
}


def scratch_bytes(folder: str) -> int:
    """Of the nameless files that any process has open in this folder."""
    total = 0
    for descriptor in Path("/proc").glob("[0-9]*/fd/*"):
        with contextlib.suppress(OSError):
            if os.readlink(descriptor).startswith(f"{folder}/guardband-"):
                total += descriptor.stat().st_size
    return total


def map_run(binary: Path, ranks: int) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        result = Path(folder, "r.h5")
        command = [*command_for(*MAPS, ranks=ranks, binary=binary), "-o", str(result)]
        start_s = time.perf_counter()
        quiet = subprocess.DEVNULL
        environment = os.environ | {"TMPDIR": folder}
        with subprocess.Popen(command, env=environment, stdout=quiet, stderr=quiet) as process:
            scratch_mb = 0.0
            while process.poll() is None:
                scratch_mb = max(scratch_mb, scratch_bytes(folder) / 1e6)
                time.sleep(0.1)
        wall_s = time.perf_counter() - start_s
        leader = timings_of(result)[0]
        serial = f"{leader['finishing_s'] + leader['writing_s']:.1f} s" if binary == BINARY else ""
        size = f"{result.stat().st_size / 1e6:.0f} MB"
    return [f"{wall_s:.1f} s", serial, f"{scratch_mb:.0f} MB", size]


def maps(release: Path) -> Iterator[list[str]]:
    yield ["The release, 1 rank", *map_run(release, 1)]
    for ranks in (1, 2, 8):
        yield [f"Now, {ranks}", *map_run(BINARY, ranks)]


def sweeps(release: Path) -> Iterator[list[str]]:
    start_up_s = run_job(MAIN_JOB, "snapshots=1", ranks=2, repeats=3).wall_s
    yield ["One snapshot, on two ranks", "", f"{start_up_s:.2f} s", "", "", ""]
    for name, (many, one) in SWEEPS.items():
        then_s = run_job(*many, binary=release).wall_s
        now_s, one_case_s = (run_job(*job, repeats=2).wall_s for job in (many, one))
        with tempfile.TemporaryDirectory() as folder:
            result = Path(folder, "r.h5")
            alone_s, shared_s = (
                run_job(*many, ranks=ranks, repeats=2, result=result).wall_s for ranks in (1, 2)
            )
            writing_s = timings_of(result)[0]["writing_s"]
        ratios = f"{now_s / one_case_s:.2f}×", f"{alone_s / shared_s:.2f}×"
        yield [name, f"{then_s:.1f} s", f"{now_s:.1f} s", *ratios, f"{writing_s:.2f} s"]


def memory() -> Iterator[list[str]]:
    for count in (1000, 10_000, 20_000):
        cost = run_job(MAIN_JOB, "snapshots=10", f"sweep.seed={{from=1, to={count}, step=1}}")
        yield [f"{count:,}", f"{cost.peak_mb:.0f} MB"]


if __name__ == "__main__":
    first_release = build_release()
    print_table(["Maps", "Time", "Rank 0 alone", "Scratch of all", "Result"], maps(first_release))
    headings = ["Sweep", "The release", "Now", "Against one case", "Two ranks against one"]
    headings.append("The write")
    print_table(headings, sweeps(first_release))
    print_table(["Cases", "Peak memory"], memory())
