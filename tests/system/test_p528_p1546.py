"""P.528 and P.1546 as a user meets them: in `eval`, in the studies, and outside their ranges."""

import math

import pandas as pd
import pytest
from tools import EQUATOR_KM_PER_DEG, OMNI, assignments, changed, has

AIR = {"model": "P.528", "polarisation_loss_db": 0}
CURVES = {"model": "P.1546", "polarisation_loss_db": 0}
DERIVED = ["heff_m", "hb_m", "tx_ground_m", "rx_ground_m", "tx_clearance_deg", "rx_clearance_deg"]
BROADCAST = {"freq_mhz": 600, "time_pct": 10, "tx_height_m": 100, "rx_height_m": 10}


@pytest.fixture(scope="module")
def official_db(shared):
    """A column of P.528's table for 1200 MHz, by the distance in km."""

    def column(time_pct, heights):
        file = shared / f"reference/p528/tables/f1200_p{time_pct}.csv"
        return pd.read_csv(file, index_col="distance_km")[heights]

    return column


def losses_of(guardband, model, cases):
    cases.to_csv(guardband.folder / "cases.csv", index=False)
    done = guardband("eval", model, "--cases", "cases.csv")
    assert "warning" not in done.stderr.lower()
    found = guardband.frame("eval", model, "--cases", "cases.csv")
    assert found.columns[len(cases.columns)] == "loss_db"
    return list(found["loss_db"])


def link(path, freq_mhz=1200, tx_m=15, rx_m=10_000, **more):
    band = {"freq_mhz": freq_mhz, "bandwidth_mhz": 1, "power_dbm": 30}
    ends = {"transmitter": band | {"height_m": tx_m}, "receiver": {"height_m": rx_m}}
    return {"distance_km": 100, **ends, "path": path} | more


def path_db(budget):
    return budget["basic_loss_db"] + budget["atmosphere_loss_db"]


def monte_carlo(path, freq_mhz=1200, tx_m=15, rx_m=10_000, distance_km=100):
    """One mast that sends 0 dBW all round."""
    band = {"freq_mhz": freq_mhz, "bandwidth_mhz": 1}
    network = {"load": 1, "users_per_bs": 1, "guard_ratio": 0, "resource_block_mhz": 1}
    chord_m = 2 * 6_371_000 * math.sin(distance_km / (2 * 6371))
    return {
        "study": "monte-carlo",
        "snapshots": 20,
        "network": band | network | {"path_loss": {"model": "free-space"}},
        "topology": {"kind": "single", "cell_radius_m": 50, "earth": "curved"},
        "bs": {"height_m": tx_m, "power_dbm": 30, "antenna": OMNI},
        "ue": {"height_m": 1.5, "antenna": OMNI},
        "victim": {"kind": "fixed-service", "x_m": chord_m, "height_m": rx_m, "antenna": OMNI}
        | band
        | {"noise_temp_k": 290},
        "path": path,
    }


def separation(path, freq_mhz=1200, tx_m=15, rx_m=10_000, loss_db=150):
    band = {"freq_mhz": freq_mhz, "bandwidth_mhz": 1}
    return {
        "study": "separation",
        "interferer": band | {"power_dbm": 30, "height_m": tx_m},
        "victim": band | {"height_m": rx_m, "gain_dbi": 0},
        "path": path,
        "criterion": {"interference_dbw": -loss_db, "exceeded_pct": 10},
    }


def coordination(path, freq_mhz=1200, tx_m=15, rx_m=10_000, loss_db=150, distance_km=100):
    band = {"bandwidth_mhz": 1, "antenna": OMNI}
    station = {"site": [0, 0], "azimuth_deg": 0, "elevation_deg": 0, "power_dbm": 30}
    return {
        "study": "coordination",
        "freq_mhz": freq_mhz,
        "station": band | station | {"height_m": tx_m},
        "receiver": band | {"height_m": rx_m},
        "path": path,
        "radials": {"azimuth_step_deg": 90, "max_distance_km": distance_km},
        "output": {"cell_m": 20 * distance_km},
        "criterion": {"interference_dbw": -loss_db, "exceeded_pct": 10},
    }


def test_eval_p528_takes_the_official_cases(guardband, shared):
    cases = pd.read_csv(shared / "reference/p528/cases.csv")
    found = losses_of(guardband, "p528", cases.drop(columns="loss_db"))
    assert found == pytest.approx(list(cases["loss_db"]), abs=0.1)


@pytest.mark.parametrize("left_out", [["profile"], DERIVED, []])
def test_eval_p1546_takes_the_official_cases(guardband, shared, left_out):
    folder = shared / "reference/p1546"
    cases = pd.read_csv(folder / "cases.csv")
    cases["profile"] = [folder / f"profiles/{name}.csv" for name in cases["profile"]]
    inputs = cases.loc[:, :"rx_clearance_deg"].drop(columns=left_out)
    assert losses_of(guardband, "p1546", inputs) == pytest.approx(list(cases["loss_db"]), abs=0.001)


def test_a_given_height_beats_the_profile_and_zones_give_the_sea(guardband):
    zones = ["inland"] * 3 + ["coastal"] * 2 + ["sea"] * 6
    rows = "".join(f"{km},{50 * (km == 0)},{zone}\n" for km, zone in enumerate(zones))
    (guardband.folder / "path.csv").write_text("distance_km,height_m,zone\n" + rows)
    derived = guardband.evaluate("p1546", profile="path.csv", **BROADCAST)
    assert (derived["h1_m"], derived["sea_length_km"]) == (150, 7.5)
    given = guardband.evaluate("p1546", profile="path.csv", heff_m=70, land_km=9, **BROADCAST)
    assert (given["h1_m"], given["sea_length_km"]) == (70, 1)


def test_without_terrain_a_short_path_blends_the_two_heights(guardband):
    found = guardband.evaluate("p1546", distance_km=9, heff_m=200, location_pct=90, **BROADCAST)
    # Figure 10 at 150 m and 9 km, less 1.282 times the 12 dB of open country.
    assert found["h1_m"] == 150
    assert found["field_1kw_dbuv_m"] == pytest.approx(74.491 - 15.38, abs=0.01)


@pytest.mark.parametrize("distance_km", [30, 415, 440, 700])
@pytest.mark.parametrize("kernel", ["auto", "scalar"])
def test_monte_carlo_has_p528s_loss_on_both_sides_of_the_horizon(
    guardband, official_db, kernel, distance_km
):
    job = monte_carlo(AIR | {"time_pct": 10}, distance_km=distance_km)
    job["criterion"] = {"interference_dbw": -official_db(10, "15_10000")[distance_km]}
    job["criterion"]["exceeded_pct"] = 10
    guardband("run", guardband.write_job(job), "--quiet", "--kernel", kernel)
    [row] = guardband.rows("export", "job.h5", "criteria")
    assert float(row["margin_db"]) == pytest.approx(0, abs=0.07)


@pytest.mark.parametrize("draw", ["snapshot", "random"])
def test_snapshots_cover_p528s_whole_range_of_time(guardband, shared, draw):
    def limit(time_pct):
        table = pd.read_csv(shared / f"reference/p528/tables/f5100_p{time_pct}.csv")
        return {"interference_dbw": -table["15_10000"][600], "exceeded_pct": time_pct}

    job = monte_carlo(AIR | {"time_pct": draw}, freq_mhz=5100, distance_km=600)
    result = guardband.result_of(job | {"snapshots": 200_000, "criterion": [limit(5), limit(95)]})
    assert list(result["criteria"]["failing_pct"]) == pytest.approx([5, 95], abs=0.3)


@pytest.mark.parametrize(("tx_m", "rx_m"), [(15, 10_000), (10_000, 15)])
def test_separation_and_coordination_find_p528s_distance(guardband, official_db, tx_m, rx_m):
    case = {"tx_m": tx_m, "rx_m": rx_m, "loss_db": official_db(10, "15_10000")[450]}
    found = guardband.result_of(separation(AIR, **case))
    assert found["distances"]["distance_km"][0] == pytest.approx(450, abs=0.2)
    assert not found.warnings
    for method in ("sweep", "path-by-path"):
        job = changed(coordination(AIR, distance_km=500, **case), radials={"method": method})
        found = guardband.result_of(job)
        assert list(found["contours"]["distance_km"]) == pytest.approx([450] * 4, abs=0.3)
        assert not has(found.warnings, "path")


def test_p528_takes_heights_above_the_sea_on_level_ground_and_on_terrain(guardband, official_db):
    wanted_db = official_db(10, "1000_10000")[500]
    path = AIR | {"time_pct": 10}
    keys = link(path | {"ground_m": 985}, rx_m=9015, distance_km=500)
    assert path_db(guardband.evaluate("link", **keys)) == pytest.approx(wanted_db, abs=0.06)
    assert "smooth Earth at sea level" in guardband("eval", "link", *assignments(keys)).stderr

    head = "ncols 7\nnrows 2\nxllcorner -1\nyllcorner -1\ncellsize 1\n"
    (guardband.folder / "ground.asc").write_text(head + "985 985 985 985 400 400 400\n" * 2)
    (guardband.folder / "ground.prj").write_text(
        'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],'
        'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]'
    )
    keys = changed(
        link(path, rx_m=9600, terrain={"source": "ground.asc"}),
        transmitter={"lat_deg": 0, "lon_deg": 0},
        receiver={"lat_deg": 0, "lon_deg": 500 / EQUATOR_KM_PER_DEG},
    )
    del keys["distance_km"]
    assert path_db(guardband.evaluate("link", **keys)) == pytest.approx(wanted_db, abs=0.06)


def test_p528s_rays_belong_to_the_right_ends(guardband):
    up = guardband.evaluate("link", **link(AIR, distance_km=10, clutter_at="receiver"))
    line = guardband.evaluate("link", **link({"model": "free-space"}, distance_km=10))
    for angle in ("tx_elevation_deg", "rx_elevation_deg"):
        assert up[angle] == pytest.approx(line[angle], abs=0.02)
    # Just within the horizon the ray grazes the ground, as it does beyond.
    near, far = (guardband.evaluate("link", **link(AIR, distance_km=km)) for km in (424, 430))
    for angle in ("tx_elevation_deg", "rx_elevation_deg"):
        assert near[angle] == pytest.approx(far[angle], abs=0.2)


# The ITU's case flat_100km: 2600 MHz at 50 % of the time, from 1000 m to 1 m in open country.
FLAT = {"freq_mhz": 2600, "distance_km": 100}
FLAT_LOSS_DB = 194.998


@pytest.mark.parametrize(("tx_m", "rx_m"), [(1000, 1), (1, 1000)])
def test_the_higher_end_is_p1546s_base_in_every_study(guardband, tx_m, rx_m):
    path = CURVES | {"time_pct": 50, "location_pct": 50}
    case = FLAT | {"tx_m": tx_m, "rx_m": rx_m}
    assert path_db(guardband.evaluate("link", **link(path, **case))) == pytest.approx(
        FLAT_LOSS_DB, abs=0.001
    )
    criterion = {"interference_dbw": -FLAT_LOSS_DB, "exceeded_pct": 50}
    result = guardband.result_of(monte_carlo(path, **case) | {"criterion": criterion})
    assert result["criteria"]["margin_db"][0] == pytest.approx(0, abs=0.02)
    assert has(result.summary, "takes the receiver as its base") == (rx_m > tx_m)

    job = coordination(CURVES, **case | {"distance_km": 150}) | {"criterion": criterion}
    found = guardband.result_of(job)["contours"]["distance_km"]
    assert list(found) == pytest.approx([100] * 4, abs=0.1)
    job = separation(CURVES, 2600, tx_m, rx_m) | {"criterion": criterion}
    assert guardband.result_of(job)["distances"]["distance_km"][0] == pytest.approx(100, abs=0.01)


def test_a_study_can_name_p1546s_base_and_its_sea(guardband):
    path = {"time_pct": 1, "base_end": "transmitter", "zone": "sea", "sea_water": "warm"}
    found = guardband.evaluate("link", **link(CURVES | path, 600, tx_m=10, rx_m=20))
    # Figure 16 at 10 m and 100 km, with the clearance and the height of the mobile.
    field_dbuv_m = 55.2266 + 0.04 + (3.2 + 6.2 * math.log10(600)) * math.log10(2)
    assert path_db(found) == pytest.approx(139.3 + 20 * math.log10(600) - field_dbuv_m, abs=0.01)


def test_snapshots_draw_p1546s_locations(guardband):
    job = monte_carlo(CURVES | {"time_pct": 50}, tx_m=1000, rx_m=1, **FLAT)
    criterion = {"interference_dbw": -FLAT_LOSS_DB + 12, "exceeded_pct": 50}
    result = guardband.result_of(job | {"snapshots": 50_000, "criterion": criterion})
    # One standard deviation of open country.
    assert result["criteria"]["failing_pct"][0] == pytest.approx(15.87, abs=0.5)


@pytest.mark.parametrize("path", [AIR, CURVES, CURVES | {"base_end": "receiver"}])
@pytest.mark.parametrize("role", ["transmit", "receive"])
def test_over_real_hills_the_sweep_has_the_loss_of_a_single_link(guardband, shared, path, role):
    terrain = {"source": str(shared / "terrain/new-mexico"), "step_m": 100}
    job = changed(
        coordination(path, 600, tx_m=40, rx_m=8, distance_km=30),
        station={"site": [35.2, -107.7]},
        budget={"azimuth_deg": 90, "distance_km": 30},
        terrain=terrain,
    )
    if role == "receive":
        job["station"]["role"] = role
        job["transmitter"] = job.pop("receiver") | {"power_dbm": job["station"].pop("power_dbm")}
    level_dbw = guardband.result_of(job)["budget"]["interference_dbw"][0]
    job["criterion"] = [
        {"interference_dbw": level_dbw + step_db, "exceeded_pct": 10} for step_db in (-0.01, 0.01)
    ]
    for method in ("sweep", "path-by-path"):
        contours = guardband.result_of(changed(job, radials={"method": method}))["contours"]
        assert list(contours.query("azimuth_deg == 90")["truncated"]) == [True, False]


OUT_OF_RANGE = [
    (AIR, {"freq_mhz": 31_000}, 2, "from 100 to 30000 MHz"),
    (AIR, {"tx_m": 1}, 0, "from a height of 1.5 m"),
    (AIR, {"rx_m": 1}, 0, "from a height of 1.5 m"),
    (AIR, {"rx_m": 25_000}, 0, "up to a height of 20 km"),
    (CURVES, {"freq_mhz": 6000, "rx_m": 10}, 2, "from 30 to 4000 MHz"),
    (CURVES, {"freq_mhz": 4300, "rx_m": 10}, 0, "from 30 to 4000 MHz"),
    (CURVES, {"rx_m": 0.5}, 0, "from a height of 1 m"),
    (CURVES, {"rx_m": 4000}, 0, "up to a height of 3000 m"),
    (CURVES | {"zone": "sea"}, {"rx_m": 2}, 0, "from a height of 3 m"),
    (CURVES | {"location_pct": 0.5}, {"rx_m": 10}, 0, "from 1 to 99 % of locations"),
]


@pytest.mark.parametrize(("path", "case", "status", "words"), OUT_OF_RANGE)
@pytest.mark.parametrize("study", [monte_carlo, separation, coordination])
def test_a_study_outside_the_range_refuses_or_warns(guardband, study, path, case, status, words):
    done = guardband("check", guardband.write_job(study(path, **case)), status=status)
    assert words in done.stdout + done.stderr


@pytest.mark.parametrize(("path", "limit_km"), [(AIR, 2000), (CURVES, 1000)])
def test_distance_and_time_have_their_limits(guardband, path, limit_km):
    far = {"rx_m": 10, "distance_km": limit_km + 100}
    for done in (
        guardband("check", guardband.write_job(monte_carlo(path, **far))),
        guardband("eval", "link", *assignments(link(path, **far))),
    ):
        assert f"holds up to {limit_km} km" in done.stdout + done.stderr
    low = guardband("eval", "link", *assignments(link(path, freq_mhz=20, rx_m=10)), status=2)
    assert "and this path is at 20 MHz" in low.stderr
    rare = {"criterion": {"interference_dbw": -150, "exceeded_pct": 0.1}}
    for study in (separation, coordination):
        assert "outside the allowed range [1, " in guardband.refusal_of(study(path, rx_m=10) | rare)
    result = guardband.result_of(monte_carlo(path, rx_m=10) | rare)
    assert has(result.warnings, "holds down to 1 % only")
    result = guardband.result_of(separation(path, freq_mhz=100, rx_m=10, loss_db=400))
    assert math.isnan(result["distances"]["distance_km"][0])


def test_an_altimeters_emitter_warns_where_p528_is_taken_too_high(guardband):
    def result_at(dbm_mhz):
        emitter = {"freq_mhz": 4300, "bandwidth_mhz": 100, "eirp_dbm_mhz": dbm_mhz, "height_m": 20}
        altimeter = {"preset": "M.2059-D1"}
        return guardband.result_of(
            {"study": "altimeter", "altimeter": altimeter, "emitter": emitter, "path": AIR}
        )

    assert not has(result_at(-20).warnings, "P.528")
    assert has(result_at(13).warnings, "up to a height of 20 km")


@pytest.mark.parametrize(
    ("model", "keys", "status", "words"),
    [
        ("p528", {"low_height_m": 2000}, 2, "is above high_height_m"),
        ("p528", {"low_height_m": 1000, "distance_km": 0}, 2, "in one place"),
        ("p528", {"time_pct": 0.5}, 2, "time_pct"),
        ("p528", {"high_height_m": 30_000}, 0, "up to a height of 20 km"),
        ("p528", {"distance_km": 3000}, 0, "up to 2000 km"),
        ("p1546", {"freq_mhz": 4300}, 2, "freq_mhz"),
        ("p1546", {"land_km": 10, "sea_km": 10}, 2, "does not fit a path of 50 km"),
        ("p1546", {"heff_m": 3500}, 0, "effective height of 3000 m"),
        ("p1546", {"sea_km": 50, "rx_height_m": 2}, 2, "from a height of 3 m"),
        ("p1546", {"sea_km": 20, "heff_m": -5}, 0, "from a height of 3 m"),
        ("p1546", {"rx_clearance_deg": 2}, 0, "troposcatter needs the angles of both ends"),
    ],
)
def test_eval_outside_the_range_refuses_or_warns(guardband, model, keys, status, words):
    air = {"freq_mhz": 600, "time_pct": 10, "low_height_m": 10, "high_height_m": 1000}
    keys = (air if model == "p528" else BROADCAST) | {"distance_km": 50} | keys
    assert words in guardband("eval", model, *assignments(keys), status=status).stderr
