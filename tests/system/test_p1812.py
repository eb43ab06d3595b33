"""P.1812 as a calculator and in the studies: its reference values, its locations and its limits."""

import pandas as pd
import pytest
from tools import assignments

PATH = {"freq_mhz": 600, "time_pct": 10, "distance_km": 30, "lat_deg": 50}
PATH |= {"tx_height_m": 30, "rx_height_m": 2}
MODEL = {"model": "P.1812", "delta_n": 45, "n0": 325}
BAND = {"freq_mhz": 600, "bandwidth_mhz": 8}
NORMAL_AT_90 = 1.28155


def messages_of(guardband, status=0, **keys):
    return guardband("eval", "p1812", *assignments(PATH | keys), status=status).stderr


def coordination(path, station=None, receiver=None, exceeded_pct=10, freq_mhz=600):
    return {
        "study": "coordination",
        "freq_mhz": freq_mhz,
        "station": {"site": [35.2, -107.6], "height_m": 30, "power_dbw_mhz": 10}
        | {"antenna": {"pattern": "omni"}, "azimuth_deg": 0, "elevation_deg": 0}
        | (station or {}),
        "receiver": {"height_m": 2, "antenna": {"pattern": "omni"}} | (receiver or {}),
        "path": MODEL | path,
        "radials": {"azimuth_step_deg": 30, "max_distance_km": 80},
        "criterion": {"interference_dbw_mhz": -140, "exceeded_pct": exceeded_pct},
    }


def turn_round(job):
    """The station takes the receiver's part."""
    place = {key: job["station"].pop(key) for key in ("site", "azimuth_deg", "elevation_deg")}
    job["transmitter"] = job["station"]
    job["station"] = job.pop("receiver") | place | {"role": "receive"}


def monte_carlo(path, exceeded_pct=10):
    station = {"height_m": 30, "power_dbm": 40, "antenna": {"pattern": "omni"}}
    return {
        "study": "monte-carlo",
        "snapshots": 20_000,
        "network": BAND | {"load": 1, "users_per_bs": 1, "path_loss": {"model": "free-space"}},
        "topology": {"kind": "single", "cell_radius_m": 50},
        "bs": station,
        "ue": {"height_m": 1.5, "antenna": {"pattern": "omni"}},
        "victim": BAND
        | {"kind": "radio-astronomy", "x_m": 30_000, "height_m": 2, "noise_temp_k": 290}
        | {"antenna": {"pattern": "omni"}},
        "path": MODEL | {"lat_deg": 50} | path,
        "criterion": {"inr_db": 0, "exceeded_pct": exceeded_pct},
    }


def checked(guardband, job):
    done = guardband("check", guardband.write_job(job))
    return done.stdout + done.stderr


@pytest.mark.parametrize("name", ["cases", "computed"])
@pytest.mark.parametrize("left_out", [[], ["lat_deg"]], ids=["latitude", "ends"])
def test_the_reference_files_run_as_cases(guardband, shared, tmp_path, name, left_out):
    folder = shared / "reference/p1812"
    rows = pd.read_csv(folder / f"{name}.csv")
    inputs = rows.loc[:, :"rx_coast_km"].drop(columns=left_out)
    inputs["profile"] = [folder / "profiles" / f"{profile}.csv" for profile in rows["profile"]]
    inputs.to_csv(tmp_path / "cases.csv", index=False)

    found = guardband.frame("eval", "p1812", "--cases", "cases.csv")

    assert list(found["loss_db"]) == pytest.approx(list(rows["loss_db"]), abs=0.001)
    assert list(found["field_1kw_dbuv_m"]) == pytest.approx(list(rows["Ep_1kW"]), abs=0.001)


def test_the_loss_comes_first_and_an_ordinary_path_draws_no_warning(guardband):
    assert guardband.evaluate("p1812", **PATH).index[0] == "loss_db"
    assert "warning" not in messages_of(guardband)


def test_locations_spread_the_loss(guardband):
    median_db = guardband.evaluate("p1812", **PATH)["loss_db"]
    # Eq. (64), and four fifths of it for an antenna 2 m above open ground.
    sigma_db = 0.8 * (0.52 + 0.024 * 0.6) * 100**0.28
    found = guardband.evaluate("p1812", **PATH, location_pct=90, location_width_m=100)
    assert found["loss_db"] - median_db == pytest.approx(NORMAL_AT_90 * sigma_db, abs=0.002)


@pytest.mark.parametrize(
    "keys",
    [{"freq_mhz": 29}, {"freq_mhz": 6001}, {"time_pct": 0.9}, {"time_pct": 51}]
    + [{"tx_height_m": 0.9}, {"rx_height_m": 3001}, {"location_pct": 99.5}]
    + [{"location_width_m": 100, "location_sigma_db": 5}],
    ids=str,
)
def test_the_calculator_refuses(guardband, keys):
    assert next(iter(keys)) in messages_of(guardband, status=2, **keys)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"distance_km": 0.2}, "is taken nearer"),
        ({"distance_km": 3100}, "is taken farther"),
        ({"lat_deg": -81}, "latitude of 80"),
        ({"location_pct": 90}, "without location_sigma_db"),
        ({"location_pct": 90, "location_sigma_db": 5, "zone": "sea"}, "receiver is at sea"),
        ({"tx_coast_km": 500, "zone": "sea"}, "is taken as 0"),
    ],
    ids=str,
)
def test_the_calculator_warns(guardband, keys, words):
    assert words in messages_of(guardband, **keys)


def test_a_study_refuses_what_is_out_of_range(guardband):
    assert "30 to 6000 MHz" in guardband.refusal_of(coordination({}, freq_mhz=7000))
    assert "[1, 50]" in guardband.refusal_of(coordination({}, exceeded_pct=0.5))
    assert "[1, 50]" in guardband.refusal_of(monte_carlo({"time_pct": 60}))
    spread = {"location_sigma_db": 5}
    assert "1 to 99 %" in guardband.refusal_of(coordination(spread | {"location_pct": 0.5}))
    assert "cannot draw both" in guardband.refusal_of(monte_carlo(spread | {"time_pct": "random"}))


def test_a_study_warns_of_what_is_out_of_range(guardband):
    assert "P.1812 holds for" not in checked(guardband, coordination({}))
    assert "a lower one" in checked(guardband, coordination({}, station={"height_m": 0.5}))
    assert "a higher one" in checked(guardband, coordination({}, receiver={"height_m": 3500}))
    assert "down to 1 % only" in checked(guardband, monte_carlo({}, exceeded_pct=0.5))
    near = monte_carlo({})
    near["victim"]["x_m"] = 150
    assert "is taken nearer" in checked(guardband, near)


def test_monte_carlo_draws_the_locations(guardband):
    def margin_db(**path):
        job = monte_carlo({"time_pct": 10} | path)
        return guardband.result_of(job)["criteria"]["margin_db"][0]

    # The 10 % quantile of 20,000 draws has a standard error of 0.012 standard deviations.
    assert margin_db() - margin_db(location_sigma_db=5) == pytest.approx(5 * NORMAL_AT_90, abs=0.25)


@pytest.mark.parametrize("receives", [False, True], ids=["transmits", "receives"])
def test_a_sweep_over_terrain_reaches_as_far_as_the_plain_calculation(guardband, shared, receives):
    job = coordination({"location_width_m": 500, "location_pct": 10})
    job["terrain"] = {"source": str(shared / "terrain/new-mexico")}
    if receives:
        turn_round(job)
    swept_km = list(guardband.result_of(job)["contours"]["distance_km"])
    job["radials"]["method"] = "path-by-path"
    assert list(guardband.result_of(job)["contours"]["distance_km"]) == swept_km
    assert len(set(swept_km)) > 6


@pytest.mark.parametrize("receives", [False, True], ids=["transmits", "receives"])
def test_the_locations_of_a_sweep_are_those_of_its_receiver(guardband, receives):
    """On a smooth Earth the sweep ends where the calculator gives the 150 dB that it needs."""
    locations = {"location_width_m": 500, "location_pct": 10}
    job = coordination(locations)
    if receives:
        turn_round(job)
    reach_km = guardband.result_of(job)["contours"]["distance_km"][3]
    near_db, far_db = (
        guardband.evaluate("p1812", **PATH | locations | {"lat_deg": 35.2, "distance_km": km})[
            "loss_db"
        ]
        for km in (reach_km, reach_km + 0.09)
    )
    assert near_db - 0.01 < 150 < far_db + 0.01
