"""Scenarios that a careless model gets wrong, in each study where they can arise."""

import math
import subprocess

import numpy as np
import pytest
from tools import OMNI, ROOT, changed, free_space_db, has, main_job

PANEL = {"pattern": "M.2101", "rows": 8, "columns": 8, "downtilt_deg": 10}
PANEL |= {"element_gain_dbi": 6.4, "beamwidth_h_deg": 90, "beamwidth_v_deg": 65}
CHANNEL = {"freq_mhz": 3600, "bandwidth_mhz": 100}
MACROCELLS = {
    "study": "monte-carlo",
    "snapshots": 300,
    "network": CHANNEL | {"load": 0.5, "users_per_bs": 3, "path_loss": {"model": "UMa"}},
    "topology": {"kind": "macrocell", "intersite_m": 600},
    "bs": {"height_m": 25, "power_dbm": 46, "antenna": PANEL},
    "ue": {"height_m": 1.5, "distance": "hexagon", "min_distance_m": 35, "antenna": OMNI},
}
ONE_MAST = MACROCELLS | {
    "snapshots": 40,
    "network": CHANNEL | {"load": 1, "users_per_bs": 1, "path_loss": {"model": "free-space"}},
    "topology": {"kind": "single", "cell_radius_m": 100},
    "bs": {"height_m": 20, "power_dbm": 46, "antenna": OMNI},
    "ue": {"height_m": 1.5, "antenna": OMNI},
    "path": {"model": "free-space", "polarisation_loss_db": 0},
}
PLAIN_VICTIM = CHANNEL | {"kind": "fixed-service", "noise_temp_k": 290, "antenna": OMNI}
PLAIN_INTERFERER = CHANNEL | {"kind": "fixed-service", "power_dbm": 40, "antenna": OMNI}
EARTH_STATION = {"kind": "earth-station", "freq_mhz": 3600, "bandwidth_mhz": 36, "height_m": 10}
EARTH_STATION |= {"noise_temp_k": 100, "antenna": {"pattern": "S.465", "diameter_m": 3}}

EMITTER = {"study": "altimeter", "altimeter": {"preset": "M.2059-D1"}}
SEPARATION = {
    "study": "separation",
    "interferer": {"freq_mhz": 3550, "bandwidth_mhz": 100, "eirp_dbm": 60, "aclr_db": 45},
    "victim": {"freq_mhz": 3750, "bandwidth_mhz": 100, "gain_dbi": 0, "acs_db": 200},
    "criterion": {"interference_dbw": -110},
}


class TestAnglesOverRealGround:
    """A plain at sea level, and from 10.59 degrees east a plateau 1,000 m high."""

    dish = {"pattern": "S.465", "diameter_m": 2.4}
    peak_dbi = 41.36  # At 6 GHz, with an efficiency of 0.6.
    channel = {"freq_mhz": 6000, "bandwidth_mhz": 100}
    valley, summit = {"lat_deg": 45.5, "lon_deg": 10.5}, {"lat_deg": 45.5, "lon_deg": 10.6}
    distance_km = 7.816
    rise_deg = math.degrees(math.atan2(1, distance_km))
    looking_up = valley | {"height_m": 20, "azimuth_deg": 90, "elevation_deg": 7.3, "antenna": dish}
    path = {"model": "P.452", "time_pct": 20, "terrain": {"source": "ground.tif"}}

    @staticmethod
    def write_ground(folder, height_m_at):
        heights = " ".join(str(height_m_at(10.401 + 0.002 * i)) for i in range(200))
        header = "ncols 200\nnrows 200\nxllcorner 10.4\nyllcorner 45.3\ncellsize 0.002\n"
        (folder / "ground.asc").write_text(header + f"{heights}\n" * 200)
        command = ["gdal_translate", "-q", "-a_srs", "EPSG:4326", "ground.asc", "ground.tif"]
        subprocess.run(command, cwd=folder, check=True)

    @pytest.fixture(autouse=True)
    def _plateau(self, tmp_path):
        self.write_ground(tmp_path, lambda lon_deg: 1000 * (lon_deg > 10.598))

    def job(self, **tables):
        sites = {"kind": "sites", "sites": [45.5, 10.6], "cell_radius_m": 10}
        return (
            changed(ONE_MAST, network=self.channel, path=self.path) | {"topology": sites} | tables
        )

    @pytest.mark.parametrize("model", ["P.452", "free-space"])
    @pytest.mark.parametrize(
        ("role", "link"),
        [("victim", "downlink"), ("victim", "uplink")]
        + [("interferer", "downlink"), ("interferer", "uplink")],
    )
    def test_a_dish_sees_a_terminal_on_a_hill(self, guardband, role, link, model):
        plain = PLAIN_VICTIM if role == "victim" else PLAIN_INTERFERER
        job = self.job(**{role: plain | self.channel | self.looking_up})
        job = changed(job, network={"link": link}, ue={"height_m": 20}, path={"model": model})
        (row,) = guardband.replay(job).to_dict("records")
        assert row["victim_gain_dbi"] == pytest.approx(self.peak_dbi, abs=0.01)
        assert row["elevation_deg"] == pytest.approx(-self.rise_deg, abs=0.1)

    def test_beyond_the_horizon_the_ray_goes_to_the_ridge(self, guardband, tmp_path):
        self.write_ground(tmp_path, lambda lon_deg: 500 * (10.548 < lon_deg < 10.552))
        job = self.job(victim=PLAIN_VICTIM | self.channel | self.looking_up)
        (row,) = guardband.replay(job).to_dict("records")
        # The ridge is half way, and 480 m above both antennas.
        assert row["elevation_deg"] == pytest.approx(7.1, abs=0.15)
        assert row["victim_gain_dbi"] == pytest.approx(self.peak_dbi, abs=0.01)

    def test_heights_may_be_above_sea_level(self, guardband):
        job = self.job(victim=PLAIN_VICTIM | self.channel | self.looking_up)
        above_sea = job | {"bs": {"height_amsl_m": 1020, "power_dbm": 46, "antenna": OMNI}}
        assert guardband.replay(above_sea).equals(guardband.replay(job))
        buried = changed(above_sea, bs={"height_amsl_m": 20})
        assert "below the ground, which is at 1000.0 m" in guardband.refusal_of(buried)

    def test_the_other_studies_take_the_same_ray(self, guardband):
        sender = self.channel | {"power_dbm": 46, "height_m": 20}
        dish = self.channel | self.looking_up | {"noise_temp_k": 290}
        criterion = {"inr_db": 0, "exceeded_pct": 20}
        aimed = {key: value for key, value in dish.items() if key != "azimuth_deg"}
        link = guardband.evaluate(
            "link", transmitter=sender | self.summit, receiver=aimed, path=self.path
        )
        separation = guardband.result_of(
            {"study": "separation", "interferer": sender, "victim": dish, "path": self.path}
            | {"max_distance_km": 15, "target": {"distance_km": self.distance_km}}
            | {"criterion": criterion}
        )["budget"].iloc[0]
        receiver = {"height_m": 20, "elevation_deg": 7.3, "antenna": self.dish, "noise_temp_k": 290}
        station = {"site": [45.5, 10.6], "azimuth_deg": 0, "elevation_deg": 0, "antenna": OMNI}
        coordination = guardband.result_of(
            {"study": "coordination", "freq_mhz": 6000, "terrain": self.path["terrain"]}
            | {"station": station | {"bandwidth_mhz": 100, "power_dbm": 46, "height_m": 20}}
            | {"receiver": receiver, "criterion": criterion}
            | {"radials": {"azimuth_step_deg": 90, "max_distance_km": 10}}
            | {"budget": {"azimuth_deg": 270, "distance_km": self.distance_km}}
        )["budget"].iloc[0]
        monte_carlo = guardband.replay(self.job(victim=PLAIN_VICTIM | dish)).iloc[0]

        for budget in (link, separation, coordination):
            assert budget["rx_gain_dbi"] == pytest.approx(self.peak_dbi, abs=0.01)
            assert budget["tx_elevation_deg"] == pytest.approx(-self.rise_deg, abs=0.1)
            assert budget["interference_dbw"] == pytest.approx(
                monte_carlo["interference_dbw"], abs=0.01
            )

    def test_a_station_on_a_hill_sees_an_aircraft_farther(self, guardband):
        """Over the sea the two would part at 160 km, and from the plateau they part at 274 km."""

        def loss_db(lon_deg):
            place = {"lat_deg": 45.5, "lon_deg": lon_deg, "height_m": 1200}
            job = self.job(victim=PLAIN_VICTIM | self.channel | place)
            terrain = {"source": "ground.tif", "missing": "sea"}
            job["path"] = {"model": "free-space", "terrain": terrain}
            return guardband.replay(job)["basic_loss_db"][0]

        assert loss_db(7.4) == pytest.approx(free_space_db(6000, 250), abs=0.01)
        assert loss_db(7.0) == 9999

    @pytest.mark.parametrize(
        ("own_path", "words"),
        [({"model": "P.452"}, "over level ground"), ({"model": "P.619"}, "starts at sea level")],
    )
    def test_a_path_that_lacks_the_terrain_warns(self, guardband, own_path, words):
        dish = PLAIN_VICTIM | self.channel | self.looking_up
        other = dish | {"name": "other", "height_m": 900, "path": own_path}
        assert has(guardband.result_of(self.job(victim=[dish, other])).warnings, words)

    def test_monte_carlo_passes_on_the_notes_of_the_terrain(self, guardband):
        job = self.job(victim=PLAIN_VICTIM | self.channel | self.looking_up | {"lon_deg": 9.9})
        terrain = {"source": "ground.tif", "missing": "sea", "cover": "cover.asc.tif"}
        command = ["gdal_translate", "-q", "-scale", "0", "1000", "0", "10", "ground.tif"]
        subprocess.run([*command, terrain["cover"]], cwd=guardband.folder, check=True)
        job = changed(job, path={"model": "P.452-17", "terrain": terrain})
        warnings = guardband.result_of(job).warnings
        assert has(warnings, "terrain.missing")
        assert has(warnings, "ground cover counts in P.452-18 and P.1812 alone")


class TestTime:
    job = MACROCELLS | {
        "victim": EARTH_STATION | {"x_m": 150_000, "elevation_deg": 10, "azimuth_deg": 270},
        "path": {"model": "P.452", "delta_n": 45, "n0": 325, "lat_deg": 45},
        "criterion": {"inr_db": -1.3, "exceeded_pct": 1},
        "snapshots": 2000,
    }

    @pytest.mark.parametrize(
        ("clusters", "snapshots", "inr_db"),
        [(1, 1_000_000, [-37.9, 0.1, 14.3, 22.5]), (7, 100_000, [-29.5, 8.9, 23.0])],
    )
    def test_one_share_holds_for_a_whole_snapshot(self, guardband, clusters, snapshots, inr_db):
        """The levels are those of 32 runs at fixed shares, mixed, and are good to 0.5 dB."""
        criteria = [{"inr_db": 0, "exceeded_pct": pct} for pct in (20, 1, 0.1, 0.005)]
        job = changed(self.job, topology={"clusters": clusters})
        job |= {"snapshots": snapshots, "criterion": criteria[: len(inr_db)]}
        result = guardband.result_of(job)
        assert result.job["path"]["time_pct"] == "snapshot"
        for row, expected_db in zip(result["criteria"].itertuples(), inr_db, strict=True):
            assert -row.margin_high_db - 0.5 <= expected_db <= -row.margin_low_db + 0.5
            assert row.margin_high_db - row.margin_low_db < 2
        assert result.warnings == []
        assert has(result.summary, "is exceeded 20 % of the time")

    @pytest.mark.parametrize("time_pct", [50, "random"])
    def test_other_choices_cannot_speak_for_a_rare_share(self, guardband, time_pct):
        result = guardband.result_of(changed(self.job, path={"time_pct": time_pct}))
        assert has(result.warnings, "cannot speak for 1 % of the time")
        assert not has(result.summary, "of the time")

    def test_a_share_that_is_too_rare_warns_only_where_it_decides(self, guardband):
        job = changed(self.job, path={"time_pct": 0.01})
        assert has(guardband.result_of(job).warnings, "more loss in commoner weather")
        assert guardband.result_of(changed(job, criterion={"inr_db": 60})).warnings == []

    def test_places_that_are_drawn_afresh_are_not_a_time(self, guardband):
        job = changed(self.job, path={"clutter": "P.2108"})
        assert has(guardband.result_of(job).summary, "is exceeded in 1 % of snapshots")


def test_unwanted_emissions_take_the_path_at_the_victims_frequency(guardband):
    def losses_db(*settings):
        job = main_job("victim.freq_mhz=89000", *settings)
        rows = guardband.frame("replay", *job, "--snapshot", 0).drop_duplicates("station")
        return list(rows["basic_loss_db"] + rows["atmosphere_loss_db"])

    co_channel_db = losses_db("network.freq_mhz=89000")
    assert losses_db("network.freq_mhz=66100") == co_channel_db
    as_sharc_db = losses_db("network.freq_mhz=66100", "path.unwanted_freq=carrier")
    assert np.mean(as_sharc_db) - np.mean(co_channel_db) == pytest.approx(11.5, abs=0.1)


def test_each_interferer_has_its_own_draws(guardband):
    ring = PLAIN_INTERFERER | {"height_m": 5, "placing": "ring", "max_distance_m": 5000}
    both = [ring | {"name": name} for name in "ab"]
    rows = guardband.replay(MACROCELLS | {"interferer": both, "path": {"model": "terrestrial"}})
    assert rows.groupby("system")["system_x_m"].first().nunique() == 2

    both = [PLAIN_INTERFERER | {"name": name, "height_m": 5, "x_m": 9000} for name in "ab"]
    rows = guardband.replay(MACROCELLS | {"interferer": both, "path": {"model": "terrestrial"}})
    first_db, second_db = (own["clutter_loss_db"] for _, own in rows.groupby("system"))
    assert len(first_db) > 50
    assert abs(np.corrcoef(first_db, second_db)[0, 1]) < 0.35


class TestTheEarthIsOpaque:
    """A platform 20 km up sets at about 600 km."""

    @pytest.mark.parametrize("model", ["free-space", "P.619"])
    @pytest.mark.parametrize("height", [{"altitude_km": 20}, {"height_m": 20_000}])
    def test_to_a_platform(self, guardband, height, model):
        def level_dbw(x_m):
            job = ONE_MAST | {"victim": PLAIN_VICTIM | height | {"x_m": x_m}}
            result = guardband.result_of(changed(job, path={"model": model}))
            return result["quantiles"]["value"][0], has(result.warnings, "below the horizon")

        assert level_dbw(550_000) == (pytest.approx(16 - free_space_db(3600, 550), abs=6), False)
        assert level_dbw(650_000) == (-math.inf, True)

    def test_between_ground_stations_free_space_warns(self, guardband):
        def warnings_of(x_m):
            job = ONE_MAST | {"victim": PLAIN_VICTIM | {"height_m": 20, "x_m": x_m}}
            return guardband.result_of(job).warnings

        assert warnings_of(36_000) == []
        assert has(warnings_of(38_000), "beyond the radio horizon of their ends, which is 36.9 km")

    def test_an_emitter_beyond_the_horizon_warns(self, guardband):
        job = EMITTER | {"emitter": {"spurious_dbm_mhz": 30, "off_nadir_deg": 90}}
        assert has(guardband.result_of(job).warnings, "beyond the radio horizon")

    def test_a_separation_beyond_the_horizon_warns(self, guardband):
        def warnings_of(emission_dbm_mhz):
            return guardband.result_of(
                {"study": "separation", "mechanism": "unwanted-emission", "freq_mhz": 3700}
                | {"interferer": {"emission_dbm_mhz": emission_dbm_mhz}}
                | {"victim": {"gain_dbi": 0, "noise_temp_k": 100, "inr_db": -10}}
            ).warnings

        assert warnings_of(-13) == []
        assert has(warnings_of(20), "beyond the radio horizon")


class TestClutter:
    tall_masts = changed(MACROCELLS, bs={"height_m": 60}) | {
        "snapshots": 20_000,
        "victim": EARTH_STATION | {"x_m": 20_000, "elevation_deg": 30, "azimuth_deg": 0},
        "path": {"model": "terrestrial"},
        "criterion": {"inr_db": -10, "exceeded_pct": 20},
    }

    def test_masts_above_it_warn(self, guardband):
        assert has(guardband.result_of(self.tall_masts).warnings, "antennas up to 60 m high")
        among_towers = changed(self.tall_masts, path={"clutter_height_m": 80})
        assert guardband.result_of(among_towers).warnings == []

    @pytest.mark.parametrize(
        ("model", "victim", "words"),
        [
            ("terrestrial", PLAIN_VICTIM | {"altitude_km": 20}, "P.619 holds on a slant"),
            ("terrestrial", {"preset": "M.2059-D1", "height_m": 400}, "P.619 holds on a slant"),
            ("P.619", PLAIN_VICTIM | {"height_m": 30, "x_m": 9000}, "ends are on the ground"),
        ],
    )
    def test_that_of_another_kind_of_path_warns(self, guardband, model, victim, words):
        job = changed(ONE_MAST, path={"model": model}, emission={"aclr_db": 45}, victim=victim)
        assert has(guardband.result_of(job).warnings, words)

    def test_that_of_the_ground_warns_below_an_aircraft(self, guardband):
        job = EMITTER | {"emitter": {"spurious_dbm_mhz": 0}, "path": {"model": "terrestrial"}}
        assert has(guardband.result_of(job).warnings, "P.619 holds on a slant")

    def test_a_share_of_ground_paths_has_it(self, guardband):
        result = guardband.result_of(changed(self.tall_masts, path={"cluttered_pct": 0}))
        assert result["criteria"]["margin_db"][0] == pytest.approx(-20.3, abs=0.1)
        assert result.warnings == []
        job = changed(self.tall_masts, path={"cluttered_pct": 30}, topology={"clusters": 7})
        rows = guardband.replay(job).drop_duplicates("station")
        assert (rows["clutter_loss_db"] != 0).mean() == pytest.approx(0.3, abs=0.1)

    def test_a_slant_below_10_ghz_has_edition_2_or_none(self, guardband):
        job = MACROCELLS | {"victim": {"preset": "RS.1861-F1", **CHANNEL}}
        job["path"] = {"model": "P.619"}
        assert (guardband.replay(job)["clutter_loss_db"] == 0).all()
        assert has(guardband.result_of(job).summary, "the slant path has no clutter")
        result = guardband.result_of(changed(job, path={"clutter_height_m": 30}))
        assert "ITU-R P.2108-2" in set(result["models"]["edition"])
        assert not has(result.summary + result.warnings, "clutter")


class TestDefaultsThatFlatter:
    job = changed(MACROCELLS, network={"link": "tdd", "path_loss": {"model": "UMi"}}) | {
        "victim": EARTH_STATION | {"freq_mhz": 3800, "x_m": 5000, "acs_db": 50},
        "emission": {"aclr_db": 45},
        "path": {"model": "free-space"},
    }

    @pytest.mark.parametrize(
        ("words", "stated"),
        [
            ("unwanted emissions are beamformed", {"emission": {"pattern": "beamforming"}}),
            ("is not normalised", {"bs": {"antenna": PANEL | {"normalise": False}}}),
            ("UMi has SHARC's", {"network": {"path_loss": {"model": "UMi", "form": "SHARC"}}}),
            ("at the network's centre", {"victim": {"azimuth_deg": 270, "elevation_deg": 0}}),
            ("lost to polarisation", {"path": {"polarisation_loss_db": 3}}),
        ],
    )
    def test_are_named_unless_the_job_states_them(self, guardband, words, stated):
        assert has(guardband.result_of(self.job).summary, words)
        assert not has(guardband.result_of(changed(self.job, **stated)).summary, words)

    def test_the_flux_at_0_dbi_is_higher_by_the_peak_gain(self, guardband):
        telescope = PLAIN_VICTIM | {"kind": "radio-astronomy", "x_m": 1000, "height_m": 20}
        telescope["antenna"] = OMNI | {"gain_dbi": 30}
        criteria = [{key: 0, "exceeded_pct": 50} for key in ("pfd_dbw_m2", "pfd_0dbi_dbw_m2")]
        result = guardband.result_of(ONE_MAST | {"victim": telescope, "criterion": criteria})
        flux_dbw_m2 = 16 - 10 * math.log10(4 * math.pi * 1000**2)
        assert list(result["criteria"]["value"]) == pytest.approx(
            [flux_dbw_m2, flux_dbw_m2 + 30], abs=0.011
        )
        assert has(result.summary, "RA.769 limits pfd_0dbi_dbw_m2")

    @pytest.mark.parametrize(("limit", "mean_db"), [("overload", 0), ("desensitisation", -6.02)])
    def test_a_peak_limit_is_not_judged_on_a_tdd_mean(self, guardband, limit, mean_db):
        def level_dbw(**network):
            job = changed(ONE_MAST, network=network, ue={"power_control": {"max_dbm": -100}})
            job |= {"victim": {"preset": "M.2059-D1", "height_m": 300, "limit": limit}}
            job |= {"emission": {"aclr_db": 45}, "criterion": {"exceeded_pct": 10}}
            return guardband.result_of(job | {"snapshots": 500})["criteria"]["value"][0]

        in_tdd_dbw = level_dbw(link="tdd", downlink_pct=25)
        assert in_tdd_dbw - level_dbw(link="downlink") == pytest.approx(mean_db, abs=0.011)

    @pytest.mark.parametrize(("subarray_rows", "warns"), [(3, False), (1, True)])
    def test_sub_arrays_hold_grating_lobes_down(self, guardband, subarray_rows, warns):
        subarray = {"rows": subarray_rows, "spacing_v": 0.7, "downtilt_deg": 3}
        panel = PANEL | {"rows": 4, "spacing_v": 2.1, "subarray": subarray}
        warnings = guardband.result_of(changed(self.job, bs={"antenna": panel})).warnings
        assert has(warnings, "grating lobe") == warns


class TestTransmittersAndFilters:
    @staticmethod
    def separation_km(guardband, job):
        return guardband.result_of(job)["distances"]["distance_km"][0]

    @pytest.mark.parametrize("mechanism", ["both", "blocking", "unwanted-emission"])
    def test_an_eirp_already_holds_the_feeder(self, guardband, mechanism):
        job = changed(SEPARATION, victim={"acs_db": 40}) | {"mechanism": mechanism}
        behind_feeder = changed(job, interferer={"feeder_loss_db": 6, "antenna": OMNI})
        assert self.separation_km(guardband, behind_feeder) == pytest.approx(
            self.separation_km(guardband, job)
        )

    def test_each_carrier_leaks(self, guardband):
        two_carriers = SEPARATION | {"carrier": {"eirp_dbm": 60 + 10 * math.log10(3)}}
        assert self.separation_km(guardband, two_carriers) == pytest.approx(
            2 * self.separation_km(guardband, SEPARATION)
        )

    def test_a_missing_mask_is_named(self, guardband):
        bare = {key: value for key, value in SEPARATION["interferer"].items() if key != "aclr_db"}
        assert has(guardband.result_of(SEPARATION | {"interferer": bare}).summary, "leaks nothing")
        assert not has(guardband.result_of(SEPARATION).summary, "leaks nothing")

    def test_a_filter_of_another_band_warns(self, guardband, tmp_path):
        (tmp_path / "f.csv").write_text("freq_mhz,s21_db\n3400,-1\n3600,-1\n3700,-50\n3900,-60\n")
        job = changed(SEPARATION, victim={"filter": "f.csv"})
        assert has(guardband.result_of(job).warnings, "off the receiver's own band")

    def test_the_worst_month_needs_its_share(self, guardband):
        job = changed(SEPARATION, criterion={"worst_month": True})
        assert "worst_month: needs exceeded_pct" in guardband.refusal_of(job)

    @pytest.mark.parametrize(
        ("altimeter", "emitter"),
        [({"acs_db": 60}, {}), ({}, {"feeder_loss_db": 3})],
    )
    def test_what_leaves_an_altimeters_overload_as_it_is(self, guardband, altimeter, emitter):
        carrier = {"freq_mhz": 3700, "bandwidth_mhz": 100, "eirp_dbm_mhz": 55}
        job = changed(EMITTER, altimeter=altimeter | {"gain_dbi": 0}, emitter=carrier | emitter)
        assert guardband.result_of(job)["limits"]["distance_m"][1] == pytest.approx(692, abs=0.5)


def test_coordination_stands_on_level_ground_of_any_height(guardband):
    def tx_elevation_deg(height, path):
        station = {"site": [0, 0], "azimuth_deg": 0, "elevation_deg": 0, "antenna": OMNI}
        return guardband.result_of(
            {"study": "coordination", "freq_mhz": 6000, "path": path}
            | {"station": station | height | {"power_dbw_mhz": 0}}
            | {"receiver": {"height_m": 10, "antenna": OMNI}}
            | {"criterion": {"interference_dbw_mhz": 0, "exceeded_pct": 20}}
            | {"radials": {"azimuth_step_deg": 90, "max_distance_km": 2}}
            | {"budget": {"azimuth_deg": 0, "distance_km": 1}}
        )["budget"]["tx_elevation_deg"][0]

    assert tx_elevation_deg({"height_amsl_m": 1630}, {"ground_m": 1600}) == pytest.approx(
        tx_elevation_deg({"height_m": 30}, {})
    )


def test_a_dish_points_at_a_satellite(guardband):
    """From the equator, a satellite 60 degrees to the east is 21.93 degrees up."""
    dish = EARTH_STATION | {"x_m": -1000, "height_m": 20, "satellite_lon_deg": 60}
    job = changed(ONE_MAST, topology={"lat_deg": 0, "lon_deg": 0}) | {"victim": dish}
    gain_dbi = guardband.replay(job)["victim_gain_dbi"][0]
    assert gain_dbi == pytest.approx(32 - 25 * math.log10(21.93), abs=0.02)


def test_noise_and_a_tone_of_one_power_desensitise_an_altimeter_alike(guardband):
    def distance_m(**emitter):
        job = {"study": "altimeter", "altimeter": {"preset": "M.2059-D1", "gain_dbi": 0}}
        return guardband.result_of(job | {"emitter": emitter})["limits"]["distance_m"][0]

    assert distance_m(spurious_dbm_mhz=-30) == pytest.approx(98.8, abs=0.1)
    assert distance_m(tone_dbm=-8.239) == pytest.approx(98.8, abs=0.1)


class TestNumbers:
    @pytest.mark.parametrize("model", [{"model": "free-space"}, {"model": "P.452", "lat_deg": 45}])
    def test_a_far_victim_stays_within_single_precision(self, guardband, model):
        victim = PLAIN_VICTIM | {"x_m": 2_000_000, "height_m": 10, "freq_mhz": 24_000}
        job = changed(MACROCELLS, network={"freq_mhz": 24_000})
        job |= {"victim": victim, "path": model, "keep_samples": True}
        level_dbw = guardband.result_of(job)["samples"]["interference_dbw"][7]
        in_double_dbw = guardband.replay(job, 7)["snapshot_total_dbw"][0]
        assert math.isfinite(level_dbw)
        assert level_dbw == pytest.approx(in_double_dbw, abs=0.02)

    def test_a_share_below_what_the_draws_resolve_warns(self, guardband):
        job = ROOT / "jobs/eess-26ghz.toml"
        done = guardband("check", job, "--set", "criterion.exceeded_pct=1e-7")
        assert "the random draws have 23 bits" in done.stderr


class TestSlantPaths:
    satellite = {"lat_deg": 0, "lon_deg": 10, "height_m": 35_786_000}
    channel = {"freq_mhz": 22_200, "bandwidth_mhz": 28, "power_dbm": 40}

    def test_a_dish_has_its_peak_gain_towards_its_own_satellite(self, guardband):
        dish = {"lat_deg": 45, "lon_deg": 10, "height_m": 5, "satellite_lon_deg": 10}
        dish["antenna"] = {"pattern": "F.1245", "diameter_m": 9, "gain_dbi": 64}
        link = guardband.evaluate("link", transmitter=self.channel | dish, receiver=self.satellite)
        assert link["tx_elevation_deg"] == pytest.approx(38.203, abs=0.001)  # On WGS 84.
        assert link["tx_gain_dbi"] == pytest.approx(64, abs=0.001)

    def test_the_air_below_a_high_antenna_takes_nothing(self, guardband):
        def atmosphere_db(height_m, ground_m):
            return guardband.evaluate(
                "link",
                transmitter=self.channel | self.satellite,
                receiver={"lat_deg": 50, "lon_deg": 10, "height_m": height_m},
                path={"model": "P.619", "ground_m": ground_m},
            )["atmosphere_loss_db"]

        assert atmosphere_db(9000, 0) == pytest.approx(atmosphere_db(0, 9000), abs=0.001)

    def test_a_low_aircraft_has_only_the_gases_of_its_path(self, guardband):
        ends = {"transmitter": CHANNEL | {"power_dbm": 40, "height_m": 20}}
        ends["receiver"] = {"height_m": 40}
        link = guardband.evaluate("link", distance_km=1, **ends, path={"model": "P.619"})
        assert link["atmosphere_loss_db"] < 0.03  # The air takes 0.008 dB a kilometre.

    def test_clutter_up_to_an_aircraft_among_the_roofs_warns(self, guardband):
        emitter = {"spurious_dbm_mhz": -13, "height_m": 10, "off_nadir_deg": 80}
        job = EMITTER | {"emitter": emitter, "path": {"model": "P.619", "clutter_height_m": 20}}
        assert has(guardband.result_of(job).warnings, "far above the roofs")

    @pytest.mark.parametrize("path", [{"model": "ABG"}, {"model": "P.452", "lat_deg": 45}])
    def test_a_ground_model_up_to_an_altimeter_warns(self, guardband, path):
        job = MACROCELLS | {"victim": {"preset": "M.2059-D1", "height_m": 400}, "path": path}
        job["emission"] = {"aclr_db": 45}
        assert "along the ground" in guardband("check", guardband.write_job(job)).stderr

    def test_over_terrain_the_aircraft_keeps_to_its_glide_path(self, guardband, tmp_path):
        """The runway is on a plateau 1,000 m high, and the station on the plain below it."""
        TestAnglesOverRealGround.write_ground(tmp_path, lambda lon_deg: 1000 * (lon_deg > 10.59))
        below = {"x_m": 300 - 200 / math.tan(math.radians(3)), "y_m": 0, "azimuth_deg": 0}
        job = EMITTER | {"trials": 1, "echo": {"snr_db": 24, "snr_altitude_m": 430}}
        job |= {"flight": {"altitude_m": 200, "ground_speed_m_s": 70}}
        job["terrain"] = {"source": "ground.tif"}
        job["runway"] = {"lat_deg": 45.5, "lon_deg": 10.6}
        job["network"] = CHANNEL | {"power_dbm": 40, "aclr_db": 45, "antenna": OMNI}
        job["network"] |= {"height_m": 25, "station": below}
        loss_db = guardband.replay(job)["basic_loss_db"][0]
        assert loss_db == pytest.approx(free_space_db(3600, 1.175), abs=0.01)
        uphill = {"lon_deg": 10.58, "bearing_deg": 270}
        assert "under the terrain" in guardband.refusal_of(changed(job, runway=uphill))


def test_a_sliver_of_overlap_leaves_the_assumptions_named(guardband):
    transmitter = "transmitter={freq_mhz=3550, bandwidth_mhz=100, power_dbm=40, height_m=20}"
    receiver = "receiver={freq_mhz=3649.999, height_m=10}"
    said = guardband("eval", "link", "distance_km=5", transmitter, receiver).stderr
    assert "leaks nothing" in said
    assert "rejects the neighbouring channel perfectly" in said


def test_a_filter_known_only_on_its_skirt_costs_no_g_over_t(guardband):
    job = {"study": "separation", "freq_mhz": 3625}
    job["victim"] = {"filter": {"offset_mhz": [20, 50], "rejection_db": [30, 60]}}
    job["g_over_t"] = {"antenna_temp_k": 40, "noise_figure_db": 0.5}
    result = guardband.result_of(job)
    assert result["g_over_t"]["change_db"][0] == 0
    assert has(result.warnings, "says nothing of the pass band")


def test_an_antenna_that_replaces_an_altimeters_beam_says_so(guardband):
    job = changed(EMITTER, altimeter={"gain_dbi": 5, "antenna": OMNI})
    assert has(guardband.result_of(job).warnings, "altimeter.gain_dbi: has no effect")
