"""What becomes of the keys of SHARC's files."""

import re
import tomllib

import numpy as np
import pytest


@pytest.fixture
def ini(root):
    return (root / "tests/api/data/hotspots.ini").read_text()


@pytest.fixture
def yaml(root):
    return (root / "tests/api/data/earth-station.yaml").read_text()


def saved(guardband, text, name=None):
    name = name or ("p.ini" if "[GENERAL]" in text else "p.yaml")
    (guardband.folder / name).write_text(text)
    return name


def converted(guardband, text):
    return tomllib.loads(guardband("convert", saved(guardband, text)).stdout)


def changed(text, **values):
    for key, value in values.items():
        text, count = re.subn(rf"(?m)^(\s*{key}\s*[=:]).*", rf"\1 {value}", text, count=1)
        assert count == 1, key
    return text


def ccdf(guardband, job):
    guardband("run", job, "-o", "r.h5", "--quiet")
    return guardband("export", "r.h5", "ccdf").stdout


@pytest.mark.parametrize("sample", ["ini", "yaml"])
def test_the_converted_job_gives_the_same_numbers(guardband, request, sample):
    file = saved(guardband, request.getfixturevalue(sample))
    job = saved(guardband, guardband("convert", file).stdout, "job.toml")
    assert ccdf(guardband, job) == ccdf(guardband, file)


def test_every_shared_file_uses_all_that_it_sets(guardband, shared):
    files = [
        *shared.glob("reference/sharc/*/parameters.ini"),
        *shared.glob("reference/sharc/yaml/*"),
    ]
    assert len(files) == 14
    for file in files:
        done = guardband("check", file)
        assert "has no effect" not in done.stdout + done.stderr, file


def test_sections_of_other_systems_may_hold_anything(guardband, ini):
    junk = '[FSS_SS]\nantenna_1_s = -20\nConstants\nx = 1\nx = ?\n[INDOOR]\nn_columns = "2\n'
    assert converted(guardband, ini + junk) == converted(guardband, ini)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_as_windows_saves_it_gives_the_same_job(guardband, ini, encoding):
    text = "Parâmetros de entrada\n\n" + ini.replace("[IMT_ANTENNA]", "[ Imt Antenna ]")
    text = text.replace("ITU-R F.699", "itu-r  f.699\t").replace("\n", "\r\n")
    (guardband.folder / "saved.INI").write_bytes(text.encode(encoding))
    assert tomllib.loads(guardband("convert", "saved.INI").stdout) == converted(guardband, ini)


def test_an_empty_block_holds_nothing_to_refuse(guardband, yaml):
    assert converted(guardband, yaml + "  param_p619: {}\n  param_hdfss:\n") == converted(
        guardband, yaml
    )


def test_a_section_that_sharc_lacks_is_reported(guardband, yaml):
    done = guardband("check", saved(guardband, yaml + "metsat:\n  frequency: 1\n"))
    assert "metsat: SHARC has no such section" in done.stdout + done.stderr


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("bs_height = 8", "bs_height = 8\nbs_hieght = 9", "p.ini:27: IMT.bs_hieght: unknown"),
        ("bs_height = 8", "bs_hieght = 8", "nearest is IMT.bs_hieght on line 26"),
        ("bs_height = 8", "bs_height = 8\nbs_height = 9", "IMT.bs_height: is given twice"),
        ("bs_height = 8", "bs_height = high", 'p.ini:26: IMT.bs_height: "high" is not a number'),
        ("bs_height = 8", "bs_height = -8", "p.ini:26: bs.height_m"),
        ("= TerrestrialSimple", "= TVRO-URBAN", 'FS.channel_model: "TVRO-URBAN" is not supported'),
        ("= 6371000", "= 8500000", "FS.EARTH_RADIUS"),
        ("type: MACROCELL", "type: NTN", "imt.topology.type: NTN"),
        ("system: SINGLE_EARTH_STATION", "system: MSS_D2D", "general.system: MSS_D2D"),
        ("downtilt: 6", "downtilt: [6", "p.yaml:"),
        ("Hte: 20", "Htx: 20", "single_earth_station.param_p452.Htx: unknown"),
    ],
)
def test_what_cannot_be_honoured_is_refused_by_name(guardband, ini, yaml, old, new, cause):
    text = ini if old in ini else yaml
    for command in ("check", "convert"):
        assert (
            cause in guardband(command, saved(guardband, text.replace(old, new)), status=2).stderr
        )


def test_angles_are_turned_into_the_jobs_conventions(guardband, ini, yaml):
    assert converted(guardband, ini)["victim"]["azimuth_deg"] == -90
    job = converted(guardband, yaml)
    assert job["victim"]["azimuth_deg"] == {"min": 0, "max": 180}
    assert job["bs"]["antenna"]["steer_elevation_deg"] == [-10, 0]
    assert (job["emission"]["aclr_db"], job["victim"]["acs_db"]) == (45, 30)


def test_a_satellite_on_the_meridian_of_23_south_is_at_63_degrees(guardband, yaml):
    text = changed(yaml, system="FSS_SS") + "fss_ss:\n  earth_station_lat_deg: -23\n"
    done = guardband("convert", saved(guardband, text + "  altitude: 35786000\n"))
    victim = tomllib.loads(done.stdout)["victim"]
    assert victim["y_m"] == 0
    assert np.degrees(np.arctan2(victim["height_m"], -victim["x_m"])) == pytest.approx(
        63.07, abs=0.01
    )
    assert "tropical water vapour" in done.stdout


def test_below_its_bands_the_imt_2020_mask_becomes_the_spurious_level(guardband, shared):
    done = guardband("convert", shared / "reference/sharc/yaml/campaign-eess-10ghz-downlink.yaml")
    assert tomllib.loads(done.stdout)["emission"]["mask"] == "spurious"
    assert "the spurious level is used" in done.stdout


def test_export_writes_sharcs_cdf_files(guardband, ini):
    guardband("run", saved(guardband, ini), "--set", "keep_samples=true", "-o", "r.h5", "--quiet")
    guardband("export", "r.h5", "--sharc", "output")
    folder = guardband.folder / "output"
    samples_dbm = [
        float(row["interference_dbw"]) + 30 for row in guardband.rows("export", "r.h5", "samples")
    ]

    file = folder / "[SYS] CDF of system interference power from IMT DL.txt"
    assert file.read_text().startswith("# Results collected after 200 snapshots.\n")
    level_dbm, share = np.loadtxt(file, unpack=True)
    counts, edges = np.histogram(samples_dbm, bins=200)
    assert level_dbm == pytest.approx(edges[:-1], abs=0.011)
    assert share == pytest.approx(np.cumsum(counts) / 200, abs=0.011)

    noise_dbm = 10 * np.log10(1.380649e-23 * 600 * 56e6) + 30
    inr_db = np.loadtxt(folder / "[SYS] INR samples.txt")[:, 1]
    assert inr_db == pytest.approx(np.array(samples_dbm) - noise_dbm, abs=0.011)
    # 8 dBm from each of 32 elements, shared by two users.
    assert np.loadtxt(folder / "[IMT] CDF of DL transmit power.txt")[100, 0] == pytest.approx(
        20.04, abs=0.01
    )
    assert len(list(folder.iterdir())) == 14
