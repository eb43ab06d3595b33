"""Large maps and long sweeps, and what `check` foretells of them."""

import re
import resource
import subprocess

import h5py
import numpy as np
import pytest
from tools import ROOT, main_job, numbers_of, small_country

SWEEPS = {
    "monte-carlo": main_job(
        "snapshots=300",
        "sweep.bs.height_m=[6, 9]",
        "sweep.network.freq_mhz=[24350, 24500, 25000]",
        "sweep.network.link=['downlink', 'uplink']",
    ),
    "a stop rule": main_job(
        "stop_within_db=0.3", "criterion.exceeded_pct=10", "sweep.seed={from=1, to=9, step=1}"
    ),
    "long and short": main_job("sweep.snapshots=[400000, 1, 2, 3, 4, 5, 6, 7]"),
    "coordination": small_country(
        "output.cell_m=1500", "sweep.station.height_m={from=2, to=10, step=1}"
    ),
    "solve": [ROOT / "jobs/solve-distance.toml", "--set", "sweep.seed={from=1, to=6, step=1}"],
    "separation": [ROOT / "jobs/separation-table-8.toml"],
}


@pytest.mark.parametrize("name", SWEEPS)
def test_cases_that_are_dealt_out_give_the_result_of_one_rank(guardband, tmp_path, name):
    alone = guardband("run", *SWEEPS[name], "-q", "-o", "one.h5")
    dealt = guardband("run", *SWEEPS[name], "-q", "--threads", 1, "-o", "three.h5", ranks=3)
    assert numbers_of(tmp_path / "three.h5") == numbers_of(tmp_path / "one.h5")
    of_layout = ("share cores", "sat idle")
    warnings = [line for line in dealt.stderr.splitlines() if not any(w in line for w in of_layout)]
    assert warnings == alone.stderr.splitlines()


def test_a_fault_in_a_late_case_is_found_before_any_work(guardband, tmp_path):
    job = main_job("snapshots=1e11", "sweep.topology.hotspots_per_cell={from=10, to=120, step=10}")
    refusal = guardband("run", *job, ranks=3, status=2, timeout_s=60).stderr
    assert "(in the case topology.hotspots_per_cell = 90)" in refusal
    assert not list(tmp_path.iterdir())


def test_a_case_of_a_sweep_is_what_it_is_alone(guardband):
    """The cases share their tables, which must never be those of another case."""
    dish = "{kind='earth-station', freq_mhz=24350, bandwidth_mhz=200, noise_temp_k=200, x_m=30000,"
    dish += "height_m=10, antenna={pattern='S.465', diameter_m=1.8}}"
    ground = f"victim={dish}", "path={model='P.452', lat_deg=45, time_pct=1}"
    for settings, key, values in [
        ((), "bs.antenna.spacing_v", (0.5, 0.7)),
        ((), "victim.antenna.diameter_m", (2.2, 0.6)),
        ((), "victim.freq_mhz", (23900, 22200)),
        ((), "path.water_vapour_g_m3", (19, 2)),
        (ground, "path.delta_n", (45, 70)),
        (ground, "victim.height_m", (10, 40)),
        (ground, "path.time_pct", (1, 30)),
    ]:
        job = main_job("snapshots=200", *settings)
        guardband("run", *job, "--set", f"sweep.{key}={list(values)}", "-o", "both.h5")
        guardband("run", *job, "--set", f"{key}={values[1]}", "-o", "one.h5")
        first, second = guardband.frame("export", "both.h5", "quantiles").groupby(key, sort=False)
        assert list(second[1]["value"]) == list(
            guardband.frame("export", "one.h5", "quantiles")["value"]
        )
        assert list(second[1]["value"]) != list(first[1]["value"])


def test_a_sweep_of_maps_needs_no_file_for_each_case(guardband, tmp_path):
    site = "station={site=[35, -107], height_m=2, power_dbw_mhz=1, satellite_lon_deg=-107,"
    site += "antenna={pattern='S.465', diameter_m=1}}"
    few = "radials.azimuth_step_deg=90", "output.cell_m=5000", "terrain.step_m=5000"
    job = small_country(site, *few, "sweep.receiver.height_m={from=1, to=120, step=1}")
    subprocess.run(
        guardband.command("run", *job, "-o", "r.h5"),
        cwd=tmp_path,
        check=True,
        capture_output=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (40, 40)),
    )
    assert len(guardband.rows("export", "r.h5", "areas")) == 240


def test_rows_that_were_put_aside_keep_their_order_and_columns(guardband, tmp_path):
    job = main_job(
        "snapshots=1", "sweep.seed={from=1, to=200, step=1}", "sweep.network.kpis=[false, true]"
    )
    guardband("run", *job, "-o", "r.h5", ranks=2)
    with h5py.File(tmp_path / "r.h5") as file:
        seeds = file["tables/patterns/seed"][()]
        antennas = file["tables/patterns/antenna"][()]
    assert np.array_equal(seeds, np.repeat(np.arange(1, 201), 5 * 722))
    assert (antennas.reshape(200, -1) == antennas[: 5 * 722]).all()


def test_two_sites_a_continent_apart_make_a_small_file(guardband, tmp_path):
    (tmp_path / "sites.csv").write_text("lat_deg,lon_deg\n48,-123\n-20,-45\n")
    sites = "station={site='sites.csv', height_m=2, power_dbw_mhz=1, satellite_lon_deg=-85,"
    sites += "antenna={pattern='S.465', diameter_m=1}}"
    guardband("run", *small_country(sites, "output.cell_m=250"), "-o", "r.h5", ranks=2)
    assert (tmp_path / "r.h5").stat().st_size < 3e6
    with h5py.File(tmp_path / "r.h5") as file:
        margin = file["maps/0"]
        assert margin.size > 1e9
        assert np.isnan(margin[margin.shape[0] // 2, margin.shape[1] // 2])
        row, column = 256 * file["maps/0_tiles"][0]
        assert np.isfinite(margin[row : row + 256, column : column + 256]).any()


def test_check_foretells_the_size_of_the_result(guardband, tmp_path):
    job = small_country("output.cell_m=150")
    plan = guardband("check", *job).stdout
    assert re.search(r"# Time: about [\d.]+ s on one core", plan)
    guardband("run", *job, "-o", "r.h5")
    foretold_mb = float(re.search(r"a result of about ([\d.]+) MB", plan)[1])
    assert 0.5 < foretold_mb * 1e6 / (tmp_path / "r.h5").stat().st_size < 2


def test_shards_from_unlike_hosts_merge_on_a_set_that_both_have(guardband):
    lines = guardband("selftest").stdout.splitlines()
    assert all(" ok " in line for line in lines)
    best, plainest = lines[0].split()[0], lines[-1].split()[0]
    job = main_job("snapshots=400")
    for shard in (1, 2):
        run = ["run", *job, "--shard", f"{shard}/2", "-o", f"{shard}.h5"]
        assert f"({plainest})" in guardband(*run, "--instruction-set", plainest).stdout
    guardband("merge", "1.h5", "2.h5", "-o", "merged.h5")
    guardband("run", *job, "--instruction-set", plainest, "-o", "whole.h5")
    assert guardband.ccdf("merged.h5") == guardband.ccdf("whole.h5")
    if best != plainest:
        refusal = guardband(*run, "--resume", "--instruction-set", best, status=2).stderr
        assert f"the instruction set was {plainest}" in refusal
