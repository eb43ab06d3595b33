"""No lost work: signals, resuming, extending, and ranks that are killed."""

import os
import re
import signal
from pathlib import Path

import kills
import pytest
from tools import main_job, numbers_of, small_country, wait_until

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


@pytest.mark.parametrize("name", kills.JOBS)
def test_kills_lose_nothing(guardband, name):
    assert kills.kill_and_resume(guardband, kills.JOBS[name], 12, seed=2026) >= 6


def test_a_stopped_map_resumes_on_other_ranks(guardband, tmp_path):
    job = small_country("output.cell_m=150", "radials.azimuth_step_deg=1")
    process = guardband.start("run", *job, *OFTEN, "--threads", 1, "-o", "r.h5", ranks=3)
    wait_until((tmp_path / "r.h5.checkpoint").exists)
    process.send_signal(signal.SIGUSR1)
    process.communicate(timeout=60)
    assert process.returncode == 3
    assert "resuming after" in guardband("run", *job, "--resume", "-o", "r.h5", ranks=2).stderr
    guardband("run", *job, "-o", "unbroken.h5")
    assert numbers_of(tmp_path / "r.h5") == numbers_of(tmp_path / "unbroken.h5")


@pytest.mark.parametrize("ranks", [None, 2])
def test_a_signal_is_heeded_while_the_cases_are_read(guardband, tmp_path, ranks):
    job = main_job("snapshots=10", "sweep.bs.antenna.slope={from=3, to=12, step=0.0001}")
    process = guardband.start("run", *job, "-o", "r.h5", ranks=ranks)
    try:
        wait_until(
            lambda: all_catch_usr1(kills.ranks_of(process) if ranks else [process.pid], ranks)
        )
        process.send_signal(signal.SIGUSR1)
        assert "Stopped while the job was read" in process.communicate(timeout=30)[1] or ranks
    finally:
        process.kill()
    assert process.returncode == 3
    assert not (tmp_path / "r.h5").exists()


def all_catch_usr1(pids, ranks):
    masks = [re.search(r"SigCgt:\t(\w+)", Path(f"/proc/{pid}/status").read_text()) for pid in pids]
    return sum(int(mask[1], 16) >> (signal.SIGUSR1 - 1) & 1 for mask in masks) == (ranks or 1)


def test_a_signal_is_heeded_while_the_result_is_written(guardband, tmp_path):
    job = main_job("snapshots=1", "sweep.seed={from=1, to=1500, step=1}")
    process = guardband.start("run", *job, "-o", "r.h5", ranks=2)
    wait_until(lambda: kills.is_being_written(tmp_path / "r.h5"), pause_s=0.001)
    for pid in kills.ranks_of(process):
        os.kill(pid, signal.SIGTERM)
    process.communicate(timeout=60)
    assert process.returncode == 3
    assert [path.name for path in tmp_path.iterdir()] == ["r.h5.checkpoint"]
    assert "after 1500 of 1500" in guardband("run", *job, "--resume", "-o", "r.h5").stderr
