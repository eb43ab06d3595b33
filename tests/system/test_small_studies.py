"""The geostationary arc, separation and altimeter studies on any count of ranks and threads."""

import pytest

RUNS = {
    "gso-arc-7ghz": (
        ["grid.lat_deg=[-30,85]", "grid.azimuth_deg=[60,70,80]", "monte_carlo.trials=21000"],
        ["grid", "forbidden", "cell_ccdf", "monte_carlo"],
    ),
    "separation-requirements": ([], ["distances", "requirements", "g_over_t"]),
    "altimeter-airport": (
        ["trials=30", "echo.fading=rayleigh", "interference.desensitisation_db=[0,9]"],
        ["approach", "ccdf", "landing", "profile"],
    ),
}


@pytest.mark.parametrize("job", RUNS)
def test_same_digits_on_any_layout(guardband, root, job):
    settings, names = RUNS[job]
    overrides = [word for setting in settings for word in ("--set", setting)]

    def exports(threads, ranks=None):
        arguments = [root / f"jobs/{job}.toml", "-o", "r.h5", "--threads", threads, *overrides]
        guardband("run", *arguments, ranks=ranks)
        return [guardband("export", "r.h5", name).stdout for name in names]

    alone = exports(threads=1)
    assert all(text.count("\n") > 1 for text in alone)
    assert exports(threads=2, ranks=3) == alone
