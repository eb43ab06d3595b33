"""Convolution and strata of time, against long direct runs."""

import numpy as np
import pytest
from guardband import open as open_result
from tools import OMNI, changed, main_job

DENSE = "topology.overlap=true", "method=convolution"
SEEDS = "sweep.seed={from=1000, to=1059, step=1}"
REGION = {
    "kind": "region",
    "region": [[45, 10], [45, 10.1], [45.1, 10.1], [45.1, 10]],
    "cell_radius_m": 100,
    "density": {"stations_per_km2": 12},
}
# The nearest of its stations decides, so the tail falls only as 1 / power.
AMID_STATIONS = {
    "study": "monte-carlo",
    "network": {"freq_mhz": 3500, "bandwidth_mhz": 100, "load": 0.1, "users_per_bs": 1},
    "topology": REGION,
    "bs": {"height_m": 10, "power_dbm": 30, "antenna": OMNI},
    "ue": {"height_m": 1.5, "antenna": OMNI},
    "victim": {"kind": "fixed-service", "freq_mhz": 3500, "bandwidth_mhz": 100, "height_m": 12}
    | {"noise_temp_k": 290, "antenna": OMNI, "x_m": 0},
    "path": {"model": "free-space"},
}


def levels_of(guardband, *arguments):
    guardband("run", *arguments, "-q", "-o", "r.h5")
    table = open_result(guardband.folder / "r.h5")["quantiles"]
    return table[table["quantity"] == "interference_dbw"].set_index("exceeded_pct")


def count_misses(runs, truth):
    """For each share: the runs whose interval lacks the value of the long one."""
    value = truth["value"].reindex(runs.index).dropna()
    runs = runs.loc[value.index.unique()]
    value = truth["value"].reindex(runs.index)
    return ((value < runs["low"] - 0.011) | (value > runs["high"] + 0.011)).groupby(level=0).sum()


def test_a_hundred_times_the_density_is_what_a_direct_run_of_it_gave(guardband):
    levels = levels_of(guardband, *main_job(*DENSE, "topology.densification=100"))
    found = levels.loc[[50, 1, 0.1, 0.01], "value"]
    assert np.allclose(found, [-138.98, -138.26, -137.97, -137.66], atol=0.05)


@pytest.mark.parametrize("scene", ["sensor", "amid stations"])
def test_the_intervals_of_short_thin_runs_cover_a_long_direct_one(guardband, scene):
    if scene == "sensor":
        job = main_job("topology.overlap=true", "topology.densification=3.3", "network.load=0.05")
    else:
        job = [guardband.write_job(AMID_STATIONS)]
    truth = levels_of(guardband, *job, "--set", "snapshots=1000000")
    thin = ("--set", "method=convolution", "--set", "snapshots=4700", "--set", SEEDS)
    runs = levels_of(guardband, *job, *thin)
    misses = count_misses(runs, truth)
    assert 0.01 in misses.index
    assert misses.max() <= 6
    assert abs(runs.loc[50, "value"].mean() - truth.loc[50, "value"]) < 0.02
    assert (runs.loc[50, "high"] - runs.loc[50, "low"]).max() < 1.5


def test_a_sweep_of_densities_runs_once_and_gives_each_its_own_answer(guardband):
    job = main_job(*DENSE, "snapshots=3000")
    swept = levels_of(guardband, *job, "--set", "sweep.topology.densification=[2, 29000]")
    alone = levels_of(guardband, *job, "--set", "topology.densification=29000")
    assert list(swept[swept["topology.densification"] == 29000]["value"]) == list(alone["value"])
    (network,) = guardband.rows("export", "r.h5", "network")
    assert float(network["stations"]) == 342 * 29000
    assert float(network["active_stations"]) == pytest.approx(342 * 29000 * 0.208337, rel=0.01)


def test_the_thin_copy_of_a_region_is_the_same_at_every_density(guardband):
    job = [guardband.write_job(AMID_STATIONS | {"method": "convolution", "snapshots": 1})]
    replays = {
        guardband("replay", *job, "--snapshot", 0, "--set", f"topology.densification={k}").stdout
        for k in (1, 3, 5, 7, 10, 11)
    }
    assert len(replays) == 1


def test_the_interval_allows_for_the_chance_of_one_more_hotspot(guardband):
    hotspots = {"kind": "hotspot", "intersite_m": 500, "hotspot_radius_m": 50, "overlap": True}
    steady = changed(AMID_STATIONS, network={"load": 1}, victim={"x_m": 20_000})
    steady |= {"topology": hotspots | {"hotspots_per_cell": 8.5}, "snapshots": 40_000}
    truth = levels_of(guardband, guardband.write_job(steady))
    assert truth.loc[1, "value"] - truth.loc[50, "value"] > 0.06
    thin = levels_of(guardband, "job.toml", "--set", "method=convolution")
    assert count_misses(thin, truth).sum() == 0


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        (["topology.overlap=false"], "kept apart"),
        (["topology={kind='macrocell', intersite_m=500}"], "fixed places"),
        (["victim.nadir_deg={min=0, max=40}"], "place or pointing"),
        (["network.link=tdd", "network.tdd=snapshot"], "one direction"),
        (["path.scintillation=true", "path.time_pct=snapshot"], "one weather"),
        (["network.kpis=true"], "KPIs"),
        (["keep_samples=true"], "keep_samples"),
    ],
)
def test_stations_that_are_not_independent_are_refused(guardband, settings, cause):
    refusal = guardband("check", *main_job(*DENSE, *settings), status=2).stderr
    assert "method: convolution cannot be used here" in refusal
    assert cause in refusal


@pytest.fixture
def time_share(shared):
    return [shared / "faults/time-share/job.toml", "--set", "path.time_pct=snapshot"]


def test_strata_of_time_cover_plain_draws_and_need_fifty_times_fewer(guardband, time_share):
    def half_widths_db():
        criteria = open_result(guardband.folder / "r.h5")["criteria"]
        return (criteria["margin_high_db"] - criteria["margin_low_db"]) / 2

    plain = ("--set", "stratify_time=false", "--set", "snapshots=4000000")
    truth = levels_of(guardband, *time_share, *plain)
    plain_db = half_widths_db()[0]
    runs = levels_of(guardband, *time_share, "--set", "snapshots=80000", "--set", SEEDS)
    assert half_widths_db().max() < min(0.2, plain_db)

    # The plain run knows the rare levels less well than these do together.
    together = runs.groupby(level=0)[["value"]].mean()
    assert count_misses(runs, together).max() <= 6
    truth = truth.loc[together.index]
    reach = (truth["high"] - truth["low"]).clip(lower=0.02)
    assert ((together["value"] - truth["value"]).abs() <= reach).all()


def test_strata_of_time_give_the_same_bits_on_any_layout(guardband, time_share):
    guardband("run", *time_share, "--set", "snapshots=3001", "--threads", 1, "-o", "one.h5")
    guardband("run", *time_share, "--set", "snapshots=1000", "-o", "many.h5", ranks=2)
    guardband("run", *time_share, "--set", "snapshots=3001", "--resume", "-o", "many.h5", ranks=3)
    assert guardband.ccdf("many.h5") == guardband.ccdf("one.h5")


def test_samples_are_plain_ones(guardband, time_share):
    job = [*time_share, "--set", "snapshots=100", "--set", "keep_samples=true"]
    assert "stratified" not in guardband("run", *job).stdout
    refusal = guardband("run", *job, "--set", "stratify_time=true", status=2).stderr
    assert "keep_samples needs plain snapshots" in refusal
