"""CI and TVRO against their closed forms, and users in uneven sectors or at the central site."""

import numpy as np
import pytest
from tools import OMNI

FREQ_MHZ = 3600
MAST_M, USER_M, DISH_M = 25, 1.5, 4
ELEMENT = {"pattern": "M.2101", "rows": 1, "columns": 1, "element_gain_dbi": 5}
ELEMENT |= {"beamwidth_h_deg": 65, "beamwidth_v_deg": 65}
TOWNS = {"TVRO-urban": (20, 0.02), "TVRO-suburban": (9, 0.025)}


def free_space_db(distance_m):
    return 20 * np.log10(4 * np.pi * distance_m * FREQ_MHZ * 1e6 / 299_792_458)


def tvro_mast_db(model, distance_m, height_m):
    clutter_m, clutter_km = TOWNS[model]
    factor = 0.25 + 0.375 * (1 + np.tanh(7.5 * (FREQ_MHZ / 1000 - 0.5)))
    depth = 1 - np.tanh(6 * (height_m / clutter_m - 0.625))
    whole_db = 10.25 * factor * np.exp(-clutter_km) * depth - 0.33
    return free_space_db(distance_m) + np.interp(distance_m, [40, 1e4 * clutter_km], [0, whole_db])


def job(link="uplink", path=None, path_loss=None, topology=None, **ue):
    return {
        "study": "monte-carlo",
        "snapshots": 4,
        "network": {"link": link, "freq_mhz": FREQ_MHZ, "bandwidth_mhz": 200, "load": 1}
        | {"users_per_bs": 1000, "path_loss": path_loss or {"model": "free-space"}},
        "topology": topology or {"kind": "single", "cell_radius_m": 400, "azimuth_deg": 0},
        "bs": {"height_m": MAST_M, "power_dbm": 40, "antenna": OMNI},
        "ue": {"height_m": USER_M, "distance": "uniform", "antenna": OMNI} | ue,
        "victim": {"kind": "earth-station", "freq_mhz": FREQ_MHZ, "bandwidth_mhz": 200}
        | {"x_m": 0, "y_m": 100, "height_m": DISH_M, "noise_temp_k": 100, "antenna": OMNI}
        | {"azimuth_deg": 0, "elevation_deg": 10},
        "path": path or {"model": "free-space"},
    }


def slant_to_station_m(users):
    return np.sqrt(users["x_m"] ** 2 + users["y_m"] ** 2 + (MAST_M - USER_M) ** 2).to_numpy()


def path_db(links):
    return links[["basic_loss_db", "clutter_loss_db", "building_loss_db"]].sum(axis=1).to_numpy()


def test_close_in_links_are_clear_by_their_chance(guardband):
    users = guardband.replay(job(path_loss={"model": "CI", "clear_pct": 70, "shadowing": False}))
    exponent = (users["coupling_loss_db"] - free_space_db(1)) / (
        10 * np.log10(slant_to_station_m(users))
    )
    assert set(exponent.round(4)) == {2, 3}
    assert (exponent < 2.5).mean() == pytest.approx(0.7, abs=4 * np.sqrt(0.21 / len(users)))


@pytest.mark.parametrize(
    ("sight", "exponent", "sigma_db"), [("clear", 2, 4.1), ("obstructed", 3, 6.8)]
)
def test_a_close_in_path_has_its_exponent_and_its_shadowing(guardband, sight, exponent, sigma_db):
    users = guardband.replay(job(path={"model": "CI", "sight": sight}))
    median_db = free_space_db(1) + 10 * exponent * np.log10(users["distance_km"] * 1000)
    shadowing_db = path_db(users) - median_db
    assert shadowing_db.mean() == pytest.approx(0, abs=4 * sigma_db / np.sqrt(1000))
    assert shadowing_db.std() == pytest.approx(sigma_db, rel=4 / np.sqrt(2000))


@pytest.mark.parametrize("model", TOWNS)
def test_tvro_has_one_law_for_masts_and_one_for_users(guardband, model):
    keys = {"model": model, "shadowing": False}
    users = guardband.replay(job(path=keys, path_loss=keys, indoor_pct=50))
    indoor_db = 20 * users["indoors"].to_numpy()
    link_db = tvro_mast_db(model, slant_to_station_m(users), USER_M) + indoor_db
    assert users["coupling_loss_db"].to_numpy() == pytest.approx(link_db, abs=1e-4)

    km = users["distance_km"].to_numpy()
    clear = 1 / (1 + np.exp((km * 1000 - 70) / 10))
    law_db = clear * (102.93 + 20 * np.log10(km)) + (1 - clear) * (153.5 + 40 * np.log10(km))
    assert path_db(users) == pytest.approx(
        np.maximum(law_db + indoor_db, free_space_db(km * 1000)), abs=1e-4
    )

    mast = guardband.replay(job("downlink", keys))
    assert path_db(mast) == pytest.approx(
        tvro_mast_db(model, np.hypot(100, MAST_M - DISH_M), DISH_M), abs=1e-4
    )


def test_tvro_shadowing_never_goes_below_free_space(guardband):
    keys = {"model": "TVRO-suburban"}
    users = guardband.replay(job(path=keys, path_loss=keys))
    link_db = users["coupling_loss_db"] - free_space_db(slant_to_station_m(users))
    assert link_db.min() == pytest.approx(0, abs=1e-4)
    assert min(path_db(users) - free_space_db(users["distance_km"] * 1000)) == pytest.approx(
        0, abs=1e-4
    )
    assert link_db[slant_to_station_m(users) > 250].std() == pytest.approx(8, rel=0.15)


# A normal of 30 degrees cut at -15 and 75 has a mean of 30 (0.35207 - 0.01753) / 0.68525.
@pytest.mark.parametrize(("azimuth", "mean_deg"), [("uniform", 30), ("normal", 14.646)])
def test_users_spread_clockwise_over_their_range(guardband, azimuth, mean_deg):
    users = guardband.replay(job(azimuth=azimuth, azimuth_range_deg=[-15, 75]))
    bearing_deg = np.degrees(np.arctan2(users["x_m"], users["y_m"]))
    assert -15 <= bearing_deg.min() < -13 and 65 < bearing_deg.max() <= 75
    assert bearing_deg.mean() == pytest.approx(mean_deg, abs=4 * 26 / np.sqrt(1000))


def test_a_users_panel_turns_clockwise(guardband):
    def mean_gain_dbi(turn_deg):
        # The users are north of the station and face south; the victim is far to the west.
        keys = job(
            half_angle_deg=0,
            turn_range_deg=[turn_deg] * 2,
            antenna=ELEMENT,
        )
        keys["victim"] |= {"x_m": -20_000}
        return guardband.replay(keys)["gain_to_victim_dbi"].mean()

    assert mean_gain_dbi(90) > mean_gain_dbi(0) + 5
    assert mean_gain_dbi(90) > mean_gain_dbi(-90) + 10


def test_central_users_fill_the_three_cells_of_the_central_site(guardband):
    keys = job(
        topology={"kind": "macrocell", "intersite_m": 600}, distance="hexagon", cell="central"
    )
    keys["network"]["users_per_bs"] = 20
    users = guardband.replay(keys)
    places_m = (users["x_m"] + 1j * users["y_m"]).to_numpy()
    centres_m = 200 * np.exp(1j * np.radians([60, 180, 300]))
    cell = abs(places_m[:, None] - centres_m).argmin(axis=1)
    assert np.bincount(cell) == pytest.approx([380] * 3, abs=4 * np.sqrt(1140 * 2 / 9))
    # Over a hexagon of radius R, the mean square distance from its centre is 5 R^2 / 12.
    from_centre_m = abs(places_m - centres_m[cell])
    assert from_centre_m.max() <= 200
    assert np.mean(from_centre_m**2) == pytest.approx(5 * 200**2 / 12, rel=0.07)
    assert users["user_distance_m"].max() > 1200


@pytest.mark.parametrize(
    "keys",
    [
        job(
            path={"model": "TVRO-urban"},
            path_loss={"model": "TVRO-suburban"},
            azimuth_range_deg=[-15, 75],
            indoor_pct=50,
        ),
        job(
            path={"model": "CI"},
            path_loss={"model": "CI", "clear_pct": 70},
            cell="central",
            turn_range_deg=[0, 90],
            antenna=ELEMENT,
            topology={"kind": "macrocell", "intersite_m": 600},
        ),
    ],
)
def test_the_vector_path_gives_the_same_samples(guardband, keys):
    keys = keys | {
        "snapshots": 30,
        "keep_samples": True,
        "network": keys["network"] | {"users_per_bs": 5},
    }
    samples_dbw = []
    for kernel in ("auto", "scalar"):
        guardband("run", guardband.write_job(keys), "--kernel", kernel, "-o", f"{kernel}.h5")
        samples_dbw.append(
            guardband.frame("export", f"{kernel}.h5", "samples")["interference_dbw"].to_numpy()
        )
    assert samples_dbw[0] == pytest.approx(samples_dbw[1], abs=0.02)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        (job(azimuth_range_deg=[30, -30]), "the lower first"),
        (job(azimuth_range_deg=[10, 60]), "must hold 0"),
        (job(azimuth_range_deg=[-10, 60], distance="hexagon"), "fills the cell"),
        (job(cell="central", topology={"kind": "indoor", "intersite_m": 40}), "needs macrocells"),
        (job(path={"model": "CI", "clear_exponent": 4}), "is below clear_exponent"),
    ],
)
def test_what_has_no_meaning_is_refused(guardband, keys, cause):
    assert cause in guardband.refusal_of(keys)
