"""`eval link` against budgets worked by hand, and against the calculators of single formulas."""

import math

import pytest
from tools import assignments, free_space_db

SENDER = {"freq_mhz": 3550, "bandwidth_mhz": 100, "power_dbm": 50, "height_m": 30}
VICTIM = {"freq_mhz": 3700, "bandwidth_mhz": 100, "height_m": 30}


def test_both_signals_add_up_each_at_its_own_frequency(guardband):
    dish = {"pattern": "S.465", "diameter_m": 3}
    row = guardband.evaluate(
        "link",
        distance_km=2,
        transmitter=SENDER | {"gain_dbi": 17, "feeder_loss_db": 1, "aclr_db": 45},
        receiver=VICTIM
        | {"antenna": dish, "azimuth_offset_deg": 10, "elevation_deg": 0}
        | {"acs_db": 40, "feeder_loss_db": 0.5, "noise_temp_k": 100},
        path={"polarisation_loss_db": 3},
    )
    # S.465 has 32 - 25 log10(10) dBi there, and kTB is -128.599 dBW.
    common_dbw = 20 + 17 - 1 - 3 + 7 - 0.5
    parts_dbw = [common_dbw - 40 - free_space_db(3550, 2), common_dbw - 45 - free_space_db(3700, 2)]
    total_dbw = 10 * math.log10(sum(10 ** (dbw / 10) for dbw in parts_dbw))
    assert (row["signal"], row["interference_dbw"]) == ("carrier", pytest.approx(parts_dbw[0]))
    assert row["total_dbw"] == pytest.approx(total_dbw, abs=0.001)
    assert row["inr_db"] == pytest.approx(total_dbw + 128.599, abs=0.002)


@pytest.mark.parametrize(("carrier_mhz", "db_per_mhz"), [(3550, 0.2), (3850, 0.1)])
def test_each_skirt_of_a_filter_has_its_own_slope(guardband, tmp_path, carrier_mhz, db_per_mhz):
    (tmp_path / "filter.csv").write_text("freq_mhz,s21_db\n3450,-40\n3650,0\n3750,0\n3950,-20\n")
    row = guardband.evaluate(
        "link",
        distance_km=2,
        transmitter=SENDER | {"freq_mhz": carrier_mhz},
        receiver=VICTIM | {"filter": "filter.csv"},
    )
    # The carrier lies from 50 to 150 MHz beyond the edge.
    decay = db_per_mhz * math.log(10) / 10
    passed = (math.exp(-50 * decay) - math.exp(-150 * decay)) / (100 * decay)
    assert row["power_dbm"] == pytest.approx(50 + 10 * math.log10(passed), abs=0.001)


@pytest.mark.parametrize("edition", [16, 17, 18])
@pytest.mark.parametrize("distance_km", [8, 70, 400])
def test_p452_is_that_of_its_own_calculator(guardband, edition, distance_km):
    row = guardband.evaluate(
        "link",
        distance_km=distance_km,
        transmitter=SENDER | {"gain_dbi": 40},
        receiver={"height_m": 50, "gain_dbi": 35},
        path={"model": f"P.452-{edition}", "time_pct": 30, "lat_deg": 50},
    )
    alone = guardband.evaluate(
        "p452",
        edition=edition,
        distance_km=distance_km,
        freq_mhz=3550,
        time_pct=30,
        lat_deg=50,
        **{"tx_height_m": 30, "rx_height_m": 50, "tx_gain_dbi": 40, "rx_gain_dbi": 35},
    )
    assert row["basic_loss_db"] == pytest.approx(alone["loss_db"], abs=0.001)


def test_surroundings_are_those_of_their_own_calculators(guardband):
    path = {"clutter": "P.2108", "building": "traditional", "location_pct": 30}
    row = guardband.evaluate(
        "link", distance_km=2, transmitter=SENDER, receiver={"height_m": 30}, path=path
    )
    at = {"freq_mhz": 3550, "location_pct": 30}
    clutter = guardband.evaluate("p2108-terrestrial", distance_km=2, **at)
    building = guardband.evaluate("p2109", elevation_deg=0, **at)
    assert row["clutter_loss_db"] == pytest.approx(clutter["loss_db"], abs=0.005)
    assert row["building_loss_db"] == pytest.approx(building["loss_db"], abs=0.005)


def test_a_dish_points_at_a_satellite(guardband):
    """From the equator, a satellite 60 degrees to the east is 21.93 degrees up."""
    dish = {"antenna": {"pattern": "S.465", "diameter_m": 3}, "satellite_lon_deg": 60}
    row = guardband.evaluate(
        "link",
        transmitter=SENDER | {"lat_deg": 0, "lon_deg": 0.01},
        receiver=dish | {"height_m": 30, "lat_deg": 0, "lon_deg": 0},
    )
    assert row["rx_gain_dbi"] == pytest.approx(32 - 25 * math.log10(21.93), abs=0.01)


def test_the_lower_end_has_the_clutter_however_its_height_is_given(guardband):
    def clutter_db(height):
        path = {"clutter": "urban", "ground_m": 500}
        row = guardband.evaluate(
            "link", distance_km=2, transmitter=SENDER, receiver=height, path=path
        )
        return row["clutter_loss_db"]

    assert clutter_db({"height_amsl_m": 502}) == clutter_db({"height_m": 2}) > 15


def test_what_is_assumed_is_printed(guardband):
    ends = assignments({"transmitter": SENDER, "receiver": VICTIM | {"acs_db": 40}})
    assert (
        "Assumed: the transmitter leaks" in guardband("eval", "link", "distance_km=2", *ends).stderr
    )
