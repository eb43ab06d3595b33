"""guardband.open and guardband.run."""

import shutil

import guardband
import h5py
import numpy as np
import pytest
from guardband.figures.ccdf import confidence_band


def test_distribution_agrees_with_the_raw_samples(results):
    result = results["monte-carlo"]
    samples_dbw = result["samples"]["interference_dbw"].to_numpy()
    distribution = result.distribution("interference_dbw")
    assert distribution.total == 3000
    assert np.isneginf(samples_dbw).sum() > 30  # snapshots with no active station

    levels_dbw = np.array([-np.inf, -500, -190.005, -180.005, -170.005, 0])
    expected = [(samples_dbw > level).mean() for level in levels_dbw]
    assert distribution.ccdf(levels_dbw) == pytest.approx(expected, abs=1e-12)
    shares = [0.001, 0.5, 0.9, 1]
    expected = np.quantile(samples_dbw, shares, method="inverted_cdf")
    assert distribution.quantile(shares) == pytest.approx(expected, abs=0.0051)
    with pytest.raises(ValueError, match="from 0 to 1"):
        distribution.quantile(99)


def test_quantiles_are_those_that_the_program_gives(results):
    result = results["monte-carlo"]
    rows = result["quantiles"].query("quantity == 'inr_db'")
    assert len(rows) >= 4
    assert list(result.distribution("inr_db").exceeded(rows["exceeded_pct"])) == list(rows["value"])


def test_tables_have_their_types_units_and_swept_keys(results, hostile):
    distances = results["separation"].table("distances")
    assert len(distances) == 126
    assert distances.attrs["swept"][0] == distances.columns[0] == "interferer.bandwidth_mhz"
    assert distances.attrs["units"]["distance_km"] == "km"
    assert results["monte-carlo"]["samples"]["snapshot"].dtype == np.int64
    assert results["monte-carlo"].title == results["monte-carlo"]["criteria"]["name"][0] == hostile
    with pytest.raises(KeyError, match="there are .*distances"):
        results["separation"].table("distance")
    with pytest.raises(KeyError, match="give subject"):
        results["altimeter"].distribution("desensitisation_db")


def test_a_thinned_map_is_every_nth_cell(results):
    margin = next(one for one in results["coordination"].maps if one.name == "margin")
    with h5py.File(margin.file) as file:
        whole = file[margin.dataset][()]
    assert min(whole.shape) > 256
    np.testing.assert_array_equal(margin.read(), whole)
    np.testing.assert_array_equal(margin.read(max(whole.shape) // 7 + 1), whole[::7, ::7])


def test_bad_input_raises_the_programs_message(jobs, tmp_path):
    with pytest.raises(guardband.RunError, match="snapshots") as raised:
        guardband.run(jobs / "eess-26ghz.toml", {"snapshot": 5}, output=tmp_path / "r.h5")
    assert raised.value.status == 2


def test_files_that_are_not_whole_results(results, tmp_path):
    whole = results["gso-arc"].path
    (tmp_path / "cut.h5").write_bytes(whole.read_bytes()[:5000])
    h5py.File(tmp_path / "foreign.h5", "w").close()
    with h5py.File(shutil.copy(whole, tmp_path / "newer.h5"), "r+") as file:
        file.attrs["format_version"] = 99
    causes = {"cut": "not a whole", "foreign": "but not a", "newer": "99", "none": "no such file"}
    for name, cause in causes.items():
        with pytest.raises(guardband.ResultError, match=cause):
            guardband.open(tmp_path / f"{name}.h5")


def test_confidence_band_is_wilsons():
    # Newcombe, "Two-sided confidence intervals for the single proportion": 81 of 263.
    assert confidence_band(np.array(81 / 263), 263) == pytest.approx((0.2553, 0.3662), abs=1e-4)
