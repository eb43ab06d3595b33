"""The errors of areas and means, refining, and the inputs that were taken at one value."""

import math

import pytest
from guardband import open as open_result
from tools import OMNI, ROOT, changed, free_space_db, has, main_job

# Each position disturbs a disc of 2 km.
DISCS = {
    "study": "coordination",
    "freq_mhz": 6000,
    "station": {"route": [[0, 0], [0, 0.1]], "spacing_km": 6, "height_m": 10}
    | {"power_dbw_mhz": -140 + free_space_db(6000, 2), "antenna": OMNI}
    | {"azimuth_deg": 0, "elevation_deg": 40},
    "receiver": {"height_m": 10, "antenna": OMNI},
    "path": {"model": "free-space"},
    "terrain": {"step_m": 20},
    "radials": {"azimuth_step_deg": 30, "max_distance_km": 3},
    "output": {"cell_m": 25},
    "criterion": {"interference_dbw_mhz": -140},
}


def refined_job(terrain, *settings):
    job = [ROOT / "jobs/coordination-refined.toml"]
    for setting in (f"terrain.source={terrain}", *settings):
        job += ["--set", setting]
    return job


def station(place):
    antenna = "{pattern='F.1245+S.465', diameter_m=0.5}"
    return (
        f"station={{{place}, height_m=2, power_dbw_mhz=1, satellite_lon_deg=-107.5,"
        f"antenna={antenna}}}"
    )


def test_refining_finds_the_whole_strip_along_a_road(guardband):
    strip_km2 = math.pi * 2**2 + 2 * 2 * 11.132
    coarse = guardband.result_of(DISCS)
    assert coarse["areas"]["area_km2"][0] < 0.7 * strip_km2
    assert has(coarse.warnings, "refine = true")
    refined = guardband.result_of(DISCS | {"refine": True})
    area_km2, error_km2 = refined["areas"].iloc[0][["area_km2", "area_error_km2"]]
    assert area_km2 == pytest.approx(strip_km2, rel=0.03)
    assert 0 < error_km2 < 0.03 * area_km2
    assert not has(refined.warnings, "refine")


def test_refining_leaves_the_region_of_false_alarms_as_it_is(guardband):
    job = DISCS | {"fixed_distance": {"distance_km": 1}}
    plain, refined = (guardband.result_of(job | {"refine": one})["roc"] for one in (False, True))
    assert refined["region_km2"][0] == pytest.approx(plain["region_km2"][0], rel=0.01)


def test_refining_sweeps_a_beam_that_lies_between_the_radials(guardband):
    """On its boresight the beam reaches 2 km, and so is 6 dB too strong at 1 km."""
    beam = {"pattern": "parabolic", "gain_dbi": 0, "beamwidth_deg": 1, "floor_dbi": -100}
    job = changed(DISCS, station={"site": [0, 0], "antenna": beam})
    job = changed(job, station={"azimuth_deg": 13, "elevation_deg": 0})
    del job["station"]["route"], job["station"]["spacing_km"]
    result = guardband.result_of(job | {"refine": True, "fixed_distance": {"distance_km": 1}})
    assert result["power"]["reduction_db"].max() == pytest.approx(6, abs=0.3)


def test_a_region_beyond_all_fixed_distances_warns(guardband):
    region = {"south": 10, "north": 11, "west": 5, "east": 6}
    job = DISCS | {"fixed_distance": {"distance_km": 1, "region": region}}
    assert has(guardband.result_of(job).warnings, "lies beyond all the fixed distances")


def test_refining_a_polygon_stops_and_resumes(guardband):
    job = changed(DISCS, station={"area": [[0, 0], [0, 0.05], [0.05, 0.05], [0.05, 0]]})
    del job["station"]["route"]
    whole = guardband.result_of(job | {"refine": True})["areas"]
    width_km, height_km = 5.566, 5.529
    grown_km2 = width_km * height_km + 2 * 2 * (width_km + height_km) + math.pi * 2**2
    assert whole["area_km2"][0] == pytest.approx(grown_km2, rel=0.03)
    guardband.stop_once("job.toml", "stopped.h5")
    guardband("run", "job.toml", "--resume", "-o", "stopped.h5", ranks=2)
    assert open_result(guardband.folder / "stopped.h5")["areas"].equals(whole)


def test_a_bend_beyond_all_radials_warns(guardband):
    job = changed(DISCS, station={"route": [[0, 0], [0.2, 0.01], [0, 0.02]], "spacing_km": 100})
    assert has(guardband.result_of(job).warnings, "lies beyond all radials")


def test_the_error_of_very_coarse_radials(guardband):
    """Every second radial of twelve leaves a hexagon of the dodecagon."""
    job = changed(DISCS, station={"site": [0, 0]})
    del job["station"]["route"], job["station"]["spacing_km"]
    row = guardband.result_of(job)["areas"].iloc[0]
    assert row["area_km2"] == pytest.approx(3 * 2**2, rel=0.03)
    assert row["area_error_km2"] == pytest.approx((3 - 1.5 * math.sqrt(3)) * 2**2, rel=0.05)


def test_refining_finds_the_cut_in_power_near_grants_on_any_layout(guardband, shared):
    """Radials at 1 degree miss a ridge. A plain run at 0.02 degrees needs 8.3 dB for it."""
    job = refined_job(
        shared / "terrain/new-mexico",
        station("site=[[35.150, -107.850], [35.124, -107.795]]"),
        "fixed_distance.distance_km=90",
    )
    guardband("run", *job, "-o", "one.h5")
    guardband("run", *job, "-o", "many.h5", ranks=2)
    cut_db = open_result(guardband.folder / "one.h5")["power"]["reduction_db"].max()
    assert cut_db == pytest.approx(8.3, abs=1)
    for table in ("areas", "power", "contours"):
        assert guardband.rows("export", "one.h5", table) == guardband.rows(
            "export", "many.h5", table
        )


def test_refining_finds_what_a_short_crest_sees(guardband, shared):
    """A plain run over the Altamont Pass at 0.04 km and 0.3 degrees gives 5,263 km²."""
    job = refined_job(
        shared / "terrain/california",
        "station.route=[[37.70, -121.72], [37.74, -121.65]]",
        "station.satellite_lon_deg=-101",
        "radials.max_distance_km=60",
        "fixed_distance.distance_km=30",
    )
    guardband("run", *job, "-o", "r.h5")
    area_km2 = open_result(guardband.folder / "r.h5")["areas"]["area_km2"][0]
    assert area_km2 == pytest.approx(5263, rel=0.03)


def test_refining_finds_a_patch_within_a_polygon_that_sees_through_a_gap(guardband, shared):
    """A plain run at 0.05 km and 0.3 degrees gives 584.5 km², and a cut of 23.0 dB at 30 km."""
    corners = "[35.82, -106.62], [35.82, -106.61], [35.828, -106.61], [35.828, -106.62]"
    job = refined_job(
        shared / "terrain/new-mexico",
        station(f"area=[{corners}], spacing_km=1"),
        *("receiver.height_m=30", "path.delta_n=40", "terrain.step_m=100"),
        *("radials.max_distance_km=50", "fixed_distance.distance_km=[15, 30, 40]"),
    )
    guardband("run", *job, "-o", "r.h5")
    result = open_result(guardband.folder / "r.h5")
    assert result["areas"]["area_km2"][0] == pytest.approx(584.5, rel=0.03)
    assert result["power"].query("distance_km == 30")["reduction_db"].max() > 22


def test_a_hilly_polygon_with_one_position_warns(guardband, shared):
    area = "area=[[35.82, -106.62], [35.82, -106.61], [35.828, -106.61]]"
    for spacing_km, warns in ((8, True), (1, False)):
        place = station(f"{area}, spacing_km={spacing_km}")
        job = refined_job(shared / "terrain/new-mexico", place, "refine=false")
        guardband("run", *job, "--set", "radials.azimuth_step_deg=30", "-o", "r.h5")
        assert has(open_result(guardband.folder / "r.h5").warnings, "only one position") == warns


def test_pressure_follows_the_ground(guardband):
    (guardband.folder / "high.csv").write_text("distance_km,height_m\n0,2000\n50,2000\n")
    path = {"profile": "high.csv", "freq_mhz": 29_000, "time_pct": 20, "lat_deg": 35}
    path |= {"tx_height_m": 100, "rx_height_m": 100}
    following_db, stated_db, sea_level_db = (
        guardband.evaluate("p452", pressure_hpa=pressure, **path)["loss_db"]
        for pressure in ("terrain", 795, 1013)  # P.835 has 795 hPa at 2 km.
    )
    assert following_db == pytest.approx(stated_db, abs=0.01)
    assert following_db < sea_level_db - 0.5


def test_the_worst_phase_is_the_worst_of_a_sweep(guardband):
    job = [ROOT / "jobs/gso-arc-7ghz.toml", "--set", "receiver.antenna.gain_dbi=45"]
    job += ["--set", "grid={lat_deg=[-30, 0, 70], azimuth_deg=[20, 84, 89, 118]}"]
    guardband("run", *job, "--set", "satellites.offset_deg=worst", "-o", "worst.h5")
    phases = "sweep.satellites.offset_deg={from=0, to=2.97, step=0.03}"
    guardband("run", *job, "--set", phases, "-o", "swept.h5")
    cell = ["lat_deg", "azimuth_deg"]
    worst = open_result(guardband.folder / "worst.h5")["grid"].set_index(cell)
    swept = open_result(guardband.folder / "swept.h5")["grid"].groupby(cell).max()
    for column in ("inr_deterministic_db", "inr_at_probability_db"):
        assert (worst[column] - swept[column]).between(-0.02, 0.1).all()


def test_kinds_of_land_add_up(guardband):
    lands = (
        "topology={kind='hotspot', area_km2=100, hotspot_radius_m=50,"
        "density=[{stations_per_km2=30, ra_pct=7},"
        "{name='suburban', stations_per_km2=10, ra_pct=3, rb_pct=50}]}"
    )
    assert "225 stations" in guardband("check", *main_job(lands)).stdout


def test_the_interval_of_the_mean_throughput_loss_covers_a_long_run(guardband):
    job = {
        "study": "monte-carlo",
        "network": {"preset": "IMT-2GHz-macro", "freq_mhz": 2100, "bandwidth_mhz": 20},
        "topology": {"kind": "single"},
        "interferer": {"kind": "haps", "freq_mhz": 2100, "bandwidth_mhz": 20, "power_dbm": 60}
        | {"altitude_km": 20, "antenna": OMNI},
        "path": {"model": "free-space"},
    }
    loss_pct = guardband.result_of(job | {"snapshots": 100_000})["network"]["throughput_loss_pct"]
    runs = guardband.result_of(job | {"snapshots": 1000, "sweep": {"seed": list(range(2, 62))}})
    rows = runs["network"]
    covers = (rows["throughput_loss_low_pct"] < loss_pct[0]) & (
        loss_pct[0] < rows["throughput_loss_high_pct"]
    )
    assert covers.sum() >= 52  # Fewer has a chance of 0.3 %.
    half_width_pct = (rows["throughput_loss_high_pct"] - rows["throughput_loss_pct"]).mean()
    assert half_width_pct == pytest.approx(2 * rows["throughput_loss_pct"].std(), rel=0.3)
