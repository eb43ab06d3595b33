"""Rasters whose meaning GDAL's own tools lose on the way."""

import subprocess
import zipfile

import pytest

ENDS = "tx_lat_deg=45.01 tx_lon_deg=10.01 rx_lat_deg=45.01 rx_lon_deg=10.09"
LINK = f"freq_mhz=3500 time_pct=1 tx_height_m=10 rx_height_m=10 {ENDS}"
# Three tiles in a row, of which the middle one has the code or height 3.
TILES = """
gdal_create -outsize 8 8 -burn 1 -a_srs EPSG:4326 -a_ullr 10.00 45.04 10.04 45 a.tif
gdal_create -outsize 8 8 -burn 3 -a_srs EPSG:4326 -a_ullr 10.04 45.04 10.08 45 b.tif
gdal_create -outsize 8 8 -burn 1 -a_srs EPSG:4326 -a_ullr 10.08 45.04 10.12 45 c.tif
gdalbuildvrt all.vrt a.tif b.tif c.tif
"""
HALVED = "gdal_translate -of VRT -outsize 50% 50%"


def make(guardband, commands):
    subprocess.run(
        ["bash", "-ec", TILES + commands], cwd=guardband.folder, check=True, capture_output=True
    )


@pytest.mark.parametrize(
    ("making", "keys", "status", "words"),
    [
        (
            f"gdalbuildvrt g.vrt a.tif c.tif; {HALVED} -r bilinear g.vrt x.vrt",
            "terrain=x.vrt",
            0,
            "takes 0 for the gaps",
        ),
        (
            f"gdal_translate -a_nodata 3 all.vrt n.tif; {HALVED} -r average n.tif x.vrt",
            "terrain=x.vrt",
            None,
            "averages over",
        ),
        (
            f"{HALVED} -r bilinear all.vrt x.vrt",
            "terrain=all.vrt zones=x.vrt",
            2,
            "makes up others",
        ),
        (
            "gdal_translate -a_nodata 3 all.vrt x.tif",
            "terrain=all.vrt zones=x.tif",
            0,
            "also its value for no data",
        ),
        (
            "gdal_translate all.vrt x.tif; touch x.tif.msk; gzip x.tif",
            "terrain=x.tif.gz",
            0,
            "x.tif.msk is not read",
        ),
        (
            "gdal_translate -a_srs EPSG:4269+6360 all.vrt f.tif;"
            "gdalwarp -of VRT -t_srs EPSG:32632 -dstnodata 0 f.tif x.vrt",
            "terrain=x.vrt",
            2,
            "keeps their old unit",
        ),
    ],
)
def test_it_is_named(guardband, making, keys, status, words):
    make(guardband, making)
    assert words in guardband("eval", "p452", *f"{LINK} {keys}".split(), status=status).stderr


def test_a_warp_of_a_mosaic_opens_only_the_tiles_that_are_reached(guardband):
    making = """
    gdal_create -outsize 8 8 -burn 900 -a_srs EPSG:4326 -a_ullr 14.00 45.04 14.04 45 far.tif
    gdalbuildvrt wide.vrt a.tif b.tif c.tif far.tif
    gdalwarp -of VRT -t_srs EPSG:32632 -dstnodata 255 wide.vrt x.vrt
    echo damaged > far.tif
    """
    make(guardband, making)
    warped, plain = (
        float(guardband.rows("eval", "p452", *LINK.split(), f"terrain={name}")[0]["loss_db"])
        for name in ("x.vrt", "all.vrt")
    )
    assert warped == pytest.approx(plain, abs=0.5)
    farther = *LINK.split(), "rx_lon_deg=14.02", "terrain=x.vrt", "missing=sea"
    assert "far.tif" in guardband("eval", "p452", *farther, status=2).stderr


def test_a_stored_tile_is_held_to_its_checksum(guardband):
    file = guardband.folder / "N45E010.hgt.zip"
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("N45E010.hgt", bytes([0, 7]) * 1201**2)
    file.write_bytes(file.read_bytes().replace(bytes([0, 7] * 9), bytes([1, 7] * 9), 1))
    refusal = guardband("eval", "p452", *LINK.split(), f"terrain={file}", status=2)
    assert "its own checksum" in refusal.stderr
