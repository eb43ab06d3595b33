"""Every reference scenario, run from SHARC's own file, against SHARC's distributions."""

import csv
import math
from collections import defaultdict

import numpy as np
import pytest

# How many snapshots SHARC ran for the quantities of each link, and how many we run.
CASES = {
    "eess-downlink": (100, 3_000),
    "eess-uplink": (556, 2_000),
    "shipped-default": (1945, 20_000),
    "macro-fss-space": (1311, 8_000),
    "indoor-space": (3000, 20_000),
    "single-fixed-service": (3000, 30_000),
    "hotspot-earth-station": (2199, 20_000),
    "radio-astronomy": (1034, 10_000),
    "radar": (522, 10_000),
    "haps-into-imt": (2000, 20_000),
    "earth-station-into-imt": (1690, 15_000),
}

# SHARC's names, less the link's direction; ours; and what turns our unit into theirs.
QUANTITIES = {
    "imt_bs_antenna_gain": ("bs_gain_dbi", 0),
    "imt_ue_antenna_gain": ("ue_gain_dbi", 0),
    "imt_path_loss": ("path_loss_db", 0),
    "imt_coupling_loss": ("coupling_loss_db", 0),
    "imt_sinr": ("sinr_db", 0),
    "imt_snr": ("snr_db", 0),
    "imt_tput": ("throughput_bps_hz", 0),
    "imt_tx_power": ("tx_power_dbm", 0),
    "imt_tx_power_density": ("tx_power_dbm", -10 * math.log10(333 * 180e3)),
    "imt_inr": ("inr_db", 0),
    "imt_sinr_ext": ("interfered_sinr_db", 0),
    "imt_tput_ext": ("interfered_throughput_bps_hz", 0),
    "imt_system_antenna_gain": ("gain_to_victim_dbi", 0),
    "imt_system_path_loss": ("victim_path_loss_db", 0),
    "system_imt_antenna_gain": ("victim_gain_dbi", 0),
    "system_interf_power": ("interference_dbw", 30),
    "system_inr": ("inr_db", 0),
    "system_pfd": ("pfd_dbw_m2", 30),
}

# Where the other system moves or turns between snapshots, all the links of one share its pose.
POSED_AT_RANDOM = {"hotspot-earth-station", "radar", "haps-into-imt"}
USERS_PER_STATION = 3
# Some 750 quantiles are compared; at four standard errors, chance fails one run in twenty.
STANDARD_ERRORS = 4
# Half a bin of our histograms, and SHARC's c of 3e8 m/s in a dish's gain.
RESOLUTION = 0.012


class Ccdf:
    def __init__(self, rows):
        finite = [row for row in rows if math.isfinite(float(row["value"]))]
        self.values = np.array([float(row["value"]) for row in finite])
        self.shares = np.array([100.0] + [float(row["exceeded_pct"]) for row in finite]) / 100

    def share_above(self, level):
        return self.shares[np.searchsorted(self.values, level, side="right")]


def run_case(guardband, file, snapshots):
    guardband("run", file, "--set", f"snapshots={snapshots}", "-o", "case.h5", "--quiet")
    rows = defaultdict(list)
    for row in guardband.rows("export", "case.h5", "ccdf"):
        rows[row["quantity"]].append(row)
    return {quantity: Ccdf(its_rows) for quantity, its_rows in rows.items()}


def read_rows(file):
    with file.open() as lines:
        return list(csv.DictReader(lines))


def independent_samples(case, name, samples):
    if name in ("system_interf_power", "system_inr", "system_pfd"):
        return samples
    involves_pose = "system" in name or name in ("imt_inr", "imt_sinr_ext", "imt_tput_ext")
    if involves_pose and case in POSED_AT_RANDOM:
        return CASES[case][0]
    return samples / USERS_PER_STATION


def quantile_misses(case, row, ours):
    name = row["quantity"].replace("_dl_", "_").replace("_ul_", "_")
    quantity, offset = QUANTITIES[name]
    count = independent_samples(case, name, int(row["samples"]))
    count /= 1 + CASES[case][0] / CASES[case][1]  # Our own sampling error.
    for pct in (99, 90, 50, 10, 1):
        share, level = pct / 100, float(row[f"exceeded_{pct}"]) - offset
        allowed = STANDARD_ERRORS * math.sqrt(share * (1 - share) / count)
        least, most = ours[quantity].share_above([level + RESOLUTION, level - RESOLUTION])
        if not least - allowed <= share <= most + allowed:
            yield f"{row['quantity']} at {pct} %: ours is {least:.2%} +- {allowed:.2%}"


@pytest.mark.parametrize("case", CASES)
def test_distributions_agree_within_sampling_error(guardband, shared, case):
    folder = shared / "reference/sharc" / case
    ours = run_case(guardband, folder / "parameters.ini", CASES[case][1])
    rows = read_rows(folder / "quantiles.csv")
    assert len(rows) >= 13
    assert [miss for row in rows for miss in quantile_misses(case, row, ours)] == []

    if case.endswith("into-imt"):
        return
    theirs = np.sort([float(row["interference_dbm"]) for row in read_rows(folder / "samples.csv")])
    their_shares = 1 - (np.arange(len(theirs)) + 0.5) / len(theirs)
    distance = np.abs(ours["interference_dbw"].share_above(theirs - 30) - their_shares).max()
    # Kolmogorov and Smirnov's two-sample test, at the 0.1 % level.
    assert distance < 1.95 * math.sqrt(1 / len(theirs) + 1 / CASES[case][1])


def test_todays_schema_gives_the_median_that_sharc_gave(guardband, shared):
    ours = run_case(guardband, shared / "reference/sharc/yaml/eess-element.yaml", 1000)
    # SHARC ran ten snapshots, and the median of ten lies within these shares 99 % of the time.
    assert 0.13 < ours["interference_dbw"].share_above(-119.4 - 30) < 0.87
