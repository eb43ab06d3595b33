"""Results written by release 1.0.0 keep opening, whole. Never make these files again."""

import io
import platform
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from guardband import open as open_result

FOLDER = Path(__file__).parent / "format-1"
# Rows of the study's tables; then the counts of distributions and of maps.
CONTENTS = {
    "monte-carlo": (
        {
            "criteria": 1,
            "layout": 8,
            "network": 1,
            "patterns": 1444,
            "quantiles": 6,
            "samples": 200,
        },
        2,
        0,
    ),
    "coordination": (
        {
            "areas": 2,
            "contours": 48,
            "density": 1,
            "positions": 2,
            "power": 60,
            "roc": 30,
            "service_area": 1,
        },
        0,
        4,
    ),
    "gso-arc": ({"cell_ccdf": 48, "forbidden": 1, "freed": 2, "grid": 4}, 0, 0),
    "separation": ({"distances": 7}, 0, 0),
    "altimeter": ({"approach": 2, "landing": 1, "limits": 3, "profile": 294}, 2, 0),
}


@pytest.mark.parametrize("study", CONTENTS)
def test_the_program_and_python_read_all_of_it(guardband, study):
    path = FOLDER / f"{study}.h5"
    row_counts, distribution_count, map_count = CONTENTS[study]
    result = open_result(path)
    assert (result.study, result.attributes["format_version"]) == (study, 1)
    assert (len(result.distributions), len(result.maps)) == (distribution_count, map_count)
    assert "\n".join(result.summary) in guardband("show", path).stdout

    def exported(name):
        return pd.read_csv(io.StringIO(guardband("export", path, name).stdout))

    for name, row_count in row_counts.items():
        ours, theirs = result[name], exported(name)
        assert len(ours) == len(theirs) == row_count
        for column in ours.select_dtypes("number"):
            np.testing.assert_allclose(theirs[column], ours[column], rtol=1e-11)
    if result.distributions:
        first = result.distributions[0]
        rows = exported("ccdf").head(np.count_nonzero(first.counts[1:]))
        np.testing.assert_allclose(rows["exceeded_pct"], 100 * first.ccdf(rows["value"]))


def test_known_values_are_still_there(guardband):
    def cell(study, table, column, row):
        return open_result(FOLDER / f"{study}.h5")[table][column][row]

    assert cell("gso-arc", "grid", "exceedance_probability", 1) == pytest.approx(1.85e-11, 0.01, 0)
    assert cell("separation", "distances", "distance_km", 2) == pytest.approx(0.029, abs=0.0005)
    assert cell("altimeter", "limits", "threshold_dbm", 1) == -30

    path = FOLDER / "coordination.h5"
    area = next(one for one in open_result(path).maps if one.layer == "short-term")
    assert np.nansum(area.read()) == 137
    guardband("export", path, "margin", "-o", "margin.tif")
    assert (guardband.folder / "margin.tif").stat().st_size > 1000


@pytest.mark.skipif(platform.machine() != "x86_64", reason="its checkpoint was made on x86-64")
def test_its_checkpoint_can_be_extended(guardband):
    old = open_result(FOLDER / "monte-carlo.h5")
    (guardband.folder / "job.toml").write_text(old.job_toml)
    path = shutil.copy(old.path, guardband.folder / "r.h5")
    done = guardband(
        "run", "job.toml", "-o", path, "--kernel", "scalar", "--resume", "--set", "snapshots=300"
    )
    assert "resuming after 200" in done.stderr
    samples = open_result(path)["samples"]
    assert len(samples) == 300
    assert samples.head(200).equals(old["samples"])
