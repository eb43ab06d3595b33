"""Which links, and where not to stand: against budgets in closed form, and against `eval link`."""

import math

import numpy as np
import pytest
from guardband import open as open_result
from tools import EQUATOR_KM_PER_DEG, OMNI, ROOT, changed, free_space_db, has, noise_dbw

DISH = {"pattern": "F.1245-2", "diameter_m": 0.6}
CLIMATE = {"model": "P.452-18", "delta_n": 35, "n0": 320}
LINKS = {
    "study": "coordination",
    "freq_mhz": 6000,
    "station": {
        "site": [[0, 0], [0, 0.05]],
        "height_m": 10,
        "power_dbm": 30,
        "bandwidth_mhz": 100,
        "azimuth_deg": 0,
        "elevation_deg": 40,
        "antenna": OMNI,
    },
    "receiver": {"list": "links.csv", "height_m": 10, "noise_temp_k": 290, "antenna": OMNI},
    "path": {"model": "free-space"},
    "criterion": {"inr_db": -10, "exceeded_pct": 20},
}


def listed(guardband, text, job=LINKS):
    (guardband.folder / "links.csv").write_text(text)
    return guardband.result_of(job)


class TestListedLinks:
    def test_each_row_has_its_own_channel_gain_feeder_and_noise(self, guardband):
        text = (
            "name,lat,lon,Rx frequency (GHz),Bandwidth (MHz),Gain (dBi),Feeder loss (dB),NF (dB)\n"
            "plain,0,0.1,,,,,\nown,0,-0.05,6.05,20,12,2,5\nelsewhere,0,0.1,7,20,,,\n"
        )
        result = listed(guardband, text)
        rows = result["receivers"].set_index("name")
        loss_db = free_space_db(6000, 0.05 * EQUATOR_KM_PER_DEG)
        # A tenth of the station's power falls in the second band.
        assert list(rows["margin_db"]) == pytest.approx(
            [
                noise_dbw(290, 100) - 10 + loss_db,
                noise_dbw(290, 20) + 5 - 10 - (-10 - loss_db + 12 - 2),
                math.inf,
            ],
            abs=0.01,
        )
        assert list(rows["position"][:2]) == [1, 0]
        assert list(rows["verdict"]) == ["exceeded", "exceeded", "met"]
        assert "exceeded at 2 of 3 receivers" in result.summary[0]
        (warning,) = result.warnings
        assert "1 of 3 receivers lie outside the station's band" in warning

    def test_a_far_end_points_the_dish(self, guardband):
        text = "name,lat,lon,far_lat_deg,far_lon_deg\nat,0,0.1,0,0.05\naway,0,0.1,0,0.2\n"
        job = changed(LINKS, receiver={"antenna": DISH | {"efficiency": 0.5}})
        gains_dbi = listed(guardband, text, job)["receivers"]["receiver_gain_dbi"]
        wavelengths = 0.6 * 6000 / 299.792458
        peak_dbi = 10 * math.log10(0.5 * (math.pi * wavelengths) ** 2)
        back_dbi = -3 - 5 * math.log10(wavelengths)  # F.1245-2, recommends 2.2.
        assert list(gains_dbi) == pytest.approx([peak_dbi, back_dbi], abs=0.01)

    def test_over_terrain_a_row_is_the_worst_of_its_links(self, guardband, shared):
        terrain = {"source": str(shared / "terrain/new-mexico")}
        places = [(35.15, -107.85), (35.33, -107.85), (35.05, -107.85)]
        station = {"height_m": 2, "power_dbm": 50, "bandwidth_mhz": 100, "aclr_db": 20}
        station |= {"satellite_lon_deg": -107.5, "antenna": {"pattern": "S.465", "diameter_m": 2}}
        job = LINKS | {"terrain": terrain, "path": CLIMATE}
        job["station"] = station | {"site": [list(place) for place in places]}
        job["criterion"] = [{"inr_db": -10, "exceeded_pct": pct} for pct in (20, 0.01)]
        job = changed(job, receiver={"antenna": DISH})
        text = "lat,lon,height_m,azimuth_deg,elevation_deg,freq_mhz,bandwidth_mhz\n"
        rows = listed(guardband, text + "35.45,-107.85,40,170,0.5,6055,20\n", job)["receivers"]

        receiver = {"lat_deg": 35.45, "lon_deg": -107.85, "height_m": 40, "elevation_deg": 0.5}
        receiver |= {"freq_mhz": 6055, "bandwidth_mhz": 20, "noise_temp_k": 290, "antenna": DISH}
        for row, pct in zip(rows.itertuples(), (20, 0.01), strict=True):
            margins_db = [
                -10
                - guardband.evaluate(
                    "link",
                    transmitter=station | {"lat_deg": lat, "lon_deg": lon, "freq_mhz": 6000},
                    receiver=receiver | {"azimuth_offset_deg": 170 - 180},
                    terrain=terrain,
                    path=CLIMATE | {"time_pct": pct},
                )["inr_db"]
                for lat, lon in places
            ]
            assert row.margin_db == pytest.approx(min(margins_db), abs=0.01)
            assert row.position == np.argmin(margins_db)

    def test_a_beam_between_two_positions_warns(self, guardband):
        station = {"route": [[0, 0], [0, 0.04]], "spacing_km": 3, "power_dbm": -10}
        job = changed(LINKS, station=station, receiver={"antenna": DISH | {"diameter_m": 3}})
        del job["station"]["site"]
        text = "lat,lon,azimuth_deg,elevation_deg\n0.1,0.022,180,0\n"
        coarse = listed(guardband, text, job)
        assert coarse["receivers"]["verdict"][0] == "met"
        assert has(coarse.warnings, "lower station.spacing_km")
        fine = listed(guardband, text, changed(job, station={"spacing_km": 0.05}))
        assert fine["receivers"]["verdict"][0] == "exceeded"
        assert not fine.warnings
        margin_db, error_db = coarse["receivers"].iloc[0][["margin_db", "margin_error_db"]]
        assert margin_db - error_db == pytest.approx(fine["receivers"]["margin_db"][0], abs=0.2)

    def test_a_receiver_beside_the_road_between_two_positions_warns(self, guardband):
        station = {"route": [[0, 0], [0, 0.089]], "spacing_km": 10, "power_dbm": 10}
        job = changed(LINKS, station=station)
        del job["station"]["site"]
        result = listed(guardband, "lat,lon\n0.003,0.0445\n", job)
        (row,) = result["receivers"].itertuples()
        beside_db = noise_dbw(290, 100) - 10 + 20 + free_space_db(6000, 0.003 * 110.574)
        assert row.margin_db - row.margin_error_db == pytest.approx(beside_db, abs=0.02)
        assert has(result.warnings, "lower station.spacing_km")

    def test_the_stations_own_beam_between_two_positions_warns(self, guardband):
        station = {"route": [[0, 0], [0, 0.04]], "spacing_km": 3, "power_dbm": -10}
        station |= {"azimuth_deg": 20, "elevation_deg": 0, "antenna": DISH | {"diameter_m": 3}}
        job = changed(LINKS, station=station)
        del job["station"]["site"]
        text = "lat,lon\n0.05,0.03\n"
        coarse = listed(guardband, text, job)
        assert has(coarse.warnings, "lower station.spacing_km")
        fine = listed(guardband, text, changed(job, station={"spacing_km": 0.01}))
        margin_db, error_db = coarse["receivers"].iloc[0][["margin_db", "margin_error_db"]]
        assert margin_db - error_db == pytest.approx(fine["receivers"]["margin_db"][0], abs=0.2)

    def test_with_radials_on_any_layout(self, guardband):
        job = (
            ROOT / "jobs/coordination-links.toml",
            "--set",
            "station.spacing_km=10",
            "--set",
            "receiver.height_m=30",
        )
        radials = "--set", "radials={azimuth_step_deg=10, max_distance_km=20}"
        guardband("run", *job, "-o", "list.h5", "--threads", 1)
        guardband("run", *job, *radials, "-o", "both.h5", ranks=3)
        for table in ("receivers", "receiver_budgets"):
            assert guardband.rows("export", "list.h5", table) == guardband.rows(
                "export", "both.h5", table
            )
        assert not open_result(guardband.folder / "list.h5").maps
        assert float(guardband.rows("export", "both.h5", "areas")[0]["area_km2"]) > 0

    @pytest.mark.parametrize(
        ("text", "cause"),
        [
            ("lat,lon,far_lat_deg,far_lon_deg\n0,0.1,0,0.1\n", "links.csv:2: the far end is 0 km"),
            ("lat,lon,far_lat_deg,far_lon_deg\n0,0.1,1,\n", "links.csv:2: a far end needs"),
            ("lat,lon,height_m\n0,0.1,5\n0,0.1,0\n", "links.csv:3: the antenna must be above"),
        ],
    )
    def test_a_bad_row_is_refused_with_its_line(self, guardband, text, cause):
        (guardband.folder / "links.csv").write_text(text)
        assert cause in guardband.refusal_of(LINKS)


def test_listed_victims_are_the_victims_one_by_one(guardband):
    common = {"kind": "fixed-service", "freq_mhz": 3500, "bandwidth_mhz": 20, "antenna": DISH}
    rows = [
        {"name": "a", "lat_deg": 45.03, "lon_deg": 10, "height_m": 20, "azimuth_deg": 175},
        {"name": "b", "lat_deg": 45, "lon_deg": 10.05, "height_m": 35, "azimuth_deg": 10},
    ]
    for row, figure_db in zip(rows, (3, 9), strict=True):
        row |= {"elevation_deg": 0, "feeder_loss_db": figure_db / 3, "noise_figure_db": figure_db}
    job = {
        "study": "monte-carlo",
        "snapshots": 200,
        "network": {"freq_mhz": 3500, "bandwidth_mhz": 100, "load": 0.5, "users_per_bs": 1},
        "topology": {"kind": "macrocell", "intersite_m": 500, "lat_deg": 45, "lon_deg": 10},
        "bs": {"height_m": 25, "power_dbm": 20, "antenna": OMNI},
        "ue": {"height_m": 1.5, "antenna": OMNI},
        "path": CLIMATE,
        "criterion": {"inr_db": -10, "exceeded_pct": 20},
    }
    apart = guardband.result_of(job | {"victim": [common | row for row in rows]})["criteria"]
    text = "\n".join(",".join(map(str, line)) for line in (rows[0], *map(dict.values, rows)))
    job = changed(job, victim=common | {"list": "links.csv", "name": "links"})
    together = listed(guardband, text, changed(job, criterion={"victim": "links"}))
    assert together["criteria"].equals(apart)
    assert "of 2 listed victims" in together.summary[0]


class TestProtectionZone:
    station = {"role": "receive", "height_m": 10, "noise_temp_k": 100, "antenna": OMNI}
    job = {
        "study": "coordination",
        "freq_mhz": 3600,
        "station": station | {"site": [0, 0]},
        "transmitter": {"height_m": 10, "power_dbw_mhz": -45, "antenna": OMNI | {"gain_dbi": 6}},
        "path": {"model": "free-space"},
        "terrain": {"step_m": 10},
        "radials": {"azimuth_step_deg": 5, "max_distance_km": 10},
        "output": {"cell_m": 50},
        "criterion": {"inr_db": -10},
    }

    def test_in_free_space_it_is_a_disc(self, guardband):
        result = guardband.result_of(self.job)
        allowed_db = noise_dbw(100, 1) - 10 - 6
        radius_km = 10 ** ((-45 - allowed_db - free_space_db(3600, 1)) / 20)
        assert result["areas"]["area_km2"][0] == pytest.approx(math.pi * radius_km**2, rel=0.01)
        assert "protection zone" in result.summary[0]
        (power,) = (one for one in result.maps if one.name == "max_power")
        assert np.nanmax(power.read()) == pytest.approx(
            allowed_db + free_space_db(3600, 10), abs=0.1
        )

    def test_over_terrain_it_has_the_budget_of_a_link_the_other_way(self, guardband, shared):
        terrain = {"source": str(shared / "terrain/new-mexico"), "step_m": 100}
        path = {"model": "P.452-17", "delta_n": 35, "n0": 320}
        path |= {"tx_clutter_height_m": 25, "tx_clutter_distance_km": 0.02}
        station = {"height_m": 5, "noise_temp_k": 100, "bandwidth_mhz": 36, "acs_db": 30}
        station |= {"satellite_lon_deg": -101, "antenna": {"pattern": "S.465", "diameter_m": 4.5}}
        sender = {"freq_mhz": 3520, "bandwidth_mhz": 100, "power_dbm": 46, "aclr_db": 35}
        sender |= {"height_m": 12, "antenna": OMNI | {"gain_dbi": 18}}
        job = self.job | {"terrain": terrain, "path": path, "transmitter": sender}
        job["station"] = station | {"role": "receive", "site": [35.15, -107.85]}
        job["radials"] = {"azimuth_step_deg": 90, "max_distance_km": 40}
        job["output"] = {"cell_m": 500}
        job["criterion"] = {"inr_db": -10, "exceeded_pct": 1}
        reach_km = guardband.result_of(job)["contours"]["distance_km"][2]
        assert 1 < reach_km < 40

        def inr_db(distance_km):
            # Here a degree of latitude is 110.942 km.
            place = {"lat_deg": 35.15 - distance_km / 110.942, "lon_deg": -107.85}
            return guardband.evaluate(
                "link",
                transmitter=sender | place,
                receiver=station | {"lat_deg": 35.15, "lon_deg": -107.85, "freq_mhz": 3600},
                terrain=terrain,
                path=path | {"time_pct": 1},
            )["inr_db"]

        at_edge_db = inr_db(reach_km - 0.001)
        assert at_edge_db > -10 > inr_db(reach_km + 0.099)
        job["budget"] = {"azimuth_deg": 180, "distance_km": [reach_km - 0.001]}
        levels_dbw = guardband.result_of(job)["budget"]["interference_dbw"]
        total_dbw = 10 * math.log10(sum(10 ** (levels_dbw / 10)))
        assert total_dbw - noise_dbw(100, 36) == pytest.approx(at_edge_db, abs=0.02)
