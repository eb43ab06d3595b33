"""One failure ends all ranks, with one message, and spoils nothing."""

import os
import pty
import subprocess

import h5py
import pytest
from tools import ROOT, main_job, numbers_of, small_country, wait_until


def messages_of(done):
    return [line for line in done.stderr.splitlines() if line.startswith("guardband: ")]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (
            "hotspot_radius_m = 100",
            "hotspot_radius = 100",
            "nearest valid key is topology.hotspot_radius_m",
        ),
        ("users_per_bs = 3", 'users_per_bs = "three"', "is not a whole number"),
        ("load = 0.208337", "load = 1.2", "outside the allowed range [0, 1]"),
        ("hotspots_per_cell = 6", "hotspots_per_cell = 200", "would cover 70.4 % of a cell"),
    ],
)
def test_a_bad_job_ends_every_rank_with_file_line_and_cause(guardband, tmp_path, old, new, cause):
    text = (ROOT / "jobs/eess-26ghz.toml").read_text()
    line = text[: text.index(old)].count("\n") + 1
    (tmp_path / "bad.toml").write_text(text.replace(old, new))
    (tmp_path / "bad.h5").write_text("an earlier result")
    (message,) = messages_of(guardband("run", "bad.toml", ranks=3, status=2, timeout_s=60))
    assert f"bad.toml:{line}: " in message
    assert cause in message
    assert (tmp_path / "bad.h5").read_text() == "an earlier result"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["bad.h5", "bad.toml"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["run", "absent.toml"], "absent.toml"),
        (["run", *main_job(), "--threads", "0"], "--threads"),
        (["run", *main_job(), "--kernel", "gpu"], "--kernel"),
        (["run", *main_job(), "--instruction-set", "AltiVec"], "ALTIVEC is not among"),
        (["run", *main_job(), "--shard", "4/3"], "--shard K"),
        (["run", *main_job(), "-o", "absent/r.h5"], "cannot be written"),
        (["run", *main_job(), "--sets", "a=1"], "--sets"),
        (["replay", *main_job(), "--snapshot", "-1"], "--snapshot"),
        (["show", "absent.h5"], "no such file"),
    ],
)
def test_a_bad_command_says_what_is_wrong(guardband, arguments, cause):
    (message,) = messages_of(guardband(*arguments, status=2))
    assert cause in message


def test_an_error_while_computing_ends_a_run_that_would_never_end(guardband):
    job = main_job(
        "snapshots=1e11", "topology.hotspots_per_cell=85", "topology.min_site_distance_m=1000"
    )
    (message,) = messages_of(guardband("run", *job, ranks=3, status=2, timeout_s=60))
    assert "no room for a hotspot" in message


def test_a_tile_that_one_rank_cannot_read_is_named_with_that_rank(guardband, tmp_path, shared):
    for host in ("good", "bad"):
        (tmp_path / host / "tiles").mkdir(parents=True)
        for tile in (shared / "terrain/new-mexico").glob("*.zip"):
            (tmp_path / host / "tiles" / tile.name).symlink_to(tile)
    damaged = tmp_path / "bad/tiles/N35W108.hgt.zip"
    damaged.unlink()
    damaged.write_bytes(b"PK")
    run = ["run", ROOT / "jobs/coordination-i40.toml", "--set", "terrain.source=tiles"]
    *launcher, program = guardband.command(ranks=1)
    command = [
        *launcher,
        "--wdir",
        "good",
        program,
        *run,
        ":",
        "-n",
        "1",
        "--wdir",
        "bad",
        program,
        *run,
    ]
    done = subprocess.run(
        command, cwd=tmp_path, capture_output=True, text=True, timeout=60, check=False
    )
    (message,) = messages_of(done)
    assert done.returncode == 2
    assert "N35W108" in message
    assert "rank 1 on" in message


@pytest.fixture
def small_disk(tmp_path):
    disk = tmp_path / "disk"
    disk.mkdir()
    mount = ["mount", "-t", "tmpfs", "-o", "size=8m", "tmpfs", disk]
    if subprocess.run(mount, capture_output=True, check=False).returncode != 0:
        pytest.skip("a small file system cannot be mounted here")
    yield disk
    subprocess.run(["umount", "--lazy", disk], check=True)


def leave_free(disk, free_kb):
    (disk / "ballast").unlink(missing_ok=True)
    space = os.statvfs(disk)
    (disk / "ballast").write_bytes(bytes(space.f_bavail * space.f_frsize - free_kb * 1024))


@pytest.mark.parametrize(("free_kb", "interval_s"), [(0, 0.01), (100, 300)])
def test_a_full_disk_spoils_no_earlier_work(guardband, small_disk, free_kb, interval_s):
    """First a checkpoint meets the full disk; then the result does, and its work is rescued."""
    result = small_disk / "r.h5"
    guardband("run", *main_job("snapshots=1000"), "-o", result)
    earlier = result.read_bytes()
    leave_free(small_disk, free_kb)

    run = [
        "run",
        *main_job("snapshots=20000"),
        "--resume",
        "--checkpoint-every",
        interval_s,
        "-o",
        result,
    ]
    (message,) = messages_of(guardband(*run, ranks=2, status=1, timeout_s=60))
    assert "No space left" in message
    assert result.read_bytes() == earlier

    (small_disk / "ballast").unlink()
    assert f"resuming after {1000 if free_kb == 0 else 20000} " in guardband(*run).stderr
    guardband("run", *main_job("snapshots=20000"), "-o", "unbroken.h5")
    assert guardband.ccdf(result) == guardband.ccdf("unbroken.h5")


@pytest.mark.parametrize("way", ["serial", "parallel"])
def test_a_disk_that_fills_under_the_maps_hangs_no_rank(guardband, tmp_path, small_disk, way):
    guardband("run", *small_country(), "-o", "unbroken.h5")
    expected = numbers_of(tmp_path / "unbroken.h5")
    whole_kb = (tmp_path / "unbroken.h5").stat().st_size // 1024
    result = small_disk / "r.h5"
    run = ["run", *small_country(), "--write", way, "--resume", "-o", result]
    statuses = []
    for share in (0.003, 0.05, 0.3, 0.6, 0.9, 0.98, 1.5, 2.2, 4.5):
        leave_free(small_disk, round(share * whole_kb))
        done = guardband(*run, ranks=2, status=None, timeout_s=60)
        statuses.append(done.returncode)
        if done.returncode != 0:
            (message,) = messages_of(done)
            assert "No space left" in message
            assert not result.exists()
            (small_disk / "ballast").unlink()
            guardband(*run)
        assert numbers_of(result) == expected
        result.unlink()
    assert statuses[:6] == [1] * 6
    assert statuses[-1] == 0


@pytest.mark.parametrize(
    ("folder", "cause"), [("plain", None), ("ufs:colon", "colon"), ("long" * 60, "200 bytes")]
)
@pytest.mark.parametrize("library", ["ompio", "romio321"])
def test_a_path_that_mpi_io_cannot_take_is_written_by_one_rank(
    guardband, tmp_path, folder, cause, library
):
    (tmp_path / folder).mkdir()
    run = ["run", *small_country(), "--write", "parallel", "-o", f"{folder}/r.h5"]
    warnings = guardband(*run, ranks=3, OMPI_MCA_io=library).stderr
    assert warnings.count("not in parallel") == (1 if cause else 0)
    assert not cause or cause in warnings
    guardband("run", *small_country(), "-o", "serial.h5")
    assert numbers_of(tmp_path / folder / "r.h5") == numbers_of(tmp_path / "serial.h5")


def test_a_full_scratch_folder_leaves_a_checkpoint(guardband, tmp_path, small_disk):
    job = main_job("snapshots=25000", "keep_samples=true", "network.load=0.01")
    run = ["run", *job, "--set", "sweep.seed={from=1, to=400, step=1}", "--resume", "-o", "r.h5"]
    leave_free(small_disk, 100)
    # Open MPI has files of its own in the launcher's TMPDIR.
    only_for_ranks = {"OMPI_MCA_mca_base_env_list": f"TMPDIR={small_disk}"}
    (message,) = messages_of(guardband(*run, ranks=2, status=1, timeout_s=100, **only_for_ranks))
    assert "TMPDIR" in message
    assert (tmp_path / "r.h5.checkpoint").stat().st_size > 32e6


def test_tasks_that_are_worlds_of_one_are_refused(guardband):
    job = main_job("snapshots=10")
    for variables in ({"PMI_SIZE": "2", "PMI_RANK": "0"}, {"SLURM_STEP_NUM_TASKS": "2"}):
        assert "without MPI" in guardband("run", *job, status=2, **variables).stderr
        assert guardband("--version", **variables).stdout.startswith("guardband ")
        guardband("run", *job, "--shard", "1/2", **variables)


def test_mpirun_cannot_start_worlds_of_one(guardband, tmp_path):
    *launcher, program = guardband.command(ranks=2)
    apart = ["env", "-i", f"PATH={os.environ['PATH']}", "OMPI_MCA_btl=self", "PMI_SIZE=2", program]
    command = [*launcher, *apart, "run", *main_job("snapshots=10")]
    done = subprocess.run(
        command, cwd=tmp_path, capture_output=True, text=True, timeout=60, check=False
    )
    assert done.returncode == 2
    assert "2 tasks were started without MPI" in done.stderr
    assert not list(tmp_path.iterdir())


def test_two_runs_cannot_write_one_result(guardband, tmp_path):
    first = guardband.start(
        "run", *main_job("snapshots=1e11"), "--checkpoint-every", 0.05, "-o", "r.h5"
    )
    try:
        wait_until((tmp_path / "r.h5.checkpoint").exists)
        second = guardband("run", *main_job("snapshots=10"), "-o", "r.h5", status=2)
        assert "r.h5: is being written by another process" in second.stderr
        assert first.poll() is None
    finally:
        first.kill()
        first.communicate()
    guardband("run", *main_job("snapshots=10"), "-o", "r.h5")


def test_a_cut_off_foreign_or_later_file_gets_a_clear_error(guardband, tmp_path):
    guardband("run", *main_job("snapshots=100"), "-o", "r.h5")
    whole = (tmp_path / "r.h5").read_bytes()
    (tmp_path / "cut.h5").write_bytes(whole[: len(whole) // 2])
    (tmp_path / "text.h5").write_text("not HDF5")
    with h5py.File(tmp_path / "foreign.h5", "w") as file:
        file["data"] = [1, 2, 3]
    with h5py.File(tmp_path / "r.h5", "r+") as file:
        file.attrs["format_version"] = 99
    for name, cause in [
        ("cut.h5", "cut off"),
        ("text.h5", "another kind"),
        ("foreign.h5", "another program"),
        ("r.h5", "format version 99"),
    ]:
        for command in (["show", name], ["export", name, "ccdf"], ["merge", name, "-o", "m.h5"]):
            (message,) = guardband(*command, status=2).stderr.splitlines()
            assert name in message
            assert cause in message


def test_a_terminal_gets_a_progress_bar(guardband, tmp_path):
    screen, terminal = pty.openpty()
    command = guardband.command("run", *main_job("snapshots=1e11"))
    with subprocess.Popen(command, cwd=tmp_path, stderr=terminal) as process:
        os.close(terminal)
        shown = os.read(screen, 1000).decode()
        process.kill()
    os.close(screen)
    assert shown.startswith("\r[---")
    assert "snapshots/s" in shown
    assert " left" in shown


def test_every_command_has_help_with_an_example(guardband):
    listing = guardband("--help").stdout.split("Subcommands:")[1].split("Example:")[0]
    names = [line.split()[0] for line in listing.splitlines() if line[2:3].isalpha()]
    assert {"run", "check", "show", "export", "replay", "merge"} <= set(names)
    for name in names:
        assert f"Example:\n  guardband {name}" in guardband(name, "--help").stdout
