"""[solve], against crossings in closed form."""

import math

import pytest
from guardband import open as open_result
from tools import OMNI, PLAIN_MASTS, ROOT, changed, free_space_db, has, noise_dbw

# Every snapshot is the same.
MAST = changed(PLAIN_MASTS | {"snapshots": 100}, victim={"x_m": 5000}) | {
    "criterion": {"name": "loose", "interference_dbw": -120, "exceeded_pct": 20}
}
SEPARATION = {
    "study": "separation",
    "mechanism": "unwanted-emission",
    "freq_mhz": 3700,
    "interferer": {"spurious_dbm_mhz": -30, "gain_dbi": 0},
    "victim": {"gain_dbi": 0, "noise_temp_k": 100, "inr_db": -10},
    "target": {"distance_km": 1},
}
SHIPPED = ROOT / "jobs/solve-distance.toml"


def distance_m(loss_db, freq_mhz=3500):
    return 1000 * 10 ** ((loss_db - free_space_db(freq_mhz, 1)) / 20)


@pytest.fixture
def solve(guardband):
    (guardband.folder / "masts.csv").write_text("lat,lon\n0,0\n")

    def run(job, key, start, end, **more):
        return guardband.result_of(job | {"solve": {"key": key, "from": start, "to": end} | more})

    return run


def test_a_distance_and_a_power(solve):
    result = solve(MAST, "victim.x_m", 100, 15_000)
    (row,) = result["solution"].itertuples()
    assert row.value == pytest.approx(distance_m(120), rel=0.003)
    assert (row.met, row.criterion) == ("above", "loose")
    assert row.low <= row.value <= row.high
    assert row.from_edge_m == pytest.approx(row.value, abs=0.1)
    assert result.summary[0].startswith(f"victim.x_m = {row.value:g} just meets loose")
    assert 0 <= result["criteria"]["margin_db"][0] < 0.03

    (row,) = solve(MAST, "bs.power_dbm", 60, 0)["solution"].itertuples()
    assert row.value == pytest.approx(-90 + free_space_db(3500, 5), abs=0.03)
    assert row.met == "below"
    assert math.isnan(row.from_edge_m)


def test_all_criteria_unless_one_is_named(solve):
    tight = {"name": "tight", "interference_dbw": -126, "exceeded_pct": 20}
    job = MAST | {"criterion": [MAST["criterion"], tight]}
    for named, criterion, loss_db in (({}, "tight", 126), ({"criterion": "loose"}, "loose", 120)):
        (row,) = solve(job, "victim.x_m", 100, 15_000, **named)["solution"].itertuples()
        assert (row.criterion, row.value) == (criterion, pytest.approx(distance_m(loss_db), 0.003))


def test_no_crossing_and_two(solve):
    none = solve(MAST, "victim.x_m", 100, 1000)
    assert math.isnan(none["solution"]["value"][0])
    assert has(none.warnings, "no crossing: exceeded throughout")
    assert none.summary[0].startswith("There is no crossing")

    two = solve(MAST, "victim.x_m", -10_500, 15_000)
    assert sorted(two["solution"]["value"]) == pytest.approx(
        [-distance_m(120), distance_m(120)], rel=0.003
    )
    assert has(two.warnings, "more than one crossing")


def test_the_edge_of_a_cluster(solve):
    job = MAST | {"topology": {"kind": "macrocell", "intersite_m": 300}}
    (row,) = solve(changed(job, bs={"power_dbm": 10}), "victim.x_m", 2000, 15_000)[
        "solution"
    ].itertuples()
    # The last site is at 600 m, and its cells at 60 and 300 degrees have corners 150 m beyond it,
    # and 87 m to each side.
    assert row.from_edge_m == pytest.approx(math.hypot(row.value - 750, 86.6), abs=0.1)


def test_the_interval_holds_the_true_quantile(solve):
    """With the mast's clutter drawn afresh, the level at 20 % is that of P.2108 at 20 %."""
    path = {"model": "terrestrial", "polarisation_loss_db": 0, "clutter_height_m": 40}
    job = changed(MAST | {"snapshots": 2000, "path": path}, criterion={"interference_dbw": -150})
    (row,) = solve(job, "bs.power_dbm", 0, 60)["solution"].itertuples()
    # P.2108-1, eqs. (3) to (5), which hold their value beyond 2 km.
    long_db = -2 * math.log10(10 ** (-5 * math.log10(3.5) - 12.5) + 10**-16.5)
    short_db = 32.98 + 23.9 * math.log10(2) + 3 * math.log10(3.5)
    long, short = 10 ** (-0.2 * long_db), 10 ** (-0.2 * short_db)
    spread_db = math.sqrt((16 * long + 36 * short) / (long + short))
    clutter_db = -5 * math.log10(long + short) - 0.8416 * spread_db
    assert row.low < -120 + free_space_db(3500, 5) + clutter_db < row.high < row.low + 1


def test_in_a_separation_study_and_a_sweep(solve):
    job = SEPARATION | {"sweep": {'"target.distance_km"': [1, 10]}}
    values = solve(job, "interferer.spurious_dbm_mhz", -100, 0)["solution"]["value"]
    allowed_dbm_mhz = noise_dbw(100, 1) + 20 + free_space_db(3700, 1)
    assert list(values) == pytest.approx([allowed_dbm_mhz, allowed_dbm_mhz + 20], abs=0.02)


def test_in_the_arc(guardband):
    job = (ROOT / "jobs/gso-arc-7ghz.toml", "--set", "grid={lat_deg=-30, azimuth_deg=[60, 76]}")
    guardband("run", *job, "-o", "plain.h5")
    worst_db = open_result(guardband.folder / "plain.h5")["grid"]["inr_at_probability_db"].max()
    asked = "solve={key='receiver.feeder_loss_db', from=0, to=40}"
    guardband("run", *job, "--set", asked, "-o", "solved.h5")
    value = open_result(guardband.folder / "solved.h5")["solution"]["value"][0]
    assert value == pytest.approx(3 + worst_db + 10, abs=0.01)


def test_for_an_area_and_for_links(guardband, solve):
    job = {
        "study": "coordination",
        "freq_mhz": 6000,
        "station": {"site": [0, 0], "height_m": 10, "power_dbw_mhz": 0, "antenna": OMNI}
        | {"azimuth_deg": 0, "elevation_deg": 40},
        "receiver": {"height_m": 10, "antenna": OMNI},
        "path": {"model": "free-space"},
        "criterion": {"interference_dbw_mhz": -140},
    }
    area = {
        "terrain": {"step_m": 10},
        "radials": {"azimuth_step_deg": 45, "max_distance_km": 6},
        "fixed_distance": {"distance_km": 5},
    }
    (guardband.folder / "links.csv").write_text("lat,lon\n0,0.0449158\n")  # 5 km to the east.
    for asked in (job | area, changed(job, receiver={"list": "links.csv"})):
        value = solve(asked, "station.power_dbw_mhz", -40, 0)["solution"]["value"][0]
        assert value == pytest.approx(-140 + free_space_db(6000, 5), abs=0.03)

    beyond = {"key": "fixed_distance.distance_km", "from": 1, "to": 9}
    refusal = guardband("run", guardband.write_job(job | area | {"solve": beyond}), status=2)
    assert "must reach beyond its fixed distance" in refusal.stderr


def test_for_an_altimeter(solve):
    job = {
        "study": "altimeter",
        "altimeter": {"preset": "M.2059-D1", "gain_dbi": 0},
        "emitter": {"spurious_dbm_mhz": -30},
    }
    result = solve(job, "emitter.distance_m", 1, 1000, criterion="desensitisation")
    # D1 allows -115 dBm/MHz over its sweep.
    assert result["solution"]["value"][0] == pytest.approx(distance_m(85, 4300), rel=0.002)


def test_any_layout_a_stop_and_shards_give_the_same(guardband):
    job = (SHIPPED, "--set", "snapshots=1500", "--set", "sweep.seed=[1, 2]")
    guardband("run", *job, "-o", "plain.h5", "--threads", 2)

    guardband.stop_once(job[0], "stopped.h5", *job[1:])
    guardband("run", *job, "--resume", "-o", "stopped.h5", ranks=3)

    for shard in (1, 2):
        guardband("run", *job, "--shard", f"{shard}/2", "--shard-by", "cases", "-o", f"{shard}.h5")
    guardband("merge", "1.h5", "2.h5", "-o", "merged.h5")
    assert "--shard-by cases" in guardband("run", *job, "--shard", "1/2", status=2).stderr

    for table in ("solution", "solve_trials", "criteria"):
        plain = guardband.rows("export", "plain.h5", table)
        assert guardband.rows("export", "stopped.h5", table) == plain
        assert guardband.rows("export", "merged.h5", table) == plain


def test_setting_the_key_runs_that_one_case(guardband):
    job = (SHIPPED, "--set", "snapshots=300")
    guardband("run", *job, "-o", "solved.h5")
    value = guardband.rows("export", "solved.h5", "solution")[0]["value"]
    guardband("run", *job, "--set", f"victim.x_m={value}", "-o", "one.h5")
    assert guardband.ccdf("one.h5") == guardband.ccdf("solved.h5")


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"key": "victim.distance"}, "has no key victim.distance"),
        ({"key": "victim.filter"}, "takes no number"),
        ({"to": 0}, "must differ"),
        ({"key": "target.distance_km", "from": -1}, "solve.from"),
        ({"criterion": "other"}, 'the job has no "other"'),
    ],
)
def test_a_bad_question_is_refused_with_its_line(guardband, keys, cause):
    asked = {"key": "victim.gain_dbi", "from": 0, "to": 10} | keys
    refusal = guardband.refusal_of(SEPARATION | {"solve": asked})
    assert cause in refusal
    assert "job.toml:7" in refusal


def test_a_case_must_not_set_the_key(guardband):
    asked = {"solve": {"key": "victim.gain_dbi", "from": 0, "to": 10}}
    cases = {"case": [{"name": "one"}, {"name": "two", "victim": {"gain_dbi": 3}}]}
    assert "set by a [[case]]" in guardband.refusal_of(SEPARATION | asked | cases)
