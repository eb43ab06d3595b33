import csv
import json
import shutil
import subprocess

import pytest

SMALL = ["station.spacing_km=70", "radials.azimuth_step_deg=5", "radials.max_distance_km=60"]
SMALL += ["output.cell_m=500", "fixed_distance.distance_km=[10, 30]"]


def flags(*settings):
    return [word for setting in settings for word in ("--set", setting)]


def tool(*command):
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert not done.stderr
    return done.stdout


@pytest.fixture
def job(root):
    return root / "jobs/coordination-i40.toml"


@pytest.fixture
def over_terrain(job, shared):
    return job, *flags(*SMALL, f"terrain.source={shared}/terrain/new-mexico")


def test_any_layout_gives_the_same_bytes(guardband, over_terrain, tmp_path):
    def exports(*more, ranks=None):
        guardband("run", *over_terrain, "-o", "r.h5", *more, ranks=ranks)
        guardband("export", "r.h5", "margin", "-o", "margin.tif")
        guardband("export", "r.h5", "areas", "-o", "areas.geojson")
        files = [(tmp_path / name).read_bytes() for name in ("margin.tif", "areas.geojson")]
        return files + [
            guardband.rows("export", "r.h5", name) for name in ("contours", "roc", "power")
        ]

    alone = exports("--threads", 1)
    assert exports("--threads", 3) == alone
    assert exports("--threads", 2, "--set", "terrain.cache_mb=1", ranks=3) == alone


def test_gdal_accepts_the_exports_and_finds_the_same_areas(guardband, over_terrain, tmp_path):
    guardband("run", *over_terrain, "-o", "r.h5")
    areas_km2 = [float(row["area_km2"]) for row in guardband.rows("export", "r.h5", "areas")]
    assert min(areas_km2) > 100
    query = "select ST_IsValid(geometry) as valid, ST_Area(geometry, 1) as m2 from areas"
    for name in ("areas.geojson", "areas.kml"):
        guardband("export", "r.h5", "areas", "-o", name)
        found = tool(
            "ogr2ogr",
            "-f",
            "CSV",
            "/vsistdout/",
            tmp_path / name,
            "-dialect",
            "sqlite",
            "-sql",
            query,
        )
        rows = list(csv.DictReader(found.splitlines()))
        assert [row["valid"] for row in rows] == ["1", "1"]
        assert [float(row["m2"]) / 1e6 for row in rows] == pytest.approx(areas_km2, rel=1e-4)

    guardband("export", "r.h5", "areas", "-o", "areas.tif")
    bands = json.loads(tool("gdalinfo", "-json", "-mm", tmp_path / "areas.tif"))["bands"]
    assert [(band["description"], band["computedMin"], band["computedMax"]) for band in bands] == [
        ("long-term", 0, 1),
        ("short-term", 0, 1),
    ]


def test_check_lists_the_tiles_and_a_missing_one_stops_the_run(guardband, job, shared, tmp_path):
    (tmp_path / "tiles").mkdir()
    for name in ("N35W109", "N35W108", "N34W108", "N35W107"):
        shutil.copy(shared / f"terrain/new-mexico/{name}.hgt.zip", tmp_path / "tiles")
    settings = job, *flags("terrain.source=tiles", "radials.max_distance_km=10")
    for command in ("check", "run"):
        message = guardband(command, *settings, status=2).stderr
        assert "1 missing: N34W107;" in message
        assert "N35W109" in message
    assert not list(tmp_path.glob("*.h5*"))
    assert (
        "N34W107 (taken as sea)"
        in guardband("check", *settings, *flags("terrain.missing=sea")).stdout
    )


def test_the_national_job_runs(guardband, root):
    coarse = "station.spacing_km=100", "radials.azimuth_step_deg=10", "terrain.step_m=1000"
    done = guardband(
        "run", root / "jobs/coordination-national.toml", *flags(*coarse, "output.cell_m=2000")
    )
    assert "smooth Earth" in done.stdout
    assert "contours" not in guardband("show", "coordination-national.h5").stdout


@pytest.mark.parametrize("edition", [16, 17, 18])
def test_eval_reads_the_itu_validation_files(guardband, shared, edition):
    results = sorted((shared / f"reference/p452-{edition}/results").iterdir())
    assert results
    for file in results:
        profile = file.parents[1] / "profiles" / file.name.replace("result", "profile")
        rows = guardband.rows(
            "eval", "p452", f"edition={edition}", f"profile={profile}", "--cases", file
        )
        expected = list(csv.DictReader(file.read_text().splitlines()))
        for ours, theirs in [("loss_db", "Lb"), ("ducting_db", "Lba"), ("roughness_m", "hm")]:
            assert [float(row[ours]) for row in rows] == pytest.approx(
                [float(row[theirs]) for row in expected], abs=1e-3
            ), file


@pytest.mark.parametrize("distance_m", [0, 30, 100])
def test_eval_has_a_loss_next_to_the_station(guardband, shared, distance_m):
    (row,) = guardband.rows(
        *("eval", "p452", f"terrain={shared}/terrain/mount-taylor.tif", "step_m=90"),
        *("tx_lat_deg=35.2", "tx_lon_deg=-107.6", "rx_lon_deg=-107.6"),
        f"rx_lat_deg={35.2 + distance_m / 110_944}",
        *("freq_mhz=1000", "time_pct=50", "tx_height_m=50", "rx_height_m=50", "edition=16"),
    )
    assert float(row["loss_db"]) == pytest.approx(
        {0: 32.5, 30: 62.04, 100: 72.5}[distance_m], abs=0.01
    )
