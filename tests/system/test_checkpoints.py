"""No lost work: signals, resuming, extending, and ranks that are killed."""

import contextlib
import os
import random
import re
import signal
import subprocess
import time
from pathlib import Path

import pytest
from tools import main_job, wait_until

OFTEN = ("--checkpoint-every", "0.03")


def interrupt(guardband, stop_signal, ranks=None):
    """Stops a run that would never end, and gives its status and how many snapshots it has."""
    process = guardband.start("run", *main_job("snapshots=1e11"), *OFTEN, "-o", "r.h5", ranks=ranks)
    try:
        wait_until((guardband.folder / "r.h5.checkpoint").exists)
        process.send_signal(stop_signal)
        process.communicate(timeout=60)
    finally:
        process.kill()
    refusal = guardband("run", *main_job("snapshots=1"), "--resume", "-o", "r.h5", status=2)
    return process.returncode, int(re.search(r"already has (\d+) snapshots", refusal.stderr)[1])


@pytest.mark.parametrize(
    ("stop_signal", "ranks"),
    [(signal.SIGTERM, None), (signal.SIGINT, None), (signal.SIGUSR1, 3), (signal.SIGTERM, 2)],
)
def test_a_stopped_run_resumes_to_the_unbroken_result(guardband, tmp_path, stop_signal, ranks):
    status, snapshots = interrupt(guardband, stop_signal, ranks)
    mpirun_sets_its_own_status = ranks and stop_signal == signal.SIGTERM
    assert status == 3 or mpirun_sets_its_own_status
    assert not (tmp_path / "r.h5").exists()

    job = main_job(f"snapshots={snapshots + 5000}")
    resumed = guardband("run", *job, "--resume", "-o", "r.h5", ranks=None if ranks else 2)
    assert f"resuming after {snapshots} " in resumed.stderr
    guardband("run", *job, "-o", "unbroken.h5")
    assert guardband.ccdf("r.h5") == guardband.ccdf("unbroken.h5")
    assert not (tmp_path / "r.h5.checkpoint").exists()


def test_a_changed_job_or_a_damaged_checkpoint_is_refused_and_kept(guardband, tmp_path):
    interrupt(guardband, signal.SIGUSR1)
    checkpoint = tmp_path / "r.h5.checkpoint"
    whole = checkpoint.read_bytes()
    middle = len(whole) // 2
    for content, change, cause in [
        (whole, ("--set", "bs.height_m=7"), "bs.height_m was 6, and is now 7"),
        (whole, ("--kernel", "scalar"), "--kernel was auto, and is now scalar"),
        (whole[:middle], (), "cut off"),
        (whole[:middle] + bytes([whole[middle] ^ 1]) + whole[middle + 1 :], (), "checksum"),
        (whole.replace(b"checkpoint\n\x03", b"checkpoint\n\x09"), (), "format version 9"),
        (b"", (), "cut off"),
    ]:
        checkpoint.write_bytes(content)
        refusal = guardband(
            "run", *main_job("snapshots=1e11"), *change, "--resume", "-o", "r.h5", status=2
        )
        assert cause in refusal.stderr
        assert checkpoint.read_bytes() == content


def test_resume_starts_afresh_then_does_nothing_then_extends(guardband, tmp_path):
    def job(snapshots):
        return main_job(f"snapshots={snapshots}", "keep_samples=true", "sweep.seed=[1, 2]")

    guardband("run", *job(2000), "--resume", "-o", "r.h5")
    finished = (tmp_path / "r.h5").read_bytes()
    assert "Nothing to do" in guardband("run", *job(2000), "--resume", "-o", "r.h5").stdout
    guardband("run", *job(3000), "--set", "bs.height_m=7", "--resume", "-o", "r.h5", status=2)
    assert (tmp_path / "r.h5").read_bytes() == finished

    extended = guardband("run", *job(3000), "--resume", "-o", "r.h5", ranks=2)
    assert "resuming after 4000 of 6000 snapshots" in extended.stderr
    guardband("run", *job(3000), "-o", "long.h5")
    for name in ("ccdf", "samples", "quantiles"):
        assert guardband.rows("export", "r.h5", name) == guardband.rows("export", "long.h5", name)


def test_a_changed_data_file_is_refused(guardband, tmp_path):
    job = main_job("topology={kind='sites', sites='sites.csv', cell_radius_m=100}")
    (tmp_path / "sites.csv").write_text("lat_deg,lon_deg\n10,20\n")
    guardband("run", *job, "--set", "snapshots=10", "-o", "r.h5")
    (tmp_path / "sites.csv").write_text("lat_deg,lon_deg,height_m\n10,20,30\n")
    assert "the checksum of" in guardband("run", *job, "--resume", "-o", "r.h5", status=2).stderr


def ranks_of(process):
    """The processes that this mpirun started."""
    found = []
    for listing in Path(f"/proc/{process.pid}/task").glob("*/children"):
        with contextlib.suppress(OSError):
            found += map(int, listing.read_text().split())
    return sorted(found)


def has_ended(pid):
    try:
        return "\nState:\tZ" in Path(f"/proc/{pid}/status").read_text()
    except OSError:
        return True


def run_until_killed(guardband, job, ranks, moment, chance):
    """Says whether a rank was there to be killed."""
    process = guardband.start("run", *job, *OFTEN, "--threads", 1, "-o", "r.h5", ranks=ranks)
    staged = guardband.folder / (
        "r.h5.partial" if moment == "result" else "r.h5.checkpoint.partial"
    )
    try:
        wait_until(lambda: len(ranks_of(process)) == ranks or process.poll() is not None)
        victims = ranks_of(process)
        if moment == "any":
            time.sleep(chance.uniform(0.1, 0.5))
        else:
            # The result's name is also tried once at the start, before any checkpoint.
            wait_until(
                lambda: (
                    (guardband.folder / "r.h5.checkpoint").exists() or process.poll() is not None
                )
            )
            wait_until(lambda: staged.exists() or process.poll() is not None, pause_s=0.0001)
        if process.poll() is None:
            with contextlib.suppress(ProcessLookupError):
                os.kill(chance.choice(victims), signal.SIGKILL)
        wait_until(lambda: all(map(has_ended, victims)), timeout_s=60)
        # Open MPI's launcher can hang by itself if a rank dies while it is still connecting.
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.communicate(timeout=10)
    finally:
        process.kill()
    return process.wait() != 0


def test_thirty_kills_lose_nothing(guardband, tmp_path):
    job = main_job("snapshots=40000")
    guardband("run", *job, "-o", "unbroken.h5")
    expected = guardband.ccdf("unbroken.h5")
    chance = random.Random(2026)
    moments = ["any", "checkpoint", "result"] * 10
    for _ in range(90):
        before, after = chance.sample([1, 2, 3, 4], 2)
        if run_until_killed(guardband, job, before, moments[-1], chance):
            moments.pop()
        guardband("run", *job, "--resume", "--threads", 1, "-o", "r.h5", ranks=after)
        assert guardband.ccdf("r.h5") == expected
        (tmp_path / "r.h5").unlink()
        if not moments:
            break
    assert not moments
