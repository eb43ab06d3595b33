"""Every path model, antenna, mask, filter, noise and criterion, in every study.

Each link takes the next entry of every list below, so the parts also meet in many pairings. It must
have the budget that `eval link` gives, term by term. test_link_budget.py holds that to hand work.
"""

import math
import re

import pytest
from matrix_studies import EXCEEDED_PCT, RECEIVER_BAND, STUDIES, Link, without

DISH = {"diameter_m": 3}
BEAM = {"gain_dbi": 30, "beamwidth_deg": 4}
ELEMENT = {"element_gain_dbi": 5, "beamwidth_h_deg": 65, "beamwidth_v_deg": 65}
ANTENNAS = {
    "M.2101": {"rows": 2, "columns": 3, **ELEMENT},
    "omni": {"gain_dbi": 3},
    "parabolic": {"gain_dbi": 14, "beamwidth_deg": 50},
    "measured": {"file": "pattern.csv"},
    "F.1336": {"gain_dbi": 16, "beamwidth_h_deg": 120},
    "F.1336-omni": {"gain_dbi": 8},
    "F.1891": {"gain_dbi": 25},
    "M.1466": {},
    "RS.1861-9a": {"gain_dbi": 40},
    "RS.1861-9b": {"gain_dbi": 40},
    "RS.1861-9c": {},
    "S.465-modified": {"gain_dbi": 30},
    **dict.fromkeys(["F.699", "F.1245-2", "F.1245+S.465", "RR-AP7", "RS.1813", "S.465"], DISH),
    **dict.fromkeys(["S.580", "S.580-SHARC", "S.1855", "SA.509", "RA.1631", "RS.1813-peak"], DISH),
    **dict.fromkeys(["S.672", "S.672-SHARC", "S.1528"], BEAM),
}
CLEAR_AIR = {"lat_deg": 0, "time_pct": EXCEEDED_PCT}
SHELTERED = {"clutter": "P.2108", "location_pct": 30}
STREET = {"location_pct": 70}
PATHS = {
    "free-space": {},
    "P.619": SHELTERED | {"clutter_height_m": 40, "scintillation": False},
    "simple-satellite": SHELTERED | {"clutter_edition": 1, "atmosphere_db": 2},
    "P.452": CLEAR_AIR,
    "P.452-16": CLEAR_AIR | SHELTERED,
    "P.452-17": CLEAR_AIR | {"tx_clutter_height_m": 40, "tx_clutter_distance_km": 0.02},
    "P.452-18": CLEAR_AIR | {"clutter": "urban", "location_pct": 40},
    "P.1812": CLEAR_AIR | {"location_sigma_db": 5.5, "location_pct": 80},
    "P.528": {"time_pct": EXCEEDED_PCT, "polarisation": "vertical"},
    "P.1546": {"time_pct": EXCEEDED_PCT, "location_pct": 30, "mobile_area": "urban"},
    "terrestrial": {"location_pct": 10},
    "simple-terrestrial": {"location_pct": 60},
    "UMa": STREET | {"sight": "obstructed"},
    "UMi": STREET | {"sight": "clear"},
    "RMa": STREET | {"sight": "obstructed", "building_height_m": 12},
    "indoor-office": STREET | {"sight": "obstructed"},
    "ABG": STREET,
    "CI": STREET | {"sight": "obstructed", "obstructed_exponent": 2.8},
    "TVRO-urban": STREET,
    "TVRO-suburban": STREET | {"dish_height_m": 3},
    "Hata": STREET | {"environment": "suburban", "indoor_ends": 1},
    "ITM": {"time_pct": EXCEEDED_PCT, "situation_pct": 80, "climate": "desert"},
    "ITM-area": STREET | {"time_pct": EXCEEDED_PCT, "delta_h_m": 200, "tx_siting": "careful"},
}
MASKS = [
    {"aclr_db": 35},
    {"mask": "spurious", "spurious_dbm_mhz": -20},
    {"mask": "3GPP-E-UTRA"},
    {"mask": {"offset_mhz": [0, 20, 20, 400], "dbm_mhz": [-5, -5, -13, -20]}},
]
SELECTIVITIES = [
    {"acs_db": 30},
    {"filter": "waveguide-standard"},
    {"filter": {"offset_mhz": [0, 20, 50], "rejection_db": [1, 30, 60]}},
    {"filter": "filter.csv", "acs_db": 3},
    {"filter": "filter.s2p"},
]
CARRIERS_MHZ = [4210, 4392]  # Below the receiver's band and above it.
NOISE_DBW_MHZ = -140
BOLTZMANN_DBW_MHZ = -168.5992
FILES = {
    "pattern.csv": "off_axis_deg,gain_dbi\n0,20\n10,5\n90,-8\n180,-12\n",
    "filter.csv": "freq_mhz,s21_db\n4150,-70\n4225,-1\n4375,-1\n4450,-35\n",
    "filter.s2p": "# MHz S DB R 50\n"
    + "".join(
        f"{freq_mhz} -20 0 {db} 0 {db} 0 -20 0\n"
        for freq_mhz, db in [(4150, -30), (4225, -2), (4375, -2), (4450, -80)]
    ),
}
TERMS = ["freq_mhz", "power_dbm", "tx_gain_dbi", "rx_gain_dbi", "interference_dbw"]
TERMS += ["basic_loss_db", "atmosphere_loss_db", "clutter_loss_db", "building_loss_db"]
# A Monte Carlo replay has these as one sum.
SMALL_TERMS = ["tx_feeder_loss_db", "rx_feeder_loss_db", "polarisation_loss_db"]


def db(ratio):
    return 10 * math.log10(ratio)


def cycled(values, index):
    return list(values)[index % len(values)]


def noise_keys(study):
    return [
        {"noise_temp_k": 10 ** ((NOISE_DBW_MHZ - BOLTZMANN_DBW_MHZ) / 10)},
        {"noise_figure_db": NOISE_DBW_MHZ - study.thermal_dbw_mhz},
        {"noise_dbw_hz": NOISE_DBW_MHZ - 60},
        {"noise_dbm": NOISE_DBW_MHZ + db(study.noise_bandwidth_mhz) + 30},
    ]


def link_of(study, index):
    def antenna(position):
        pattern = cycled(ANTENNAS, position)
        return {"antenna": {"pattern": pattern, **ANTENNAS[pattern]}}

    model = cycled([model for model in PATHS if model in study.models], index)
    channel = {"freq_mhz": cycled(CARRIERS_MHZ, index), "bandwidth_mhz": 20, "power_dbm": 46}
    receiver = RECEIVER_BAND | antenna(index + 7) | cycled(SELECTIVITIES, index)
    return study.adapt(
        Link(
            channel | antenna(index) | cycled(MASKS, index // 2) | {"feeder_loss_db": 1.5},
            receiver | cycled(noise_keys(study), index) | {"feeder_loss_db": 2},
            {"model": model, "polarisation_loss_db": 0.7} | PATHS[model],
        )
    )


def evaluated(guardband, study, link, signal):
    placing = study.placing(link)
    receiver = link.receiver
    if signal == "unwanted" and not study.filters_own_band:
        receiver = without(receiver, "filter")
    placing["transmitter"] |= link.transmitter
    placing["receiver"] |= receiver
    return guardband.evaluate("link", **placing, path=link.path, terms_of=signal)


def level_of(measure, total_dbw, guardband, study, link):
    """The interference as a criterion measures it."""
    density_dbw_mhz = total_dbw - db(RECEIVER_BAND["bandwidth_mhz"])
    area_m2 = (299.792458 / RECEIVER_BAND["freq_mhz"]) ** 2 / (4 * math.pi)
    pfd_0dbi_dbw_m2 = total_dbw + link.receiver.get("feeder_loss_db", 0) - db(area_m2)
    if measure == "pfd_dbw_m2":
        ends = {"transmitter": {**RECEIVER_BAND, "power_dbm": 0, "height_m": 10}}
        ends["receiver"] = {"antenna": link.receiver["antenna"], "height_m": 10}
        return pfd_0dbi_dbw_m2 - guardband.evaluate("link", distance_km=1, **ends)["rx_gain_dbi"]
    return {
        "interference_dbw": total_dbw,
        "interference_dbw_mhz": density_dbw_mhz,
        "inr_db": density_dbw_mhz + db(study.side_bands) - NOISE_DBW_MHZ,
        "pfd_0dbi_dbw_m2": pfd_0dbi_dbw_m2,
    }[measure]


@pytest.mark.parametrize("index", range(len(ANTENNAS)))
@pytest.mark.parametrize("study", STUDIES, ids=lambda study: type(study).__name__)
def test_the_same_link_has_the_same_budget(guardband, tmp_path, study, index):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    link = link_of(study, index)
    expected = [evaluated(guardband, study, link, signal) for signal in ("carrier", "unwanted")]
    total_dbw = db(sum(10 ** (row["interference_dbw"] / 10) for row in expected))
    measure = cycled(study.measures, index // 2)
    limit = level_of(measure, total_dbw, guardband, study, link)

    budget, margin_db = study.answer(
        guardband, link, {measure: limit, "exceeded_pct": EXCEEDED_PCT}
    )

    # Sampled levels are held in hundredths of a decibel.
    assert margin_db == pytest.approx(0, abs=0.016), link
    assert len(budget) == len(expected)
    for (_, found), wanted in zip(budget.iterrows(), expected, strict=True):
        terms = TERMS + [term for term in SMALL_TERMS if term in found]
        assert dict(found[terms]) == pytest.approx(dict(wanted[terms]), abs=0.01), link


def test_the_lists_hold_every_model_and_pattern(guardband):
    def choices(key):
        row = re.search(rf"\| `{key}` \|.*?\|(.*?)\|", guardband("eval", "link").stdout)
        return set(re.findall(r'"(.*?)"', row[1]))

    assert choices("pattern") == set(ANTENNAS)
    # That one takes the street plan of a network. The Monte Carlo study's own tests cover it.
    assert choices("model") == {*PATHS, "rooftop"}
    assert set().union(*(study.models for study in STUDIES)) == set(PATHS)


@pytest.mark.parametrize(
    ("study", "model"),
    [(study, model) for study in STUDIES for model in ("P.619", "P.452", "UMa")],
    ids=lambda value: value if isinstance(value, str) else type(value).__name__,
)
def test_a_model_runs_only_where_it_has_a_meaning(guardband, study, model):
    link = link_of(study, 0)
    link = Link(link.transmitter, link.receiver, {"model": model} | PATHS[model])
    criterion = {"inr_db": 0, "exceeded_pct": EXCEEDED_PCT}
    if model in study.models:
        study.answer(guardband, link, criterion)
        return
    with pytest.raises(AssertionError, match=rf"path\.model.*{model} is for"):
        study.answer(guardband, link, criterion)
