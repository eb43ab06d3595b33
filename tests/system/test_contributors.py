"""Which sites matter, on masts whose powers at the victim are known."""

import itertools
import math

import pytest
from tools import EQUATOR_KM_PER_DEG, PLAIN_MASTS, ROOT, changed, free_space_db, has

JOB = changed(PLAIN_MASTS | {"snapshots": 200}, victim={"lat_deg": 0, "lon_deg": 0})
# Name, km to the east, and watts. "twin" has two panels.
MASTS = [("far", 8, 1), ("near", 1, 1), ("twin", -2, 1), ("twin", -2, 0.5), ("loud", 4, 4)]
# In units of what one watt gives from 1 km.
POWERS = {"near": 1, "twin": 0.375, "loud": 0.25, "far": 1 / 64}


def limited_to(power, exceeded_pct=20):
    limit_dbw = 10 * math.log10(power) - free_space_db(3500, 1)
    return JOB | {"criterion": {"interference_dbw": limit_dbw, "exceeded_pct": exceeded_pct}}


@pytest.fixture(autouse=True)
def masts(tmp_path):
    rows = (f"{name},0,{km / EQUATOR_KM_PER_DEG},{watts}\n" for name, km, watts in MASTS)
    (tmp_path / "masts.csv").write_text("name,lat,lon,power (W)\n" + "".join(rows))


def test_shares_of_the_mean(guardband):
    result = guardband.result_of(JOB)
    rows = result["contributors"]
    assert list(rows["name"]) == list(POWERS)
    whole = sum(POWERS.values())
    assert list(rows["share_pct"]) == pytest.approx(
        [100 * power / whole for power in POWERS.values()], rel=0.005
    )
    assert has(result.summary, "comes most from near")
    assert set(guardband.replay(JOB)["name"]) == set(POWERS)


def test_shares_of_the_snapshots_over_the_limit(guardband):
    """At half load, each of the 32 sets of active panels is as likely as any other."""
    job = changed(limited_to(1.2) | {"snapshots": 40_000}, network={"load": 0.5})
    expected = dict.fromkeys(POWERS, 0.0)
    for is_active in itertools.product((0, 1), repeat=len(MASTS)):
        parts = [on * watts / km**2 for on, (_, km, watts) in zip(is_active, MASTS, strict=True)]
        for part, (name, *_) in zip(parts, MASTS, strict=True):
            expected[name] += part / sum(parts) if sum(parts) > 1.2 else 0
    rows = guardband.result_of(job)["contributors"].set_index("name")
    assert dict(rows["over_limit_pct"]) == pytest.approx(
        {name: 100 * part / sum(expected.values()) for name, part in expected.items()}, abs=0.4
    )


def test_the_fewest_sites_and_the_least_cuts(guardband):
    result = guardband.result_of(limited_to(0.36) | {"find_remedy": True})
    assert set(result["switch_off"]["name"]) == {"near", "twin"}
    rows = result["remedies"].set_index("remedy")
    assert set(rows["verdict"]) == {"met"}
    left = POWERS["loud"] + POWERS["far"]
    assert rows["margin_db"]["switch off"] == pytest.approx(10 * math.log10(0.36 / left), abs=0.03)
    for remedy, ratio in (("cut", 1.375 / (0.36 - left)), ("cut all", (1.375 + left) / 0.36)):
        assert -0.05 < rows["cut_db"][remedy] - 10 * math.log10(ratio) < 0.15


def test_a_mitigation_is_the_rerun_of_its_remedy(guardband):
    job = changed(limited_to(0.3) | {"snapshots": 2000}, network={"load": 0.5})
    found = guardband.result_of(job | {"find_remedy": True})
    sites = list(found["switch_off"]["name"])
    remedies = found["remedies"].set_index("remedy")
    for remedy, keys in (
        ("switch off", {"sites": sites}),
        ("cut all", {"cut_db": remedies["cut_db"]["cut all"]}),
    ):
        margin_db = guardband.result_of(job | {"mitigation": keys})["criteria"]["margin_db"][0]
        assert margin_db == remedies["margin_db"][remedy]


def test_a_job_that_is_met_needs_no_remedy(guardband):
    result = guardband.result_of(limited_to(2) | {"find_remedy": True})
    assert result["switch_off"].empty
    assert has(result.summary, "No site must be switched off")


def test_any_layout_gives_the_same(guardband):
    job = ROOT / "jobs/contributors.toml", "--set", "snapshots=1000"
    guardband("run", *job, "-o", "one.h5", "--threads", 1)
    guardband("run", *job, "-o", "many.h5", ranks=3)
    for table in ("contributors", "remedies", "switch_off"):
        rows = guardband.rows("export", "one.h5", table)
        assert rows
        assert guardband.rows("export", "many.h5", table) == rows


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"mitigation": {"sites": "neer"}}, 'no site "neer"; the nearest is "near"'),
        ({"find_remedy": True}, "a [[criterion]]"),
        (limited_to(1, 0.01) | {"find_remedy": True}, "needs at least 36887 snapshots"),
    ],
)
def test_refusals(guardband, keys, cause):
    assert cause in guardband.refusal_of(JOB | keys)
