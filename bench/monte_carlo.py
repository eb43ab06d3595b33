"""The main job: its rate on both kernels, how it scales, its start-up and its memory."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import guardband
from harness import SHARED, Cost, print_table, run_job

JOB = "jobs/eess-26ghz.toml"
MODES = [
    ("downlink", "network.link=downlink", 400_000),
    ("uplink", "network.link=uplink", 150_000),
    ("downlink with `kpis`", "network.kpis=true", 15_000),
]


def cost(snapshots: int, *settings: str, threads: int = 1, ranks: int = 0) -> Cost:
    return run_job(JOB, f"snapshots={snapshots}", *settings, threads=threads, ranks=ranks)


def rate_per_s(snapshots: int, *settings: str, kernel: str = "auto") -> float:
    """Without the start-up, which is given apart."""
    start_up, whole = (
        run_job(JOB, f"snapshots={count}", *settings, kernel=kernel, repeats=2).wall_s
        for count in (1, snapshots)
    )
    return snapshots / (whole - start_up)


def rates() -> Iterator[list[str]]:
    for name, setting, snapshots in MODES:
        vector = rate_per_s(snapshots, setting)
        scalar = rate_per_s(snapshots // 10, setting, kernel="scalar")
        yield [name, f"{vector:,.0f}", f"{vector / scalar:.1f}×"]


def scaling() -> Iterator[list[str]]:
    snapshots = 2_000_000
    for name, threads, ranks in [("Two threads", 2, 0), ("Two ranks", 1, 2)]:
        one = cost(snapshots, ranks=min(ranks, 1))
        two = cost(snapshots, threads=threads, ranks=ranks)
        yield [f"{name} against one, start-up included", f"{one.wall_s / two.wall_s:.2f}×"]

    sparse = rate_per_s(400_000, "topology.overlap=true")
    dense = rate_per_s(40_000, "topology.overlap=true", "topology.densification=10")
    yield ["Time for ten times the stations, `overlap = true`", f"{sparse / dense:.1f}×"]
    yield ["Start-up: a whole run of one snapshot", f"{cost(1).wall_s:.2f} s"]
    for count in (100_000, 10_000_000):
        yield [f"Peak memory, {count:,} snapshots", f"{cost(count, threads=2).peak_mb:.0f} MB"]


def large_networks() -> Iterator[list[str]]:
    region = "{kind='region', region=[[-5, -5], [-5, 5], [5, 5], [5, -5]], cell_radius_m=100}"
    area_km2 = 1_229_000
    for stations in (100_000, 1_000_000, 10_000_000):
        settings = f"topology={region}", f"topology.density.stations_per_km2={stations / area_km2}"
        rate = rate_per_s(200_000_000 // stations, *settings)
        peak_mb = cost(2, *settings, threads=2).peak_mb
        yield [f"{stations:,}", f"{1e9 / rate / stations:.1f} ns", f"{peak_mb:.0f} MB"]


def convolution() -> Iterator[list[str]]:
    dense = "topology.overlap=true", "topology.densification=100"
    direct_s = 1_000_000 / rate_per_s(5000, *dense)
    yield ["A million snapshots of 100 times the density, by their rate", f"{direct_s:.0f} s"]
    thin = "topology.overlap=true", "method=convolution"
    sweep = "sweep.topology.densification=[2, 5, 10, 30, 100, 1000, 29000]"
    wall_s = cost(1_000_000, *thin, sweep).wall_s
    yield ["A million thin ones, for 7 densities up to 10 million stations", f"{wall_s:.1f} s"]


def strata() -> Iterator[list[str]]:
    """An interval narrows with the root of the snapshots. Its width is the mean of 8 seeds."""
    job = SHARED / "faults/time-share/job.toml"
    settings = "path.time_pct=snapshot", "sweep.seed={from=1, to=8, step=1}"
    for name, flag, snapshots in [("Plain", "false", 3_000_000), ("In strata", "true", 75_000)]:
        with tempfile.TemporaryDirectory() as folder:
            result = Path(folder, "r.h5")
            more = f"stratify_time={flag}", f"snapshots={snapshots}"
            run_job(job, *settings, *more, threads=2, result=result)
            criteria = guardband.open(result)["criteria"]
        reach_db = (criteria["margin_high_db"] - criteria["margin_low_db"]).mean() / 2
        needed = round(snapshots * (reach_db / 0.2) ** 2, -3)
        yield [name, f"±{reach_db:.2f} dB from {snapshots:,}", f"{needed:,.0f}"]


if __name__ == "__main__":
    print_table(
        ["One core, the main job", "Snapshots a second", "Against the scalar path"], rates()
    )
    print_table(["Scaling", "Measured"], scaling())
    print_table(["Stations in a region", "A station and snapshot", "Peak memory"], large_networks())
    print_table(["Convolution, on one core", "Time"], convolution())
    print_table(["Share of time", "At 0.005 %", "Snapshots for ±0.2 dB"], strata())
