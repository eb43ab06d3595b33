"""Every shipped separation job, from start to finish."""

from harness import ROOT, print_table, run_job

if __name__ == "__main__":
    jobs = sorted((ROOT / "jobs").glob("separation-*.toml"))
    print_table(
        ["Job, on one core", "Time"],
        ([job.stem, f"{run_job(job, repeats=2).wall_s:.2f} s"] for job in jobs),
    )
