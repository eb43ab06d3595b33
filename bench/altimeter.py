"""The shipped altimeter jobs: their time, how they scale, and their memory."""

from collections.abc import Iterator

from harness import print_table, run_job


def figures() -> Iterator[list[str]]:
    for name in ("altimeter-landing", "altimeter-airport"):
        job = f"jobs/{name}.toml"
        one, two = run_job(job), run_job(job, threads=2)
        short = run_job(job, "trials=100", threads=2)
        yield [
            name,
            f"{two.wall_s:.1f} s",
            f"{one.wall_s / two.wall_s:.2f}×",
            f"{two.peak_mb / short.peak_mb:.2f}×",
        ]


if __name__ == "__main__":
    print_table(["Job", "On two cores", "Against one", "Memory against 100 trials"], figures())
