"""`export -o` writes the format that the ending names, and always in UTF-8."""

import shutil
import zipfile

import h5py
import numpy as np
import pytest
from guardband import open as open_result
from guardband.report import write_report

JOB = {
    "study": "coordination",
    "freq_mhz": 6000,
    "station": {
        "site": "sites.csv",
        "height_m": 10,
        "power_dbw_mhz": 1,
        "satellite_lon_deg": 10,
        "antenna": {"pattern": "omni"},
    },
    "receiver": {"height_m": 30, "antenna": {"pattern": "omni"}},
    "radials": {"azimuth_step_deg": 90, "max_distance_km": 10},
    "criterion": [{"name": "c", "interference_dbw_mhz": -122, "exceeded_pct": 20}],
    "output": {"cell_m": 500},
}


@pytest.fixture
def result(guardband):
    (guardband.folder / "sites.csv").write_text("name,lat_deg,lon_deg\n=Orleans,47.9,1.9\n")
    return guardband.result_of(JOB).path


def test_the_ending_names_the_format(guardband, result):
    starts = {"shp": b"\0\0\x27\x0a", "GPKG": b"SQLite", "kmz": b"PK", "xlsx": b"PK", "json": b"{"}
    starts |= {"txt": b"criterion,", "2024": b"criterion,"}
    for ending, start in starts.items():
        guardband("export", result, "areas", "-o", f"a.{ending}")
        assert (guardband.folder / f"a.{ending}").read_bytes().startswith(start)
    assert (guardband.folder / "a.cpg").read_text() == "UTF-8"

    for name in ("b.xls", "b.ODS", "b.parquet", "b.h5", "b.png", "b.gpx", "b.csv.gz"):
        assert "does not write" in guardband("export", result, "areas", "-o", name, status=2).stderr
    assert "no places" in guardband("export", result, "models", "-o", "b.shp", status=2).stderr
    assert not [*guardband.folder.glob("b.*"), *guardband.folder.glob("*partial*")]


def test_a_workbook_has_no_formulas(guardband, result):
    guardband("export", result, "positions", "-o", "a.xlsx")
    with zipfile.ZipFile(guardband.folder / "a.xlsx") as workbook:
        assert b">=Orleans<" in workbook.read("xl/sharedStrings.xml")
        assert b"<f" not in workbook.read("xl/worksheets/sheet1.xml")


def test_bytes_that_are_not_utf8_never_come_out(guardband, result):
    with h5py.File(result, "r+") as file:
        for dataset in (file["tables/positions/name"], file["summary"]):
            dataset[0] = np.array(b"Orl\xe9ans", dtype=dataset.dtype)
    assert "Orléans" in guardband("show", result).stdout
    done = guardband("export", result, "positions")
    assert "Orléans" in done.stdout and "not UTF-8" in done.stderr
    for name, holder in {"a.json": "a.json", "a.kml": "a.kml", "a.shp": "a.dbf"}.items():
        guardband("export", result, "positions", "-o", name)
        assert "Orléans".encode() in (guardband.folder / holder).read_bytes()

    assert open_result(result)["positions"]["name"][0] == "Orléans"
    write_report([open_result(result)], guardband.folder / "r.html")
    assert "Orléans" in (guardband.folder / "r.html").read_text("utf-8")


def test_a_result_holds_utf8_whatever_its_files_are_called(guardband, result):
    folder = guardband.folder / "caf\udce9"
    folder.mkdir()
    for name in ("job.toml", "sites.csv"):
        shutil.copy(guardband.folder / name, folder)
    guardband("run", folder / "job.toml", "-o", "r.h5", "--quiet")
    with h5py.File(guardband.folder / "r.h5") as file:
        assert "café" in file["tables/inputs/path"][0].decode()
        assert "café" in file["job"][()].decode()
