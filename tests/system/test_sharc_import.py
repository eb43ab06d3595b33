"""What becomes of the keys of SHARC's files."""

import re
import tomllib

import numpy as np
import pytest

BEAM = {"beamwidth_deg": 3, "near_sidelobe_db": -20}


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
        ("= TerrestrialSimple", "= P1411", 'FS.channel_model: "P1411" is not supported'),
        ("bs_n_rows", "bs_tx_n_rows", "IMT_ANTENNA.bs_tx_n_rows: this is the layout of 2018"),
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


def test_all_faults_come_at_once(guardband, ini):
    text = changed(ini, bs_height=-8, ue_k="two", ue_body_loss=-1, antenna_pattern="COSINE")
    text = changed(text, topology="HOTSPOTS").replace("ue_alpha = 1", "colour = 1")
    lines = guardband("check", saved(guardband, text), status=2).stderr.splitlines()
    causes = ["7 faults", ':12: IMT.topology: "HOTSPOTS"', ":26: bs.height_m: -8 is outside"]
    causes += [':33: IMT.ue_k: "two"', ":47: ue.body_loss_db", ":106: FS.antenna_pattern"]
    causes += ["imt.ue_alpha: is missing", ":41: IMT.colour: unknown"]
    assert len(lines) == len(causes)
    for line, cause in zip(lines, causes, strict=True):
        assert cause in line


def test_a_fault_makes_no_others_up(guardband, yaml):
    keys = ["system", "type", "frequency", "channel_model", "pattern", "is_enabled", "fixed"]
    for key in keys:
        error = guardband("check", saved(guardband, changed(yaml, **{key: "odd"})), status=2).stderr
        assert error.count("\n") == 1 and f'{key}: "odd"' in error


def test_an_override_mends_a_value_that_is_out_of_range(guardband, ini):
    file = saved(guardband, changed(ini, bs_height=-8, ue_body_loss=-1))
    guardband("check", file, "--set", "bs.height_m=8", "--set", "ue.body_loss_db=1")


def test_many_faults_fit_on_a_screen(guardband, ini):
    text = changed(ini, diameter="x" * 5000) + "".join(f"stray_{i} = 1\n" for i in range(500))
    error = guardband("check", saved(guardband, text), status=2).stderr
    assert "501 faults" in error and "FS.diameter" in error and " more" in error
    assert len(error) < 1700 and error.count("\n") <= 20 and "[...]" not in error


def test_lenient_leaves_strays_out_and_says_so(guardband, yaml):
    file = saved(guardband, yaml + "  colour: red\n", "stray.yaml")
    assert "--lenient" in guardband("check", file, status=2).stderr
    for command in (["check"], ["convert"], ["run"], ["replay", "--snapshot", 0]):
        done = guardband(*command, file, "--lenient")
        assert "stray.yaml:77: single_earth_station.colour: unknown" in done.stderr
    job = guardband("convert", file, "--lenient").stdout
    assert tomllib.loads(job) == converted(guardband, yaml)
    saved(guardband, changed(yaml, height="high") + "  colour: red\n", file)
    assert "colour" not in guardband("check", file, "--lenient", status=2).stderr


@pytest.mark.parametrize(
    ("name", "block", "antenna"),
    [
        (
            "ITU-R S.672",
            "itu_r_s_672: {antenna_3_dB: 3, antenna_l_s: -20}",
            BEAM | {"pattern": "S.672"},
        ),
        (
            "ITU-R-S.1528-Section1.2",
            "itu_r_s_1528: {antenna_3_dB_bw: 3, slr: 20}",
            BEAM | {"pattern": "S.1528"},
        ),
        ("ITU-R SA.509", "itu_r_sa_509: {diameter: 3}", {"pattern": "SA.509", "diameter_m": 3}),
        ("ITU-R F.1245", "itu_r_f_1245: {diameter: 3}", {"pattern": "F.1245-2", "diameter_m": 3}),
        (
            "ITU-R F.1245_fs",
            "itu_r_f_1245_fs: {diameter: 3, gain: 37}",
            {"pattern": "F.1245-2", "diameter_m": 3, "gain_dbi": 37},
        ),
        ("ITU-R RS.1813", "diameter: 3", {"pattern": "RS.1813", "diameter_m": 3}),
        ("ITU-R M.1466", "", {"pattern": "M.1466"}),
    ],
)
def test_an_antenna_block_takes_our_patterns(guardband, yaml, name, block, antenna):
    text = yaml.replace("ITU-R S.465", f"{name}\n    {block}")
    assert converted(guardband, text)["victim"]["antenna"] == {"gain_dbi": 38} | antenna


@pytest.mark.parametrize(("name", "ours"), [("F.1245", "F.1245-2"), ("SA.509", "SA.509")])
def test_a_flat_section_takes_them_too(guardband, ini, name, ours):
    antenna = converted(guardband, changed(ini, antenna_pattern=f"ITU-R {name}"))["victim"][
        "antenna"
    ]
    assert antenna == {"pattern": ours, "gain_dbi": 42, "diameter_m": 0.6}


def test_a_space_station_takes_s672(guardband, yaml):
    text = changed(yaml, system="SINGLE_SPACE_STATION", enable_cochannel="true") + (
        "single_space_station:\n"
        "  {frequency: 3550, bandwidth: 20, noise_temperature: 500, channel_model: FSPL,\n"
        "   geometry: {location: {type: FIXED, fixed: {lat_deg: 0, long_deg: -50}}},\n"
        "   antenna: {pattern: ITU-R S.672, gain: 35, itu_r_s_672: {antenna_3_dB: 3}}}\n"
    )
    links = guardband.frame("replay", saved(guardband, text), "--snapshot", 0)
    assert set(links["victim_gain_dbi"]) == {35}


def test_the_flat_yaml_of_2024_is_the_ini_file_in_other_marks(guardband, ini):
    text = re.sub(r"(?m)^(\w+) = ", r"  \1 : ", ini)
    text = re.sub(r"(?m)^\[(\w+)\]", lambda section: section[1].lower() + ":", text)
    assert converted(guardband, text) == converted(guardband, ini)


def test_it_has_the_defaults_of_its_time(guardband):
    job = converted(guardband, "general: {system: FSS_SS}\nimt: {topology: HOTSPOT}\n")
    assert (job["topology"]["kind"], job["topology"]["intersite_m"]) == (
        "hotspot",
        pytest.approx(500 * 3**0.5),
    )
    assert (job["bs"]["antenna"]["downtilt_deg"], job["ue"]["antenna"]["rows"]) == (6, 4)


def with_users(yaml, keys):
    return yaml.replace("  ue:\n", "  ue:\n" + "".join(f"    {key}\n" for key in keys))


@pytest.mark.parametrize(
    ("kind", "is_served_afar"), [("UNIFORM", True), ("UNIFORM_IN_CELL", False), ("CELL", False)]
)
def test_users_in_hexagons_are_warned_of(guardband, yaml, kind, is_served_afar):
    done = guardband("convert", saved(guardband, with_users(yaml, [f"distribution_type: {kind}"])))
    assert "hexagon that is too large" in done.stderr
    assert ("from another cell" in done.stderr) == is_served_afar
    users = tomllib.loads(done.stdout)["ue"]
    assert (users["distance"], users.get("cell") == "central") == ("hexagon", kind == "CELL")


def test_an_azimuth_range_turns_clockwise(guardband, yaml):
    keys = ["azimuth_range: !!python/tuple [-70, 90]"]
    normal = converted(guardband, with_users(yaml, keys))["ue"]
    assert (normal["turn_range_deg"], normal["half_angle_deg"]) == ([-90, 70], 90)
    uniform = converted(guardband, with_users(yaml, [*keys, "distribution_azimuth: UNIFORM"]))["ue"]
    assert uniform["turn_range_deg"] == uniform["azimuth_range_deg"] == [-90, 70]


@pytest.mark.parametrize(
    ("model", "keys"),
    [
        ("UMa", {"form": "SHARC", "shadowing": True, "building": "none"}),
        ("UMi", {"form": "SHARC", "los_distance_m": 18, "building": "none"}),
        ("ABG", {"indoor_loss_db": 0}),
        ("CI", {"clear_pct": 90}),
        ("TVRO-urban", {"dish_height_m": 5, "indoor_loss_db": 0}),
        ("TVRO-suburban", {"dish_height_m": 5}),
    ],
)
def test_the_town_models_serve_both_kinds_of_path(guardband, yaml, model, keys):
    text = re.sub(r"channel_model: \w+", f"channel_model: {model.upper()}", yaml)
    done = guardband("convert", saved(guardband, text + "  line_of_sight_prob: 0.9\n"))
    job = tomllib.loads(done.stdout)
    assert job["path"]["model"] == job["network"]["path_loss"]["model"] == model
    assert keys.items() <= job["path"].items()
    assert "has no effect" not in done.stderr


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
