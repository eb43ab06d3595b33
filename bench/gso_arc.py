"""The shipped grid of the geostationary arc, and its inversion against sampling."""

from collections.abc import Iterator

from harness import print_table, run_job

JOB = "jobs/gso-arc-7ghz.toml"
CELLS = 10_980
ONE_CELL = ("grid.lat_deg=-30", "grid.azimuth_deg=60")


def figures() -> Iterator[list[str]]:
    whole = run_job(JOB, repeats=2)
    start_up = run_job(JOB, *ONE_CELL, repeats=2)
    cell_s = (whole.wall_s - start_up.wall_s) / CELLS
    yield [f"{CELLS:,} cells on one core", f"{whole.wall_s:.1f} s"]
    yield ["One cell: its probability and its quantile", f"{1e3 * cell_s:.2f} ms"]
    two = run_job(JOB, threads=2, repeats=2)
    yield ["Two threads against one", f"{whole.wall_s / two.wall_s:.2f}×"]

    # A standard error of 1 % at a probability of 1e-4 takes 1e8 trials.
    sampled = run_job(JOB, *ONE_CELL, "monte_carlo.trials=1000000")
    sampling_s = 100 * (sampled.wall_s - start_up.wall_s)
    yield ["Against sampling to 1 % at a probability of 1e-4", f"{sampling_s / cell_s:.1e}×"]


if __name__ == "__main__":
    print_table(["The geostationary arc", "Measured"], figures())
