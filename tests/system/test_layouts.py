"""The same numbers on any count of ranks and threads, and from shards."""

import h5py
import numpy as np
import pytest
from tools import ROOT, main_job, numbers_of

SMALL_JOBS = {
    "monte-carlo": main_job(
        "snapshots=3000", "keep_samples=true", "sweep.network.link=['downlink', 'tdd']"
    ),
    "convolution": main_job(
        *("snapshots=900", "method=convolution", "topology.overlap=true"),
        "sweep.topology.densification=[1, 3, 40]",
    ),
    "kpis": main_job("snapshots=40", "network.kpis=true"),
    "coordination": [
        ROOT / "jobs/coordination-i40.toml",
        *("--set", "station.spacing_km=70", "--set", "radials.azimuth_step_deg=4"),
        *("--set", "terrain.step_m=500", "--set", "output.cell_m=600"),
    ],
    "gso-arc": [ROOT / "jobs/gso-arc-7ghz.toml", "--set", "grid.lat_deg=[-30, -6]"],
    "separation": [ROOT / "jobs/separation-blocking.toml"],
    "altimeter": [ROOT / "jobs/altimeter-landing.toml", "--set", "trials=3"],
}


def test_the_ccdf_is_the_same_byte_for_byte(guardband):
    exports = set()
    for ranks, threads in [(1, 1), (1, 2), (3, 2), (32, 1)]:
        guardband(
            "run", *main_job("snapshots=30000"), "--threads", threads, "-o", "r.h5", ranks=ranks
        )
        exports.add(guardband.ccdf("r.h5"))
        timings = guardband.rows("export", "r.h5", "timings")
        assert len(timings) == ranks
        assert all(float(row["computing_s"]) > 0 for row in timings)
    assert len(exports) == 1
    assert len(exports.pop().splitlines()) > 1000
    assert "share cores" in guardband("show", "r.h5").stderr


@pytest.mark.parametrize("name", SMALL_JOBS)
def test_ranks_threads_and_shards_give_one_result(guardband, tmp_path, name):
    job = SMALL_JOBS[name]
    guardband("run", *job, "--threads", 1, "-o", "one.h5")
    guardband("run", *job, "--threads", 2, "-o", "many.h5", ranks=3)
    for shard in (1, 2, 3):
        guardband("run", *job, "--shard", f"{shard}/3", "-o", f"{shard}.h5")
    guardband("merge", "3.h5", "1.h5", "2.h5", "-o", "merged.h5")
    expected = numbers_of(tmp_path / "one.h5")
    assert numbers_of(tmp_path / "many.h5") == expected
    assert numbers_of(tmp_path / "merged.h5") == expected


def test_the_cdf_in_the_file_is_that_of_the_counts(guardband, tmp_path):
    guardband("run", *main_job("snapshots=2000", "network.load=0.003"), "-o", "r.h5", ranks=3)
    with h5py.File(tmp_path / "r.h5") as file:
        group = file["distributions/0"]
        quiet = group.attrs["minus_infinity_count"]
        assert quiet > 0
        assert np.array_equal(group["cdf"][()], (quiet + np.cumsum(group["counts"][()])) / 2000)
    assert guardband.rows("export", "r.h5", "ccdf")[0]["value"] == "-inf"


def test_the_stop_rule_stops_at_the_same_snapshot(guardband):
    job = main_job("stop_within_db=0.1", "criterion.exceeded_pct=1")
    outcomes = set()
    for ranks, threads in [(None, 1), (3, 2)]:
        guardband("run", *job, "--threads", threads, "-o", "r.h5", ranks=ranks)
        (case,) = guardband.rows("export", "r.h5", "cases")
        outcomes.add((int(case["items"]), guardband.ccdf("r.h5")))
    ((snapshots, _),) = outcomes
    assert 1000 < snapshots < 1_000_000
    (criterion,) = guardband.rows("export", "r.h5", "criteria")
    assert float(criterion["margin_high_db"]) - float(criterion["margin_low_db"]) < 0.2001


def test_merge_refuses_overlaps_gaps_and_strangers(guardband, tmp_path):
    job = main_job("snapshots=900")
    for shard in ("1/3", "2/3", "3/3", "1/2"):
        guardband("run", *job, "--shard", shard, "-o", shard.replace("/", "of") + ".h5")
    guardband("run", *job, "--set", "seed=5", "--shard", "2/3", "-o", "other.h5")
    guardband("run", *job, "-o", "whole.h5")
    for shards, cause in [
        (["1of3.h5", "3of3.h5"], "none has snapshots 300 to 599"),
        (["1of3.h5", "2of3.h5"], "none has snapshots 600 to 899"),
        (["1of2.h5", "2of3.h5", "3of3.h5"], "overlaps 1of2.h5"),
        (["1of3.h5", "1of3.h5", "2of3.h5", "3of3.h5"], "overlaps"),
        (["1of3.h5", "other.h5", "3of3.h5"], "seed was 101, and is now 5"),
        (["whole.h5"], "not a shard"),
    ]:
        assert cause in guardband("merge", *shards, "-o", "merged.h5", status=2).stderr
    assert not (tmp_path / "merged.h5").exists()


def test_shards_of_whole_cases_may_have_a_stop_rule(guardband):
    job = main_job(
        "stop_within_db=0.2", "criterion.exceeded_pct=10", "sweep.network.load=[0.1, 0.2, 0.3]"
    )
    assert "--shard-by cases" in guardband("run", *job, "--shard", "1/2", status=2).stderr
    for shard in (1, 2):
        guardband("run", *job, "--shard", f"{shard}/2", "--shard-by", "cases", "-o", f"{shard}.h5")
    guardband("merge", "1.h5", "2.h5", "-o", "merged.h5")
    guardband("run", *job, "-o", "whole.h5")
    assert guardband.ccdf("merged.h5") == guardband.ccdf("whole.h5")
