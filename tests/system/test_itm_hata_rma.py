"""ITM, extended Hata and RMa: their calculators, their limits, and their use in studies."""

import math
import statistics

import pandas as pd
import pytest
from tools import OMNI, assignments, changed

NORMAL = statistics.NormalDist()
# A published case of NTIA's for the area mode, but for its distance, heights and shares.
ITM_GROUND = {"climate": 5, "n0": 301, "permittivity": 15, "conductivity_s_m": 0.008}
ITM_AREA = {"freq_mhz": 900, "distance_km": 60, "tx_height_m": 30, "rx_height_m": 10, "climate": 5}
HATA = {"freq_mhz": 900, "distance_km": 1, "tx_height_m": 30, "rx_height_m": 1.5}
HATA_URBAN_DB = 126.571
RMA = {"freq_mhz": 700, "distance_m": 500}
BAND = {"freq_mhz": 900, "bandwidth_mhz": 10}


def separation_job(path, loss_db, freq_mhz=900, heights_m=(30, 1.5), exceeded_pct=20):
    """One whose answer is the distance at which the path loses this much."""
    band = BAND | {"freq_mhz": freq_mhz}
    return {
        "study": "separation",
        "interferer": band | {"power_dbm": 30, "height_m": heights_m[0]},
        "victim": band | {"height_m": heights_m[1], "gain_dbi": 0, "noise_temp_k": 290},
        "path": path,
        "criterion": {"interference_dbw": -loss_db, "exceeded_pct": exceeded_pct},
    }


def monte_carlo_job(path, distance_m, height_m=1.5):
    """One mast of 30 m that sends 0 dBW all round."""
    network = {"load": 1, "users_per_bs": 1, "guard_ratio": 0, "resource_block_mhz": 1}
    return {
        "study": "monte-carlo",
        "snapshots": 40_000,
        "network": BAND | network | {"path_loss": {"model": "free-space"}},
        "topology": {"kind": "single", "cell_radius_m": 50},
        "bs": {"height_m": 30, "power_dbm": 30, "ohmic_loss_db": 0, "antenna": OMNI},
        "ue": {"height_m": 1.5, "antenna": OMNI},
        "victim": BAND
        | {"kind": "fixed-service", "x_m": distance_m, "height_m": height_m}
        | {"noise_temp_k": 290, "antenna": OMNI},
        "path": path | {"polarisation_loss_db": 0},
    }


def coordination_job(path):
    return {
        "study": "coordination",
        "freq_mhz": 900,
        "station": {"site": [35.15, -107.75], "height_m": 30, "power_dbm": 30}
        | {"bandwidth_mhz": 10, "antenna": OMNI, "azimuth_deg": 0, "elevation_deg": 0},
        "receiver": {"height_m": 1.5, "antenna": OMNI},
        "path": path,
        "radials": {"azimuth_step_deg": 30, "max_distance_km": 4},
        "criterion": {"interference_dbw": -125, "exceeded_pct": 10},
    }


def link_loss_db(guardband, path, distance_km, heights_m=(30, 1.5), **keys):
    sender = BAND | {"power_dbm": 30, "height_m": heights_m[0]}
    ends = {"transmitter": sender, "receiver": {"height_m": heights_m[1]}}
    row = guardband.evaluate("link", distance_km=distance_km, path=path, **ends, **keys)
    return -row["total_dbw"]


def said_of(guardband, job, status=0):
    return guardband("check", guardband.write_job(job), status=status).stderr


@pytest.mark.parametrize(
    ("name", "within_db"),
    [("p2p", 0.06), ("area", 0.06), ("p2p_computed", 0.0001), ("area_computed", 0.0001)],
)
def test_the_reference_files_of_itm_work_as_cases(guardband, shared, name, within_db):
    folder = shared / "reference/itm"
    table = pd.read_csv(folder / f"{name}.csv", dtype=str)
    cases = table.loc[:, :"situation_pct"].drop(columns="source", errors="ignore")
    if "profile" in cases:
        cases["profile"] = [folder / f"profiles/{one}.csv" for one in cases["profile"]]
    cases.to_csv(guardband.folder / "cases.csv", index=False)
    found = guardband.frame("eval", "itm", "--cases", "cases.csv")
    assert found.columns[len(cases.columns)] == "loss_db"
    assert list(found["loss_db"]) == pytest.approx(
        list(table["loss_db"].astype(float)), abs=within_db
    )


def test_eval_itm_warns_where_ntias_program_does(guardband, shared):
    folder = shared / "reference/itm"
    table = pd.read_csv(folder / "p2p_computed.csv")
    words_by_bits = {
        0x0020: "a path is steeper",
        0x0180: "a horizon is steeper",
        0x0600: "less than a tenth",
        0x4000: "below 250 N-units",
    }
    rows = table.drop_duplicates("warnings")
    assert all((rows["warnings"] & bits).any() for bits in words_by_bits)
    for _, row in rows.iterrows():
        keys = row[:"situation_pct"].to_dict()
        keys["profile"] = str(folder / f"profiles/{keys['profile']}.csv")
        said = guardband("eval", "itm", *assignments(keys)).stderr
        for bits, words in words_by_bits.items():
            assert (words in said) == bool(row["warnings"] & bits), (words, keys)


@pytest.mark.parametrize(
    ("model", "keys", "status", "words"),
    [
        ("itm", ITM_AREA | {"freq_mhz": 25_000}, 2, "outside the allowed range"),
        ("itm", ITM_AREA | {"rx_height_m": 0.4}, 2, "outside the allowed range"),
        ("itm", ITM_AREA | {"mdvar": 14}, 2, "0, 1, 2 or 3"),
        ("itm", ITM_AREA | {"permittivity": 1}, 2, "impedance"),
        ("itm", ITM_AREA | {"ground_m": 8000}, 2, "129.2 N-units"),
        ("itm", ITM_AREA | {"profile": "uneven.csv"}, 2, "either a profile"),
        ("itm", ITM_AREA | {"distance_km": None, "profile": "uneven.csv"}, 2, "equal steps"),
        ("itm", ITM_AREA | {"distance_km": 0.5}, 0, "holds from 1 km"),
        ("itm", ITM_AREA | {"distance_km": 1500}, 0, "up to 1000 km"),
        ("itm", ITM_AREA | {"time_pct": 0.01}, 0, "0.1 to 99.9 %"),
        ("itm", ITM_AREA | {"mdvar": 0, "time_pct": 10}, 0, "time_pct: has no effect"),
        ("itm", ITM_AREA | {"mdvar": 13, "location_pct": 10}, 0, "location_pct: has no effect"),
        ("hata", HATA | {"freq_mhz": 3500}, 2, "outside the allowed range"),
        ("hata", HATA | {"distance_km": 101}, 2, "outside the allowed range"),
        ("hata", HATA | {"distance_km": 50}, 0, "up to 40 km"),
        ("hata", HATA | {"rx_height_m": 0.5}, 0, "lower than 1 m"),
        ("hata", HATA | {"rx_height_m": 12}, 0, "1 to 10 m"),
        ("hata", HATA | {"tx_height_m": 250}, 0, "30 to 200 m"),
        ("hata", HATA | {"short_range": True}, 0, "up to 300 m"),
        ("rma", RMA | {"freq_mhz": 40_000}, 2, "outside the allowed range"),
        ("rma", RMA | {"ue_height_m": 0}, 2, "1 m or more"),
        ("rma", RMA | {"distance_m": 5}, 0, "from 10 m"),
        ("rma", RMA | {"distance_m": 6000, "sight": "obstructed"}, 0, "up to 5 km"),
        ("rma", RMA | {"bs_height_m": 200}, 0, "10 to 150 m"),
    ],
)
def test_a_calculator_refuses_or_warns_outside_its_range(guardband, model, keys, status, words):
    (guardband.folder / "uneven.csv").write_text("distance_km,height_m\n0,0\n1,5\n3,9\n4,0\n")
    given = {name: value for name, value in keys.items() if value is not None}
    assert words in guardband("eval", model, *assignments(given), status=status).stderr


def test_hata_adds_walls_and_shadowing(guardband):
    row = guardband.evaluate("hata", **HATA, indoor_ends=1, location_pct=90)
    wanted_db = HATA_URBAN_DB + 10 + NORMAL.inv_cdf(0.9) * math.hypot(9, 5)
    assert row.index[0] == "loss_db"
    assert row["loss_db"] == pytest.approx(wanted_db, abs=0.001)
    path = {"model": "Hata", "indoor_ends": 1, "location_pct": 90}
    assert link_loss_db(guardband, path, 1) == pytest.approx(wanted_db, abs=0.001)


def test_rma_gives_the_values_of_ns3(guardband):
    row = guardband.evaluate("rma", **RMA, sight="obstructed")
    assert list(row[:3]) == pytest.approx([104.84326, 84.63252, 104.84326], abs=1e-5)
    job = separation_job({"model": "RMa", "sight": "obstructed"}, 104.84326, 700, (35, 1.5))
    assert guardband.result_of(job)["budget"]["distance_km"][0] == pytest.approx(0.5, rel=1e-4)


@pytest.mark.parametrize("clutter_at", ["transmitter", "receiver"])
def test_a_link_takes_the_area_mode_with_each_end_sited_as_its_own(guardband, shared, clutter_at):
    table = pd.read_csv(shared / "reference/itm/area_computed.csv")
    row = table.query("mdvar == 3 and tx_siting != rx_siting and warnings == 0").iloc[0]
    path = {"model": "ITM-area"} | row["delta_h_m":"situation_pct"].to_dict()
    sender = {"freq_mhz": path.pop("freq_mhz"), "height_m": path.pop("tx_height_m")}
    found = guardband.evaluate(
        "link",
        distance_km=row["distance_km"],
        clutter_at=clutter_at,
        transmitter=sender | {"bandwidth_mhz": 1, "power_dbm": 30},
        receiver={"height_m": path.pop("rx_height_m")},
        path=path,
    )
    assert found["basic_loss_db"] == pytest.approx(row["loss_db"], abs=0.001)


@pytest.mark.parametrize("model", ["ITM", "ITM-area"])
def test_separation_finds_a_published_distance_of_itm(guardband, model):
    """NTIA's first case of the area mode is over smooth ground, where the modes all but agree."""
    path = ITM_GROUND | {"model": model, "mdvar": 0}
    if model == "ITM-area":
        path["delta_h_m"] = 0
    result = guardband.result_of(separation_job(path, 152.5, 230, (10, 1)))
    assert result["budget"]["distance_km"][0] == pytest.approx(16, abs=0.05)


def test_separation_finds_the_farthest_place_where_shadowing_lessens_the_loss(guardband):
    """At 1 % of locations open land loses less at 100 m than at 40 m."""
    path = {"model": "Hata", "environment": "open", "below_roofs": True, "location_pct": 1}
    loss_db = 71.824 + 17 * NORMAL.inv_cdf(0.01)
    result = guardband.result_of(separation_job(path, loss_db + 0.7))
    assert 0.1 < result["budget"]["distance_km"][0] < 0.11


LIMITS = [
    ({"model": "ITM"}, {"freq_mhz": 30_000}, 2, "ITM holds from 20 to 20000 MHz"),
    ({"model": "ITM"}, {"freq_mhz": 15_000}, 0, "above 10 GHz"),
    ({"model": "ITM-area"}, {"height_m": 0.2}, 2, "from 0.5 to 3000 m"),
    ({"model": "ITM"}, {"height_m": 0.7}, 0, "below 1 m"),
    ({"model": "ITM", "n0": 200}, {}, 2, "250 to 400"),
    ({"model": "ITM", "ground_m": 2500}, {}, 0, "below 250 N-units"),
    ({"model": "ITM-area"}, {"exceeded_pct": 0.01}, 0, " 0.1 "),
    ({"model": "ITM", "mdvar": 0}, {}, 0, "no share of time"),
    ({"model": "Hata"}, {"freq_mhz": 3500}, 0, "30 to 3000 MHz"),
    ({"model": "Hata"}, {"height_m": 20}, 0, "1 to 10 m"),
    ({"model": "Hata", "clutter": "urban"}, {}, 0, "counts twice"),
    ({"model": "RMa"}, {"freq_mhz": 40_000}, 0, "0.5 to 30 GHz"),
    ({"model": "RMa"}, {"height_m": 20}, 0, "1 to 10 m"),
    ({"model": "RMa"}, {"height_m": 0.5}, 2, "1 m or more"),
]


def three_studies(path, freq_mhz=900, height_m=1.5, exceeded_pct=10):
    criterion = {"interference_dbw": -125, "exceeded_pct": exceeded_pct}
    band = {"freq_mhz": freq_mhz}
    return [
        separation_job(path, 125, freq_mhz, (30, height_m), exceeded_pct),
        changed(monte_carlo_job(path, 2000, height_m), network=band, victim=band)
        | {"criterion": criterion, "snapshots": 2000},
        changed(coordination_job(path), receiver={"height_m": height_m}, criterion=criterion)
        | band,
    ]


@pytest.mark.parametrize(("path", "keys", "status", "words"), LIMITS)
def test_every_study_refuses_or_warns_outside_a_models_range(guardband, path, keys, status, words):
    for job in three_studies(path, **keys):
        done = guardband("run", guardband.write_job(job), "--threads", 1, status=status)
        assert words in done.stderr, job["study"]


@pytest.mark.parametrize("model", ["ITM", "ITM-area", "Hata", "RMa"])
def test_a_job_within_a_models_range_draws_no_warning_of_it(guardband, model):
    for job in three_studies({"model": model}):
        assert "path." not in said_of(guardband, job), job["study"]


@pytest.mark.parametrize(
    ("model", "distance_m", "words"),
    [
        ("ITM", 500, "holds from 1 km"),
        ("ITM-area", 1_200_000, "up to 1000 km"),
        ("Hata", 50_000, "up to 40 km"),
        ("Hata", 150_000, "up to 100 km"),
        ("RMa", 5, "from 10 m"),
        ("RMa", 7000, "up to 5 km"),
    ],
)
def test_monte_carlo_warns_of_a_path_too_short_or_too_long(guardband, model, distance_m, words):
    assert words in said_of(guardband, monte_carlo_job({"model": model}, distance_m))


def test_monte_carlo_warns_of_a_path_too_steep_for_itm(guardband):
    assert "200 mrad" in said_of(guardband, monte_carlo_job({"model": "ITM-area"}, 2000, 500))
    assert "200 mrad" not in said_of(guardband, monte_carlo_job({"model": "ITM-area"}, 2000, 400))


def test_monte_carlo_warns_of_the_nearest_mast_among_many(guardband):
    job = monte_carlo_job({"model": "ITM"}, 4000)
    job["topology"] = {"kind": "macrocell", "intersite_m": 1800}
    assert "holds from 1 km" in said_of(guardband, job)
    assert "holds from 1 km" not in said_of(guardband, changed(job, victim={"x_m": 6000}))


def margin_db(guardband, job, loss_db, exceeded_pct):
    criterion = {"interference_dbw": -loss_db, "exceeded_pct": exceeded_pct}
    return guardband.result_of(job | {"criterion": criterion})["criteria"]["margin_db"][0]


def test_snapshots_draw_hatas_shadowing(guardband):
    job = monte_carlo_job({"model": "Hata"}, 1000)
    loss_db = HATA_URBAN_DB + 9 * NORMAL.inv_cdf(0.1)
    assert margin_db(guardband, job, loss_db, 10) == pytest.approx(0, abs=0.3)


def test_snapshots_draw_rmas_line_of_sight(guardband):
    """At 500 m, 61.3 % of paths are clear."""
    job = monte_carlo_job({"model": "RMa", "shadowing": False}, 500)
    band = {"freq_mhz": 700}
    job = changed(job, network=band, victim=band, bs={"height_m": 35})
    assert margin_db(guardband, job, 84.633, 60) == pytest.approx(0, abs=0.02)
    assert margin_db(guardband, job, 104.843, 62.5) == pytest.approx(0, abs=0.02)


@pytest.mark.parametrize("time_pct", ["snapshot", "random"])
def test_snapshots_draw_itms_time_and_location_apart(guardband, time_pct):
    """Each is normal on the side of enhancement, so that their variances add."""
    keys = ITM_AREA | {"distance_km": 120}
    median_db, timely_db, local_db = (
        guardband.evaluate("itm", **keys, **share)["loss_db"]
        for share in ({}, {"time_pct": 20}, {"location_pct": 20})
    )
    loss_db = median_db - math.hypot(median_db - timely_db, median_db - local_db)
    job = monte_carlo_job({"model": "ITM-area", "time_pct": time_pct}, 120_000, 10)
    # Fades spread a little less, which moves the sum by some tenths of a decibel.
    assert 2 * median_db - timely_db - local_db > median_db - loss_db + 3, "equal draws must show"
    assert margin_db(guardband, job, loss_db, 20) == pytest.approx(0, abs=0.6)


def test_a_network_takes_rma_between_its_stations_and_users(guardband):
    job = monte_carlo_job({"model": "free-space"}, 5000)
    links = {"model": "RMa", "shadowing": False}
    job = changed(job, network={"path_loss": links, "kpis": True}, topology={"cell_radius_m": 2000})
    job = changed(job, ue={"ohmic_loss_db": 0, "body_loss_db": 0})
    states = set()
    for snapshot in range(8):
        link = guardband.replay(job, snapshot).iloc[0]
        ground_m = math.sqrt(link["user_distance_m"] ** 2 - 28.5**2)
        keys = {"freq_mhz": 900, "bs_height_m": 30, "distance_m": ground_m}
        misses_db = abs(guardband.evaluate("rma", **keys)[1:3] - link["coupling_loss_db"])
        assert misses_db.min() < 0.001
        states.add(misses_db.idxmin())
    assert states == {"los_db", "nlos_db"}
    assert "up to 5 km" in said_of(guardband, changed(job, topology={"cell_radius_m": 8000}))


@pytest.mark.parametrize("role", ["transmits", "receives"])
def test_coordination_sweeps_real_terrain_as_it_takes_single_paths(guardband, shared, role):
    job = coordination_job({"model": "ITM"})
    if role == "receives":
        job["transmitter"] = (
            job.pop("receiver") | BAND | {"power_dbm": job["station"].pop("power_dbm")}
        )
        job["station"] |= {"role": "receive", "noise_temp_k": 290}
    job["terrain"] = {"source": str(shared / "terrain/mount-taylor.tif"), "step_m": 90}
    job["radials"] = {"azimuth_step_deg": 20, "max_distance_km": 9}
    job["criterion"] = [{"interference_dbw": -db, "exceeded_pct": 10} for db in range(105, 160, 5)]
    swept = guardband.result_of(job)["contours"]
    plain = guardband.result_of(changed(job, radials={"method": "path-by-path"}))["contours"]
    assert swept["distance_km"].nunique() > 20
    pd.testing.assert_frame_equal(swept, plain, atol=1e-6)


def test_itm_sees_a_mountain_from_either_end_and_in_monte_carlo(guardband, shared):
    terrain = {"source": str(shared / "terrain/mount-taylor.tif"), "step_m": 90}
    path = {"model": "ITM", "time_pct": 10, "n0": 340}
    mast = {"lat_deg": 35.24, "lon_deg": -107.7}
    victim = {"lat_deg": 35.24, "lon_deg": -107.52}
    ends = {
        "transmitter": BAND | mast | {"power_dbm": 30, "height_m": 30},
        "receiver": victim | {"height_m": 1.5},
    }
    outward, inward, level = (
        guardband.evaluate("link", path=path, **ends, **keys)
        for keys in ({"terrain": terrain}, {"terrain": terrain, "clutter_at": "transmitter"}, {})
    )
    terms = ["basic_loss_db", "tx_elevation_deg", "rx_elevation_deg"]
    assert list(inward[terms]) == pytest.approx(list(outward[terms]), abs=0.01)
    assert outward["basic_loss_db"] > level["basic_loss_db"] + 20
    assert outward["tx_elevation_deg"] > 3

    job = changed(monte_carlo_job(path, 0), topology=mast, victim=victim, terrain=terrain)
    del job["victim"]["x_m"]
    found_db = guardband.replay(job)["basic_loss_db"][0]
    assert found_db == pytest.approx(outward["basic_loss_db"], abs=0.01)
