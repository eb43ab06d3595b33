"""The three limits of M.2059 for a fleet, against budgets in closed form."""

import math

import pytest
from tools import OMNI, ROOT, changed, free_space_db, has

# One station right below the aircraft, which is 100 m above it.
OVERHEAD = {
    "study": "altimeter",
    "trials": 400,
    "altimeter": {"preset": "M.2059-D1"},
    "flight": {"glide_slope_deg": 45, "altitude_m": [120]},
    "runway": {"touchdown_m": 0},
    "network": {"freq_mhz": 3750, "bandwidth_mhz": 100, "power_dbm": 40, "load": 1}
    | {"spurious_dbm_mhz": -40, "height_m": 20, "antenna": OMNI}
    | {"station": [{"x_m": -120, "y_m": 0, "azimuth_deg": 0}]},
}
LOSS_DB = free_space_db(4300, 0.1)


def verdicts_of(guardband, job):
    rows = guardband.result_of(job)["verdicts"]
    return rows[rows["airport_rule"] == "off"].set_index(["altimeter", "limit"])


def test_each_limit_of_each_type(guardband):
    fleet = ["M.2059-D1", "M.2059-A2", "M.2059-A4"]
    margins_db = verdicts_of(guardband, OVERHEAD | {"altimeter": {"fleet": fleet}})["margin_db"]
    carrier_dbm = 40 - free_space_db(3750, 0.1) - 24 * math.log2(4200 / 3750)
    expected_db = {
        ("M.2059-D1", "desensitisation"): -115 - (-40 - LOSS_DB + 11),
        ("M.2059-D1", "false-altitude"): -143 - (-40 - LOSS_DB + 11 + 10 * math.log10(2e-4)),
        ("M.2059-D1", "overload"): -30 - (carrier_dbm + 11),
        ("M.2059-A2", "overload"): -53 - (carrier_dbm + 10),
        # A pulsed type has no second side band, and A4 has 6 dB of cable.
        ("M.2059-A4", "desensitisation"): -114 + 10 - 6 - (-40 - LOSS_DB + 13 - 6),
        ("fleet", "overload"): -53 - (carrier_dbm + 10),
    }
    assert {name: margins_db[name] for name in expected_db} == pytest.approx(expected_db, abs=0.05)
    assert ("M.2059-A4", "false-altitude") not in margins_db


def test_the_share_of_landings_and_its_interval(guardband):
    job = changed(OVERHEAD, network={"load": 0.3, "spurious_dbm_mhz": -13})
    for exceeded_pct, verdict in ((10, "exceeded"), (50, "met")):
        rows = verdicts_of(guardband, changed(job, altimeter={"exceeded_pct": exceeded_pct}))
        row = rows.loc["M.2059-D1", "desensitisation"]
        assert row["verdict"] == verdict
        assert 20 < row["failing_low_pct"] < 30 < row["failing_high_pct"] < 40


@pytest.mark.parametrize(
    ("attitude", "y_m", "off_axis_deg"),
    [({"roll_deg": 30}, 100, 15), ({"roll_deg": -10}, 100, 55), ({"pitch_deg": 20}, 0, 20)],
)
def test_roll_and_pitch_turn_the_beam(guardband, attitude, y_m, off_axis_deg):
    """With the right wing down, the belly faces left."""
    station = {"x_m": -120, "y_m": y_m, "azimuth_deg": 0}
    job = changed(OVERHEAD, altimeter=attitude, network={"station": [station]})
    gain_dbi = 11 - 12 * (off_axis_deg / 60) ** 2
    level_dbm_mhz = -40 - free_space_db(4300, math.hypot(100, y_m) / 1000) + gain_dbi
    margin_db = verdicts_of(guardband, job)["margin_db"]["M.2059-D1", "desensitisation"]
    assert margin_db == pytest.approx(-115 - level_dbm_mhz, abs=0.05)


def test_level_flight_and_one_type_are_named_as_assumed(guardband):
    summary = guardband.result_of(OVERHEAD | {"trials": 5}).summary
    assert has(summary, "flies level")
    assert has(summary, "one type of altimeter")


def test_the_fleet_on_any_layout_and_another_path(guardband):
    job = ROOT / "jobs/altimeter-fleet.toml", "--set", "trials=12", "--set", "path.model=P.619"
    done = guardband("run", *job, "-o", "one.h5", "--threads", 1)
    guardband("run", *job, "-o", "many.h5", ranks=2)
    rows = guardband.rows("export", "one.h5", "verdicts")
    assert guardband.rows("export", "many.h5", "verdicts") == rows
    assert len({row["altimeter"] for row in rows}) == 11
    assert "unverified" in done.stdout + done.stderr


def test_a_fleet_against_an_emitter_names_its_worst(guardband):
    emitter = {"spurious_dbm_mhz": -30, "distance_m": 100}
    fleet = {"fleet": ["M.2059-D1", "M.2059-A2"]}
    result = guardband.result_of({"study": "altimeter", "altimeter": fleet, "emitter": emitter})
    margin_db = -114 + 6 - 6 - 10 * math.log10(2) - (-30 - LOSS_DB + 10)
    assert result.summary[0].startswith("M.2059-A2, the worst of the fleet")
    assert result.summary[0].endswith(f"the margin is {margin_db:+.2f} dB.")
