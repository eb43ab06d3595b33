"""Presets, against the published values that they stand for."""

import math
import tomllib

import pytest
from tools import OMNI, ROOT, changed, free_space_db, has

NETWORKS_MHZ = {
    "IMT-2GHz-macro": 2100,
    "IMT-3.5GHz-macro": 3500,
    "IMT-6GHz-macro": 6700,
    "IMT-8GHz-macro": 7500,
    "IMT-8GHz-micro": 7500,
    "IMT-10GHz-hotspot": 10_200,
    "IMT-15GHz-macro": 15_000,
    "IMT-26GHz-hotspot": 26_000,
}


def network_job(preset, freq_mhz):
    band = {"freq_mhz": freq_mhz, "bandwidth_mhz": 100}
    return {
        "study": "monte-carlo",
        "snapshots": 20,
        "network": {"preset": preset} | band,
        "victim": {"kind": "fixed-service", "x_m": 9000, "height_m": 30, "antenna": OMNI}
        | {"noise_temp_k": 290}
        | band,
        "path": {"model": "free-space"},
    }


def listing(guardband):
    return {line.split()[0]: line for line in guardband("presets").stdout.splitlines()}


def test_every_network_runs_and_says_if_it_is_unverified(guardband):
    lines = listing(guardband)
    assert {name for name, line in lines.items() if "network.preset" in line} == set(NETWORKS_MHZ)
    for preset, freq_mhz in NETWORKS_MHZ.items():
        job = network_job(preset, freq_mhz)
        if preset == "IMT-15GHz-macro":
            assert "power" in guardband.refusal_of(job)
            job["bs"] = {"element_power_dbm": 15}
        if preset == "IMT-10GHz-hotspot":
            job["topology"] = {"intersite_m": 1000, "hotspots_per_cell": 1, "hotspot_radius_m": 50}
        if preset == "IMT-26GHz-hotspot":
            job["topology"] = {"area_km2": 100}
        result = guardband.result_of(job)
        is_unverified = preset in ("IMT-3.5GHz-macro", "IMT-6GHz-macro", "IMT-15GHz-macro")
        assert ("unverified" in lines[preset]) == is_unverified
        for said in (result.warnings, result.summary):
            assert any(preset in line and "unverified" in line for line in said) == is_unverified


def test_the_job_overrules_a_preset_and_its_band_is_checked(guardband):
    job = changed(network_job("IMT-8GHz-macro", 3500), bs={"height_m": 33})
    result = guardband.result_of(job)
    station = tomllib.loads(result.job_toml)["bs"]
    assert (station["height_m"], station["antenna"]["columns"]) == (33, 16)
    assert has(result.warnings, "is for 7125 to 8400 MHz")


def test_another_pattern_needs_its_own_power(guardband):
    job = changed(network_job("IMT-2GHz-macro", 2100), bs={"antenna": OMNI})
    assert "power_dbm is missing" in guardband.refusal_of(job)


def test_each_kind_of_land_is_filled_in(guardband):
    lands = [{"name": "urban"}, {"name": "suburban", "stations_per_km2": 10, "ra_pct": 3}]
    job = changed(
        network_job("IMT-26GHz-hotspot", 26_000), topology={"area_km2": 1000, "density": lands}
    )
    assert "120 stations" in guardband("check", guardband.write_job(job)).stdout


def test_a_share_of_time_is_no_probability_for_the_arc(guardband):
    job = ROOT / "jobs/gso-arc-7ghz.toml", "--set", "criterion={preset='F.758'}"
    assert "probability is missing" in guardband("check", *job, status=2).stderr


@pytest.mark.parametrize(
    ("preset", "freq_mhz", "bandwidth_mhz", "limit", "exceeded_pct", "is_unverified"),
    [
        ("F.758", 2100, 10, -6, 20, False),
        ("F.758", 7500, 10, -10, 20, False),
        ("S.1432-short", 3700, 36, -2.4, 0.03, True),
        ("RA.769", 4995, 10, -207, 2, False),
        ("RA.769", 4995, 5, -217, 2, False),
        ("RS.2017", 23_900, 200, -166, 0.01, False),
        ("RS.2017", 10_650, 100, -166, 0.1, True),
        ("SA.609-crewed", 2250, 4, -156, 0.001, True),
        ("SA.1027", 8200, 10, -150, 20, False),
    ],
)
def test_a_criterion_is_that_of_the_receivers_band(
    guardband, preset, freq_mhz, bandwidth_mhz, limit, exceeded_pct, is_unverified
):
    job = changed(
        network_job("IMT-8GHz-macro", 7500),
        victim={"freq_mhz": freq_mhz, "bandwidth_mhz": bandwidth_mhz},
        criterion={"preset": preset},
    )
    result = guardband.result_of(job)
    row = result["criteria"].iloc[0]
    assert (row["limit"], row["exceeded_pct"]) == (limit, exceeded_pct)
    assert has(result.warnings, "unverified") == is_unverified


def test_a_criterion_outside_its_bands_is_refused(guardband):
    job = changed(network_job("IMT-8GHz-macro", 7500), criterion={"preset": "RA.769"})
    assert "has no level for a receiver at 7500 MHz" in guardband.refusal_of(job)


def test_a_listed_receiver_outside_them_is_named_by_its_line(guardband):
    (guardband.folder / "links.csv").write_text("lat,lon,freq_mhz\n0,0.1,1420\n0,0.2,7500\n")
    end = {"height_m": 10, "bandwidth_mhz": 10, "antenna": OMNI}
    job = {
        "study": "coordination",
        "freq_mhz": 1420,
        "station": end | {"site": [0, 0], "power_dbm": 0, "satellite_lon_deg": 0},
        "receiver": end | {"list": "links.csv"},
        "criterion": {"preset": "RA.769"},
    }
    assert "links.csv:3: this is that receiver" in guardband.refusal_of(job)


@pytest.mark.parametrize(
    ("mask", "offset_mhz", "dbm_mhz"),
    [
        ("NR-A", 7, -4),
        ("NR-A", 20, -13),
        ("NR-B", 20, -15),
        ("NR-B", 60, -30),
        ("NR-A-OTA", 7, 5),
        ("NR-A-OTA", 20, -4),
    ],
)
def test_nr_masks(guardband, mask, offset_mhz, dbm_mhz):
    row = guardband.evaluate(
        "link",
        transmitter={"freq_mhz": 3500, "bandwidth_mhz": 100, "power_dbm": 46, "mask": mask}
        | {"height_m": 10, "antenna": OMNI},
        receiver={"freq_mhz": 3550 + offset_mhz, "bandwidth_mhz": 1, "noise_temp_k": 290}
        | {"height_m": 10, "antenna": OMNI},
        distance_km=1,
        path={"model": "free-space"},
    )
    expected_dbw = dbm_mhz - 30 - free_space_db(3550 + offset_mhz, 1)
    assert row["interference_dbw"] == pytest.approx(expected_dbw, abs=0.01)


@pytest.mark.parametrize(
    ("pattern", "wavelengths", "azimuth_deg", "gain_dbi"),
    [
        ("RA.1631", 500, 0, 20 * math.log10(500 * math.pi)),
        ("RA.1631", 500, 5, 29 - 25 * math.log10(5)),
        ("RA.1631", 500, 20, 34 - 30 * math.log10(20)),
        ("RA.1631", 500, 100, -7),
        ("RA.1631", 500, 150, -12),
        ("RS.1813-peak", 100, 10, 40 - 10 - 25),
        ("RS.1813-peak", 100, 100, -6 - 10),
        ("F.699", 10, 60, 52 - 10 - 25 * math.log10(60)),
        ("F.699", 10, 120, -2 - 5),
    ],
)
def test_patterns_at_600_mhz(guardband, pattern, wavelengths, azimuth_deg, gain_dbi):
    dish = {"pattern": pattern, "diameter_m": wavelengths * 299.792458 / 600, "freq_mhz": 600}
    row = guardband.evaluate("antenna", azimuth_deg=azimuth_deg, **dish)
    assert row["directional_gain_dbi"] == pytest.approx(gain_dbi, abs=0.001)
