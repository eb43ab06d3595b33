"""Titles and names from users stay text in everything that the program writes."""

import csv
import io
import json
import tomllib
import xml.etree.ElementTree as ET

import pytest

NASTY = "=1+1 <script>alert('x')</script> \"q\" & $x$, ]]> ../é"
QUOTED = json.dumps(NASTY)


def assert_is_inert_cell(cell):
    assert cell == "'" + NASTY


def test_a_title_and_names_survive_the_resolved_job_and_csv(guardband, root):
    job = root / "jobs/eess-26ghz.toml"
    settings = ["snapshots=20", f"title={QUOTED}", f"criterion.name={QUOTED}"]
    settings = [word for setting in settings for word in ("--set", setting)]
    resolved = tomllib.loads(guardband("check", job, *settings).stdout)
    assert resolved["title"] == resolved["criterion"][0]["name"] == NASTY

    assert NASTY in guardband("run", job, *settings, "-o", "r.h5", "--quiet").stdout
    assert_is_inert_cell(guardband.rows("export", "r.h5", "criteria")[0]["name"])


def test_control_characters_never_reach_the_terminal(guardband, root):
    title = r'title="a\u001b[2Jb\u0007"'
    job = root / "jobs/separation-emissions.toml"
    shown = [
        guardband("check", job, "--set", title),
        guardband("run", job, "--set", title, "-o", "r.h5"),
    ]
    shown.append(guardband("show", "r.h5"))
    (guardband.folder / "cases.csv").write_text("freq_mhz,distance_m,form\n3500,5,\x1b[2J\n")
    shown.append(guardband("eval", "uma", "--cases", "cases.csv", status=2))
    for done in shown:
        assert not {"\x1b", "\x07"} & set(done.stdout + done.stderr), done.args


def test_a_cell_of_the_cases_comes_back_inert(guardband):
    name = "=cut.csv"
    (guardband.folder / name).write_text("off_axis_deg,gain_dbi\n0,30\n10,10\n")
    (guardband.folder / "cases.csv").write_text(f"file\n{name}\n")
    [row] = guardband.rows("eval", "antenna", "pattern=measured", "--cases", "cases.csv")
    assert row["file"] == "'" + name


def test_a_victims_name_cannot_lead_out_of_the_export_folder(guardband, root):
    victim = (
        "kind='haps', freq_mhz=24350, bandwidth_mhz=9, noise_temp_k=290, altitude_km=20, "
        "antenna={pattern='omni'}"
    )
    victims = f"victim=[{{name='../../up', {victim}}}, {{name={QUOTED}, {victim}}}]"
    job = root / "jobs/eess-26ghz.toml"
    guardband("run", job, "--set", "snapshots=5", "--set", victims, "-o", "r.h5", "--quiet")
    guardband("export", "r.h5", "--sharc", "a/b/output")
    files = list(guardband.folder.rglob("*.txt"))
    assert len(files) == 4
    assert {file.parent.parent for file in files} == {guardband.folder / "a/b/output"}


@pytest.fixture
def contours(guardband, root):
    with (guardband.folder / "sites.csv").open("w", newline="") as file:
        csv.writer(file).writerows([["name", "lat_deg", "lon_deg"], [NASTY, 35.2, -107.6]])
    job = (root / "jobs/coordination-i40.toml").read_text().replace('"long-term"', QUOTED)
    start, end = job.index("route = ["), job.index("height_m")
    job = f'{job[:start]}site = "sites.csv"\n{job[end:]}'
    (guardband.folder / "job.toml").write_text(job)
    coarse = ["--set", "radials.azimuth_step_deg=30", "--set", "terrain.step_m=1000"]
    guardband("run", "job.toml", *coarse, "-o", "r.h5", "--quiet")
    return guardband


@pytest.mark.parametrize("table", ["areas", "positions"])
def test_names_stay_text_in_geojson_kml_and_csv(contours, table):
    contours("export", "r.h5", table, "-o", "out.geojson")
    features = json.loads((contours.folder / "out.geojson").read_text())["features"]
    assert any(NASTY in feature["properties"].values() for feature in features)

    contours("export", "r.h5", table, "-o", "out.kml")
    elements = list(ET.parse(contours.folder / "out.kml").iter())
    assert not any(element.tag.endswith("script") for element in elements)
    assert any(element.text == NASTY for element in elements)

    rows = csv.reader(io.StringIO(contours("export", "r.h5", table).stdout))
    assert_is_inert_cell(next(cell for row in rows for cell in row if NASTY in cell))
