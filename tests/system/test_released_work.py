"""Work saved by revision 1 of the model resumes, merges and extends. Never remake these files."""

import platform
import shutil
from pathlib import Path

import pytest
from guardband import open as open_result

FOLDER = Path(__file__).parent / "revision-1"
SCALAR = ("--kernel", "scalar")
SLANT_CORRECTIONS = {"frequency of unwanted emissions", "slant clutter"}

pytestmark = pytest.mark.skipif(platform.machine() != "x86_64", reason="it was saved on x86-64")


@pytest.fixture(autouse=True)
def _released_files(tmp_path):
    shutil.copytree(FOLDER, tmp_path, dirs_exist_ok=True)


def corrections_named(result):
    warnings = open_result(result).warnings
    return {line.split('"')[1] for line in warnings if "without the correction" in line}


@pytest.mark.parametrize(("saved", "done"), [("stopped.h5", 4087), ("co-channel.h5", 200)])
def test_an_untouched_job_goes_on_to_the_unbroken_result(guardband, tmp_path, saved, done):
    job = ("run", "co-channel.toml", *SCALAR, "--set", f"snapshots={done + 100}")
    resumed = guardband(*job, "--resume", "-o", saved)
    guardband(*job, "-o", "unbroken.h5")

    assert f"resuming after {done} " in resumed.stderr
    assert "warning" not in resumed.stderr
    assert guardband.ccdf(saved) == guardband.ccdf("unbroken.h5")
    assert open_result(tmp_path / saved).attributes["model_revision"] == 1
    assert open_result(tmp_path / "unbroken.h5").attributes["model_revision"] == 2


@pytest.mark.parametrize(
    ("name", "table"), [("co-channel", "ccdf"), ("arc", "grid"), ("coordination", "contours")]
)
def test_a_released_shard_merges_with_a_new_one(guardband, tmp_path, name, table):
    guardband("run", f"{name}.toml", *SCALAR, "--shard", "2/2")
    guardband("merge", f"{name}.shard-1-of-2.h5", f"{name}.shard-2-of-2.h5", "-o", "merged.h5")
    guardband("run", f"{name}.toml", *SCALAR, "-o", "whole.h5")

    assert guardband.rows("export", "merged.h5", table) == guardband.rows(
        "export", "whole.h5", table
    )
    assert corrections_named(tmp_path / "merged.h5") == set()


@pytest.mark.parametrize(
    ("job", "setting", "corrections"),
    [
        ("slant.toml", "snapshots=300", SLANT_CORRECTIONS),
        ("airport.toml", "trials=30", {"both side bands"}),
        ("hotspots.ini", "snapshots=400", set()),
    ],
)
def test_an_extended_result_names_the_corrections(guardband, tmp_path, job, setting, corrections):
    result = (tmp_path / job).with_suffix(".h5")
    assert "resuming after" in guardband("run", job, *SCALAR, "--resume", "--set", setting).stderr
    assert corrections_named(result) == corrections
    # The old numbers are still in it after another extension.
    guardband("run", job, *SCALAR, "--resume", "--set", f"{setting}0")
    assert corrections_named(result) == corrections


@pytest.mark.parametrize("makes_one_anew", [False, True])
def test_merged_shards_name_the_corrections(guardband, tmp_path, makes_one_anew):
    shards = "slant.shard-1-of-2.h5", "slant.shard-2-of-2.h5"
    if makes_one_anew:
        (tmp_path / shards[1]).unlink()
        guardband("run", "slant.toml", *SCALAR, "--shard", "2/2")
    guardband("merge", *shards, "-o", "merged.h5")
    # Old shards alone bring their own job, which states the clutter that was then the default.
    stated = set() if makes_one_anew else {"slant clutter"}
    assert corrections_named(tmp_path / "merged.h5") == SLANT_CORRECTIONS - stated
    assert (guardband.ccdf("merged.h5") == guardband.ccdf("slant.h5")) != makes_one_anew


def test_a_changed_job_is_still_refused(guardband):
    refusal = guardband(
        "run", "co-channel.toml", *SCALAR, "--resume", "--set", "bs.height_m=20", status=2
    )
    assert refusal.stderr.endswith("left as it is: bs.height_m was 25, and is now 20\n")


def test_a_changed_default_excuses_no_other_change(guardband):
    settings = "--set", "snapshots=300", "--set", "path.cluttered_pct=10"
    refusal = guardband("run", "slant.toml", *SCALAR, "--resume", *settings, status=2)
    assert refusal.stderr.endswith("left as it is: path.cluttered_pct was 100, and is now 10\n")


@pytest.mark.parametrize(
    ("keys", "warning"),
    [
        ("terrain={step_m=30}", "path.terrain has no effect"),
        ("clutter='P.2108', clutter_edition=2", "so no clutter is taken"),
    ],
)
def test_keys_that_free_space_ignored_do_not_stop_a_job(guardband, keys, warning):
    path = f"path={{model='free-space', {keys}}}"
    assert warning in guardband("check", "co-channel.toml", "--set", path).stderr


def test_a_finished_result_is_left_alone(guardband, tmp_path):
    assert "Nothing to do" in guardband("run", "slant.toml", *SCALAR, "--resume").stdout
    assert (tmp_path / "slant.h5").read_bytes() == (FOLDER / "slant.h5").read_bytes()
