"""Lists of sites, profiles and cases as people bring them: read right, or refused."""

import json
import math
import random
import re
import sqlite3
import subprocess
import zipfile

import pytest
from tools import OMNI, ROOT, assignments, changed, has

CHANNEL = {"freq_mhz": 3500, "bandwidth_mhz": 100}
SECTOR = {"pattern": "F.1336", "gain_dbi": 18, "beamwidth_h_deg": 65}
MASTS = {
    "study": "monte-carlo",
    "snapshots": 40,
    "keep_samples": True,
    "network": CHANNEL | {"load": 1, "users_per_bs": 1, "path_loss": {"model": "free-space"}},
    "bs": {"height_m": 25, "power_dbm": 46, "antenna": SECTOR},
    "ue": {"height_m": 1.5, "antenna": OMNI},
    "topology": {"kind": "sites", "cell_radius_m": 300},
    "victim": CHANNEL
    | {
        "kind": "earth-station",
        "noise_temp_k": 100,
        "antenna": OMNI,
        "lat_deg": 45.0,
        "lon_deg": -74.95,
        "height_m": 10,
    },
    "path": {"model": "free-space"},
}
COORDINATION = {
    "study": "coordination",
    "freq_mhz": 6000,
    "station": {"height_m": 10, "power_dbw_mhz": 1, "satellite_lon_deg": 10, "antenna": OMNI},
    "receiver": {"height_m": 30, "antenna": OMNI},
    "radials": {"azimuth_step_deg": 90, "max_distance_km": 5},
    "criterion": {"interference_dbw_mhz": -100, "exceeded_pct": 20},
}
AIRPORT = {
    "study": "altimeter",
    "trials": 1,
    "altimeter": {"preset": "M.2059-D1"},
    "echo": {"snr_db": 24, "snr_altitude_m": 430},
    "flight": {"altitude_m": 100, "ground_speed_m_s": 70},
    "runway": {"lat_deg": 0, "lon_deg": 0, "bearing_deg": 0},
    "network": CHANNEL | {"power_dbm": 46, "aclr_db": 45, "antenna": SECTOR},
}
PATH = {"lat_deg": 51, "freq_mhz": 3500, "time_pct": 1, "tx_height_m": 30, "rx_height_m": 10}
OWN = "lat_deg,lon_deg,height_m,azimuth_deg,downtilt_deg\n45,-75,60,90,1\n"
# 46 dBm and 18 dBi, less 3 dB, over 3.94 km of free space; the victim is just below the boresight.
OWN_DBW = -84.26


def write(guardband, text, name="sites.csv"):
    (guardband.folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return name


def with_sites(guardband, text, job=MASTS, **options):
    file = write(guardband, text)
    return changed(job, topology={"sites": {"file": file, **options} if options else file})


def level_dbw(result):
    return result["samples"]["interference_dbw"][0]


def convert(guardband, *arguments):
    subprocess.run(["ogr2ogr", *arguments], cwd=guardband.folder, check=True, capture_output=True)


@pytest.mark.parametrize(
    ("text", "more_db"),
    [
        (OWN, 0),
        ("Latitude,Longitude,Height,Azimuth,Downtilt\n45,-75,60,90,1\n", 0),
        ("lat,lon,height_ft,bearing,elevation_deg\n45,-75,197,90,-1\n", 0),
        ("Masts 2024\nLat;Longitude (W);Height;Az;Tilt (°);Power\n45°N;75;60 m;90;1;26 dBW\n", 10),
        (OWN.replace("deg\n", "deg,EIRP (W)\n").replace(",1\n", ",1,25118.9\n"), 10),
        (OWN.replace("deg\n", "deg,Power (dBm/MHz)\n").replace(",1\n", ",1,36\n"), 10),
        (OWN.replace("deg\n", 'deg,"Tx power\n(dBW)"\n').replace(",1\n", ",1,26\n"), 10),
    ],
)
def test_ordinary_headings_are_known(guardband, text, more_db):
    result = guardband.result_of(with_sites(guardband, text))
    assert level_dbw(result) == pytest.approx(OWN_DBW + more_db, abs=0.01)
    assert not result.warnings
    assert has(result.summary, "sites.csv has 1 site, with")


def test_megawatts_are_not_taken_for_milliwatts(guardband):
    result = guardband.result_of(with_sites(guardband, "lat,lon,EIRP (MW)\n45,-75,1\n"))
    assert has(result.warnings, '"EIRP (MW)"')


def test_other_headings_warn_once_until_they_are_mapped(guardband):
    text = "latitude,longitude,tx_ant_height,tx_ant_azimuth,tx_ant_angle,Power,Owner\n"
    text += "45,-75,197,90,-1,46,A\n"
    (warning,) = guardband.result_of(with_sites(guardband, text)).warnings
    assert '"tx_ant_angle" and "Power", which may hold quantities; and also "Owner"' in warning
    columns = {
        "height_ft": "tx_ant_height",
        "azimuth_deg": "tx_ant_azimuth",
        "elevation_deg": "tx_ant_angle",
        "power_dbw": "Power",
    }
    job = with_sites(guardband, text, columns=columns, ignore=["Owner"])
    result = guardband.result_of(job)
    assert level_dbw(result) == pytest.approx(OWN_DBW + 30, abs=0.01)
    assert not result.warnings
    assert '"tx_ant_height" as height_m (converted)' in guardband("check", "job.toml").stdout


@pytest.mark.parametrize("name", ["a.xlsx", "a.ods", "a.gpkg", "a.shp", "a.geojson", "a.kml"])
def test_every_format_gives_its_attributes(guardband, name):
    write(guardband, "lat,lon,Height_ft,Azimuth,Tilt,Power_dBm\n45,-75,197,90,1,56\n")
    as_points = [
        "-oo",
        "X_POSSIBLE_NAMES=lon",
        "-oo",
        "Y_POSSIBLE_NAMES=lat",
        "-a_srs",
        "EPSG:4326",
    ]
    convert(guardband, name, "sites.csv", *([] if name[2:] in ("xlsx", "ods") else as_points))
    result = guardband.result_of(changed(MASTS, topology={"sites": name}))
    assert level_dbw(result) == pytest.approx(OWN_DBW + 10, abs=0.01)
    assert not result.warnings


def test_each_row_has_its_own_power_channel_and_gain(guardband):
    """Many more sites than a vector holds, against the sum of their budgets in free space."""
    chance = random.Random(1)
    lines = ["lat,lon,height_m,power_dbm,Frequency (GHz),Bandwidth (MHz),Gain (dBi)"]
    sum_mw = 0
    for _ in range(300):
        north_km, power_dbm = chance.uniform(1, 5), round(chance.uniform(20, 50), 2)
        gain_dbi = chance.choice([0, 7, 12])
        # The share of each channel within the victim's band, and the share of that band outside it.
        freq_mhz, width_mhz, inside, outside = chance.choice(
            [(3500, 100, 1, 0), (3560, 40, 0.25, 0.9), (3700, 20, 0, 1)]
        )
        lines.append(
            f"{north_km / 111.195},0,10,{power_dbm},{freq_mhz / 1000},{width_mhz},{gain_dbi}"
        )
        for power_mw, path_mhz in [
            (inside * 10 ** (power_dbm / 10), freq_mhz),
            (outside * 100, 3500),
        ]:
            # At the equator a degree of latitude is 110.574 km.
            wavelengths = north_km * 110.574 / 111.195 * path_mhz / 0.299792458
            sum_mw += power_mw * 10 ** (gain_dbi / 10) / (4 * math.pi * wavelengths) ** 2
    job = changed(
        MASTS,
        bs={"antenna": OMNI},
        victim={"lat_deg": 0, "lon_deg": 0},
        path={"polarisation_loss_db": 0},
    )
    job = changed(
        job,
        network={"users_per_bs": 3},
        emission={"mask": "spurious", "spurious_dbm_mhz": 0, "pattern": "element"},
    )
    job = with_sites(guardband, "\n".join(lines), job)
    expected_dbw = 10 * math.log10(sum_mw) - 30
    # The plane keeps areas, so its lengths are right to 0.4 % in any one direction.
    assert level_dbw(guardband.result_of(job)) == pytest.approx(expected_dbw, abs=0.04)
    links = guardband.replay(job)
    assert level_dbw(guardband.result_of(job)) == pytest.approx(
        links["snapshot_total_dbw"][0], abs=0.001
    )
    last = links[links["station"] == 299]
    assert set(last["gain_to_victim_dbi"]) == {gain_dbi}


def test_a_row_is_the_job_with_its_values(guardband):
    pattern = write(guardband, "off_axis_deg,gain_dbi\n0,20\n10,5\n180,-12\n", "dish.csv")
    for heading, cells, antenna in [
        ("gain_dbi,Beamwidth (deg)", "15,90", SECTOR | {"gain_dbi": 15, "beamwidth_h_deg": 90}),
        ("Antenna", pattern, {"pattern": "measured", "file": pattern}),
        ("Pattern,diameter_m", "S.465,2", {"pattern": "S.465", "diameter_m": 2}),
    ]:
        site = "lat,lon,azimuth_deg{}\n45,-75,60{}\n"
        own = guardband.result_of(with_sites(guardband, site.format(f",{heading}", f",{cells}")))
        own_dbw = level_dbw(own)
        job = with_sites(guardband, site.format("", ""), changed(MASTS, bs={"antenna": antenna}))
        assert own_dbw == level_dbw(guardband.result_of(job))


def test_only_sites_on_one_channel_disturb_each_other(guardband):
    def median_db(second_mhz, second_dbm):
        text = "lat,lon,azimuth,freq_mhz,power_dbm\n"
        text += f"45,-75,0,3500,40\n45,-75,0,{second_mhz},{second_dbm}\n"
        job = changed(MASTS, network={"kpis": True}, bs={"antenna": OMNI}) | {"snapshots": 400}
        table = guardband.result_of(with_sites(guardband, text, job))["quantiles"]
        return {(row.quantity, row.exceeded_pct): row.value for row in table.itertuples()}

    apart = median_db(3700, 40)
    assert apart["sinr_db", 50] == apart["snr_db", 50]
    # On one mast, each user's two paths are alike, so its SINR is the ratio of the powers.
    shared = median_db(3500, 50)
    assert (shared["sinr_db", 90], shared["sinr_db", 10]) == pytest.approx((-10, 10), abs=0.02)


def test_a_coordination_site_is_the_job_with_its_values(guardband):
    def budget(job, position):
        job = job | {"budget": {"position": position, "azimuth_deg": 80, "distance_km": 4}}
        return guardband.result_of(job)["budget"].iloc[0].drop(["criterion", "signal"]).to_dict()

    dish = {"pattern": "S.465", "gain_dbi": 40}
    text = "lat,lon,Height (ft),EIRP (dBW),Freq (GHz),BW (MHz),Gain,Azimuth,Elevation (deg)\n"
    text += "45.5,10.5,,,,,,,\n45.6,10.5,100,60,8,36,45,90,5\n"
    job = changed(COORDINATION, station={"antenna": dish, "site": write(guardband, text)})
    own = {
        "site": [45.6, 10.5],
        "height_m": 30.48,
        "power_dbm": 45,
        "bandwidth_mhz": 36,
        "azimuth_deg": 90,
        "elevation_deg": 5,
    }
    alone = COORDINATION | {"freq_mhz": 8000, "station": own | {"antenna": dish | {"gain_dbi": 45}}}
    assert budget(job, 1) == pytest.approx(budget(alone, 0), abs=1e-3)
    assert budget(job, 0) == pytest.approx(budget(changed(job, station={"site": [45.5, 10.5]}), 0))


def test_an_airport_sector_is_the_job_with_its_values(guardband):
    """The runway points north, so a site 1,106 m south of it is at x = -1106."""
    text = "Latitude,Longitude,Azimuth,Tilt,Height (m),Power (W),Frequency (MHz),Gain\n"
    text += "-0.01,0,150,4,40,100,3800,15\n"
    listed = guardband.replay(changed(AIRPORT, network={"stations_file": write(guardband, text)}))
    station = {"x_m": -1105.7, "y_m": 0, "bearing_deg": 150, "height_m": 40}
    antenna = SECTOR | {"gain_dbi": 15, "downtilt_deg": 4}
    alone = guardband.replay(
        changed(
            AIRPORT,
            network={"station": station, "power_dbm": 50, "freq_mhz": 3800, "antenna": antenna},
        )
    )
    assert list(listed["interference_dbw"]) == pytest.approx(
        list(alone["interference_dbw"]), abs=0.2
    )


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("name,Latitude,Longitude\nA,45.5N,10.5E\n", {}),
        ('name,Latitude,Longitude\nA,"45°30\'0.0""N","10°30\'0.0""E"\n', {}),
        (
            "lat_deg,lat_min,lat_sec,lat_dir,long_degrees,long_minutes,long_direction\n45,30,0,N,10,30,E\n",
            {},
        ),
        ('name,Coordinates\nA,"45.5, 10.5"\n', {}),
        # By `gdaltransform`.
        ("Easting,Northing\n617189.99,5039590.76\n", {"crs": "EPSG:32632"}),
    ],
)
def test_coordinates_in_any_form(guardband, text, options):
    site = {"file": write(guardband, text), **options}
    place = guardband.result_of(changed(COORDINATION, station={"site": site}))["positions"]
    assert (place["lat_deg"][0], place["lon_deg"][0]) == pytest.approx((45.5, 10.5), abs=1e-5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Easting,Northing\n617189,5039590\n", "sites.csv:1: has x and y, so the job must state"),
        ("lat,lon\n45,-75\n75W,45N\n", "sites.csv:3: lat: .75W. has the letter of the other axis"),
        ("lat,lon,Height,Antenna height (m)\n45,-75,1,2\n", "mean the same, height_m"),
        ("lat,lon,Power (W)\n45,-75,0\n", "sites.csv:2: Power .W.: 0 .-inf. is outside the range"),
        ("lat,lon,Power\n45,-75,3 W\n45,-75,3\n", "sites.csv:3: Power: 3 has no unit"),
    ],
)
def test_what_is_in_doubt_is_refused(guardband, text, cause):
    assert re.search(cause, guardband.refusal_of(with_sites(guardband, text)))


@pytest.mark.parametrize(
    "text", ["Latitude (S),Longitude (W)\n23.5,6.5\n", "Lat,N/S,Long,E/W\n23.5,S,6.5,W\n"]
)
def test_a_hemisphere_may_stand_apart_in_a_file_of_any_name(guardband, text):
    job = changed(COORDINATION, station={"site": write(guardband, text, "sites.dat")})
    place = guardband.result_of(job)["positions"]
    assert (place["lat_deg"][0], place["lon_deg"][0]) == (-23.5, -6.5)


def test_half_a_pointing_leaves_the_station_on_its_satellite(guardband):
    site = write(guardband, "lat,lon,Azimuth\n45,10,90\n")
    result = guardband.result_of(changed(COORDINATION, station={"site": site}))
    assert result["positions"]["satellite_azimuth_deg"][0] == pytest.approx(180)
    assert has(result.warnings, "an azimuth or an elevation but not both")


def test_a_listed_eirp_is_the_peak_of_a_normalised_array(guardband):
    """The victim on its boresight gets it, less free space and 3 dB of polarisation."""
    array = {"pattern": "M.2101", "rows": 1, "columns": 1, "element_gain_dbi": 0}
    array |= {"beamwidth_h_deg": 65, "beamwidth_v_deg": 65, "normalise": True}
    text = "lat,lon,height_m,azimuth_deg,EIRP (dBm)\n45,-75,10,90,60\n"
    job = with_sites(guardband, text, changed(MASTS, bs={"antenna": array}))
    loss_db = 20 * math.log10(4 * math.pi * 3.9423 * 3500 / 0.299792458)
    assert level_dbw(guardband.result_of(job)) == pytest.approx(30 - 3 - loss_db, abs=0.02)


def test_the_layout_gives_bearings_from_true_north(guardband):
    text = "name,lat,lon,azimuth_deg\nwest,45,-77,90\neast,45,-73,90\n"
    layout = guardband.result_of(with_sites(guardband, text))["layout"]
    sites = [row for row, kind in enumerate(layout["kind"]) if kind == "bs"]
    assert [layout["bearing_deg"][row] for row in sites] == pytest.approx([90, 90], abs=0.01)
    assert abs(layout["azimuth_deg"][sites[0]] - 90) > 1


def test_a_job_may_be_in_its_own_code_page(guardband):
    # The last byte of this title is a backslash in ASCII.
    job = COORDINATION | {"code_page": "Shift_JIS"}
    lines = ['title = "一覧表"', *assignments(changed(job, station={"site": [45, 10]}))]
    write(guardband, "\n".join(lines).encode("shift_jis"), "job.toml")
    assert "一覧表" in guardband("run", "job.toml", "-o", "r.h5").stdout


def test_a_site_far_from_the_others_is_named(guardband):
    near = "lat,lon\n37.69,-121.74\n37.74,-121.42\n37.95,{}\n37.63,-120.99\n"

    def said(lon_deg, **tables):
        job = changed(
            COORDINATION,
            station={"site": write(guardband, near.format(lon_deg)), "satellite_lon_deg": -120},
        )
        return guardband("check", guardband.write_job(job | tables), status=None).stderr

    assert "line 4 is over 9,000 km from the other sites" in said(121.29)
    assert "line 4 is over 700 km from the other sites" in said(-112.29)
    assert said(-121.29) == ""


def test_the_layout_of_real_sites_exports_to_gis(guardband):
    text = "name,lat,lon\nA,45,-75\nB,45.01,-75\n"
    guardband.result_of(with_sites(guardband, text, changed(MASTS, network={"load": 0.01})))
    for table in ("layout", "sites"):
        guardband("export", "job.h5", table, "-o", "out.geojson")
        features = json.loads((guardband.folder / "out.geojson").read_text())["features"]
        places = {one["properties"].get("name"): one["geometry"]["coordinates"] for one in features}
        assert (places["A"], places["B"]) == ([-75, 45], [-75, 45.01])


def test_shapes_that_are_left_out_are_counted(guardband):
    shapes = {
        "zone": ("Polygon", [[[10, 45], [10.01, 45], [10, 45.01], [10, 45]]]),
        "lone site": ("Point", [12, 46]),
    }
    features = [
        {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": {"type": kind, "coordinates": points},
        }
        for name, (kind, points) in shapes.items()
    ]
    file = write(
        guardband, json.dumps({"type": "FeatureCollection", "features": features}), "a.geojson"
    )
    for key, words in [
        ("area", '1 point is left out, as this key takes its polygons: "lone site"'),
        ("site", "1 polygon is left out"),
    ]:
        job = guardband.write_job(changed(COORDINATION, station={key: file}))
        assert words in guardband("check", job).stderr


class TestProfiles:
    rows = "0,20,0,{0}\n2,25,20,{0}\n5,{2},0,{1}\n60,{2},0,{1}\n100,0,0,{1}\n"

    @pytest.mark.parametrize(
        ("heading", "cells", "keys"),
        [
            ("zone", ("coastal", "sea", 0), {}),
            ("radio_zone", ("A1", "B", -2000), {}),
            ("Zone", (3, 1, 0), {"zone_codes": "ITU"}),
        ],
    )
    def test_the_sea_stays_sea(self, guardband, heading, cells, keys):
        file = write(
            guardband, f"distance_km,height_m,cover_m,{heading}\n" + self.rows.format(*cells)
        )
        assert guardband.evaluate("p452", **PATH, **keys, profile=file)["loss_db"] == pytest.approx(
            144.91, abs=0.005
        )

    def test_units_are_read_and_other_columns_named(self, guardband):
        file = write(guardband, "Distance (m),Elevation (ft),Trees (m)\n0,100,1\n9000,0,1\n")
        done = guardband("eval", "p452", *assignments(PATH), f"profile={file}")
        assert 'not used: "Trees (m)", which may hold quantities' in done.stderr
        row = guardband.evaluate("p452", **PATH, profile=file)
        assert (row["length_km"], row["tx_amsl_m"]) == pytest.approx((9, 60.48))

    def test_a_bad_zone_is_named(self, guardband):
        file = write(guardband, "d_km,h_m,zone\n0,0,sea\n9,0,lake\n")
        done = guardband("eval", "p452", *assignments(PATH), f"profile={file}", status=2)
        assert 'sites.csv:3: zone: "lake" is no zone' in done.stderr


class TestCases:
    def test_a_frame_comes_from_standard_input_and_keeps_its_columns(self, guardband):
        text = ",Frequency (GHz),distance_km,Link,Rain (dB),loss_db\n0,3.5,1,007,2,103\n"

        def run(*flags):
            command = guardband.command("eval", "free-space", "--cases", "-", *flags)
            return subprocess.run(command, input=text, capture_output=True, text=True, check=False)

        assert "--keep-columns passes such a column through" in run().stderr
        done = run("--keep-columns")
        heading, row = done.stdout.splitlines()
        assert heading.startswith("index,Link,Rain (dB),given_loss_db,freq_mhz,distance_m,loss_db")
        assert row.startswith("0,007,2,103,3500,1000,103.3")
        assert '"Rain (dB)"' in done.stderr

    def test_the_code_page_is_named_and_can_be_set(self, guardband):
        file = write(guardband, "name,freq_mhz,distance_m\nМосква,3500,1\n".encode("cp1251"))
        assert "read as Windows-1252" in guardband("eval", "free-space", "--cases", file).stderr
        done = guardband("eval", "free-space", "code_page=Windows-1251", "--cases", file)
        assert "Москва" in done.stdout
        assert not done.stderr


@pytest.mark.parametrize("name", ["sites.csv", "a.shp"])
def test_a_job_sets_the_code_page_of_its_files(guardband, name):
    write(guardband, "name,lat,lon\nМосква,45,10\n")
    convert(
        guardband,
        "a.shp",
        "sites.csv",
        "-oo",
        "X_POSSIBLE_NAMES=lon",
        "-oo",
        "Y_POSSIBLE_NAMES=lat",
        "-lco",
        "ENCODING=CP1251",
    )
    (guardband.folder / "a.cpg").unlink()
    write(guardband, "name,lat,lon\nМосква,45,10\n".encode("cp1251"))
    job = changed(COORDINATION, station={"site": name})
    assert has(
        guardband.result_of(job).warnings, f"{name}: is not UTF-8, and was read as Windows-1252"
    )
    for stated in (
        job | {"code_page": "1251"},
        changed(job, station={"site": {"file": name, "code_page": "cp1251"}}),
    ):
        assert guardband.result_of(stated)["positions"]["name"][0] == "Москва"


def test_all_missing_keys_come_in_one_run(guardband):
    missing = ("load", "snapshots", "hotspot_radius_m", "height_m", "exceeded_pct")
    lines = (ROOT / "jobs/eess-26ghz.toml").read_text().splitlines()
    write(guardband, "\n".join(line for line in lines if not line.startswith(missing)), "job.toml")
    found = re.findall(r"(\S+) is missing", guardband("check", "job.toml", status=2).stderr)
    assert sorted(found) == [
        "bs.height_m",
        "criterion.RS.2017.exceeded_pct",
        "network.load",
        "snapshots",
        "topology.hotspot_radius_m",
        "ue.height_m",
    ]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("job.toml", "#" * 5_000_001, "limit of 5 MB for a job"),
        ("job.toml", "a = [" + "1," * 300_000 + "]", "limit of 250000 values"),
        ("job.toml", "study = 'coordination'\n" + "k" * 100_000 + " = 1", "unknown key"),
        (
            "a.geojson",
            '{"type":"MultiPoint","coordinates":[' + "[1,1]," * 2_000_000 + "[1,1]]}",
            "more than 2000000 points",
        ),
    ],
    ids=["bytes", "values", "long key", "points"],
)
def test_input_past_a_limit_gets_a_short_refusal(guardband, name, text, cause):
    guardband.write_job(changed(COORDINATION, station={"site": "a.geojson"}))
    write(guardband, text, name)
    refusal = guardband("check", "job.toml", status=2).stderr
    assert cause in refusal
    assert len(refusal) < 24 * 80


def test_a_continent_in_cells_of_a_metre_is_refused(guardband):
    job = changed(COORDINATION, station={"site": [[40, -5], [55, 30]]}, output={"cell_m": 1})
    assert "output.cell_m: the map would have" in guardband.refusal_of(job)


def placemark(coordinates, height="30"):
    return (
        '<kml xmlns="http://www.opengis.net/kml/2.2"><Document>'
        '<Schema name="s" id="s"><SimpleField name="height_m" type="double"/></Schema>\n'
        '<Placemark><ExtendedData><SchemaData schemaUrl="#s">'
        f'<SimpleData name="height_m">{height}</SimpleData></SchemaData></ExtendedData>'
        f"<Point><coordinates>{coordinates}</coordinates></Point></Placemark></Document></kml>"
    )


@pytest.mark.parametrize(("cell", "height_m"), [("", 25), ("100 ft", 30.48)])
def test_a_typed_field_of_kml_is_read_as_it_is_written(guardband, cell, height_m):
    with zipfile.ZipFile(guardband.folder / "sites.kmz", "w") as archive:
        archive.writestr("doc.kml", placemark("-75,45", cell))
    for name in ("sites.kmz", write(guardband, placemark("-75,45", cell), "sites.kml")):
        result = guardband.result_of(changed(MASTS, topology={"sites": name}))
        assert result["sites"]["height_m"][0] == pytest.approx(height_m)


@pytest.mark.parametrize("coordinates", ["-75,1,45,2,0", "-75;45", "-75 45"])
def test_a_faulty_point_of_kml_is_refused(guardband, coordinates):
    name = write(guardband, placemark(coordinates), "sites.kml")
    refusal = guardband.refusal_of(changed(MASTS, topology={"sites": name}))
    assert "sites.kml:2: a point must be" in refusal


def test_a_comment_that_looks_like_a_row_warns(guardband):
    text = "name,lat,lon\n# a note, and no row\n# 1 North,45.1,-75\nDepot,45,-75\n"
    (warning,) = guardband.result_of(with_sites(guardband, text)).warnings
    assert "sites.csv:3" in warning


def test_a_shapefile_with_a_cut_heading_or_no_attributes_warns(guardband):
    write(guardband, "x,y,EIRP (dBW/MHz)\n-75,45,10\n")
    places = "-oo", "X_POSSIBLE_NAMES=x", "-oo", "Y_POSSIBLE_NAMES=y", "-a_srs", "EPSG:4326"
    convert(guardband, "sites.shp", "sites.csv", *places)
    job = changed(MASTS, topology={"sites": "sites.shp"})
    assert has(guardband.result_of(job).warnings, "cut at 10 letters")
    (guardband.folder / "sites.dbf").unlink()
    assert has(guardband.result_of(job).warnings, ".dbf file missing")


def test_cases_with_a_point_that_may_part_thousands_warn(guardband):
    name = write(guardband, "freq_mhz;distance_m\n3500;1.500\n")
    assert "thousands" in guardband("eval", "free-space", "--cases", name).stderr


def rewrite_workbook(guardband, pattern, replacement):
    """Makes sites.xlsx of sites.csv, with a change to its XML."""
    convert(guardband, "plain.xlsx", "sites.csv")
    with (
        zipfile.ZipFile(guardband.folder / "plain.xlsx") as plain,
        zipfile.ZipFile(guardband.folder / "sites.xlsx", "w") as odd,
    ):
        for member in plain.namelist():
            text = plain.read(member).decode()
            odd.writestr(member, re.sub(pattern, replacement, text, flags=re.DOTALL))


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("[h]:mm:ss", "shown as hours, minutes and seconds"),
        ("0&quot; ft&quot;", "them in ft"),
        ("0.0&quot;W&quot;", "them in W"),
    ],
)
def test_a_number_format_that_misleads_warns_where_a_cell_has_it(guardband, code, words):
    write(guardband, OWN)
    job = changed(MASTS, topology={"sites": "sites.xlsx"})
    for cell, warns in (('<c r="C2"', False), ('<c r="C2" s="1"', True)):
        rewrite_workbook(
            guardband,
            r'formatCode="DD/MM/YY"|<c r="C2"',
            lambda found, cell=cell: cell if found[0][0] == "<" else f'formatCode="{code}"',
        )
        assert has(guardband.result_of(job).warnings, words) == warns


def test_what_a_workbook_shows_but_does_not_hold_warns(guardband):
    write(guardband, OWN)
    more = '<c r="H2"><f>1+1</f><v/></c></row></sheetData>'
    more += '<mergeCells><mergeCell ref="C2:C3"/></mergeCells>'
    rewrite_workbook(guardband, r"</row>\s*</sheetData>", more)
    warnings = guardband.result_of(changed(MASTS, topology={"sites": "sites.xlsx"})).warnings
    assert has(warnings, "formulas have no saved value")
    assert has(warnings, "merged over several rows")


def test_a_truth_is_no_number(guardband):
    point = {"type": "Feature", "geometry": {"type": "Point", "coordinates": [-75, 45]}}
    features = [point | {"properties": {"height_m": one, "name": "a true"}} for one in (30, True)]
    write(guardband, json.dumps({"type": "FeatureCollection", "features": features}), "a.geojson")
    write(guardband, json.dumps(features[1]), "b.geojson")
    convert(guardband, "b.gpkg", "b.geojson")
    write(guardband, "lat,lon,height_m\n45,-75,1\n")
    rewrite_workbook(guardband, r'<c r="C2"[^>]*>.*?</c>', '<c r="C2" t="b"><v>1</v></c>')
    for name in ("a.geojson", "b.gpkg", "sites.xlsx"):
        refusal = guardband.refusal_of(changed(MASTS, topology={"sites": name}))
        assert '"true" is not a plain number' in refusal.lower(), name


def test_each_kml_of_a_kmz_is_read_in_its_own_code_page(guardband):
    named = placemark("-75,45").replace("<Placemark>", "<Placemark><name>Москва</name>")
    link = "<kml><Document><NetworkLink><Link><href>files/a.kml</href></Link></NetworkLink>"
    with zipfile.ZipFile(guardband.folder / "sites.kmz", "w") as archive:
        archive.writestr("doc.kml", link + "</Document></kml>")
        declaration = '<?xml version="1.0" encoding="windows-1251"?>'
        archive.writestr("files/a.kml", (declaration + named).encode("cp1251"))
        archive.writestr("files/b.kml", placemark("-75.01,45", ""))
    result = guardband.result_of(changed(MASTS, topology={"sites": "sites.kmz"}))
    assert list(result["sites"]["height_m"]) == [30, 25]
    assert result["sites"]["name"][0] == "Москва"
    assert has(result.warnings, "no link joins doc.kml and files/b.kml")
    assert not has(result.warnings, "not followed")


def test_a_kmz_in_utf_16_with_another_within_it(guardband):
    with zipfile.ZipFile(guardband.folder / "sites.kmz", "w") as archive:
        declaration = '<?xml version="1.0" encoding="UTF-16"?>'
        archive.writestr("doc.kml", (declaration + placemark("-75,45")).encode("utf-16"))
        archive.writestr("more.kmz", "")
    result = guardband.result_of(changed(MASTS, topology={"sites": "sites.kmz"}))
    assert list(result["sites"]["height_m"]) == [30]
    assert has(result.warnings, "more.kmz within it is not read")


def test_a_heading_of_kml_keeps_its_unit(guardband):
    data = '<ExtendedData><Data name="Power (dBW)"><value>26</value></Data></ExtendedData>'
    point = "<Point><coordinates>-75,45</coordinates></Point>"
    name = write(guardband, f"<kml><Placemark>{data}{point}</Placemark></kml>", "sites.kml")
    result = guardband.result_of(changed(MASTS, topology={"sites": name}))
    assert result["sites"]["power_dbm"][0] == pytest.approx(56)


def test_an_unused_third_coordinate_warns_where_a_height_is_blank(guardband):
    for cell, warns in (("", True), ("30", False)):
        name = write(guardband, placemark("-75,45,80", cell), "sites.kml")
        warnings = guardband.result_of(changed(MASTS, topology={"sites": name})).warnings
        assert has(warnings, "third coordinate") == warns


def test_a_faulty_point_of_gpx_is_refused(guardband):
    name = write(guardband, '<gpx version="1.1">\n<wpt lat="45,5" lon="-75"/></gpx>', "sites.gpx")
    assert "sites.gpx:2" in guardband.refusal_of(changed(MASTS, topology={"sites": name}))


def test_a_stored_archive_is_held_to_its_checksum(guardband):
    with zipfile.ZipFile(guardband.folder / "sites.kmz", "w") as archive:
        archive.writestr("doc.kml", placemark("-75,45"))
    damaged = (guardband.folder / "sites.kmz").read_bytes().replace(b">30<", b">90<")
    job = changed(MASTS, topology={"sites": write(guardband, damaged, "sites.kmz")})
    assert "its own checksum" in guardband.refusal_of(job)


def test_degrees_under_a_system_in_grads_are_refused(guardband):
    job = with_sites(guardband, "lat,lon\n48 30 N,2 10 E\n", crs="EPSG:4807")
    assert "grad" in guardband.refusal_of(job)


@pytest.mark.parametrize(
    "shapes", ["POLYGON (({}))", "LINESTRING ({})", "MULTIPOINT ({})", "a table"]
)
def test_the_edges_of_a_projected_polygon_are_straight_on_its_own_map(guardband, shapes):
    """A northing of 0 is the equator, and one of 4,982,950 m is 45 degrees on the meridian."""
    corners = "300000 4982950, 700000 4982950, 500000 4900000, 300000 4982950"
    if shapes == "a table":
        rows = corners.replace(", ", "\n").replace(" ", ",")
        area = {"file": write(guardband, f"x,y\n{rows}\n"), "crs": "EPSG:32632"}
    else:
        write(guardband, f'id,WKT\n1,"{shapes.format(corners)}"\n')
        convert(guardband, area := "area.gpkg", "sites.csv", "-a_srs", "EPSG:32632")
    job = changed(COORDINATION, station={"area": area, "spacing_km": 20})
    positions = guardband.result_of(job | {"output": {"cell_m": 2000}})["positions"]
    assert positions["lat_deg"].max() == pytest.approx(45, abs=1e-4)


def test_a_column_that_may_part_routes_warns(guardband):
    name = write(guardband, "Route,lat,lon\nA,45,10\nA,45,10.01\nB,45.02,10\nB,45.02,10.01\n")
    job = changed(COORDINATION, station={"route": name})
    assert has(guardband.result_of(job).warnings, '"Route" changes at line 4')
    parted = changed(job, station={"route": {"file": name, "columns": {"part": "Route"}}})
    assert list(guardband.result_of(parted)["service_area"]["name"]) == ["A", "B"]


def test_points_that_may_not_be_meant_to_join(guardband):
    def job_of(rows):
        lines = [f"{row},45,10.0{number}" for number, row in enumerate(rows)]
        name = write(guardband, "\n".join(["part,seq,lat,lon", *lines]))
        return changed(COORDINATION, station={"route": {"file": name, "ignore": ["*"]}})

    assert "sites.csv:3: part: the cell is empty" in guardband.refusal_of(job_of(["A,1", ",2"]))
    warnings = guardband.result_of(job_of(["A,2", "A,1", "B,1", "A,3"])).warnings
    assert has(warnings, '"A" comes again at line 5')
    assert has(warnings, '"seq" falls at line 3')
    assert not has(guardband.result_of(job_of(["A,1", "A,2", "B,1", "B,2"])).warnings, "sites.csv")


@pytest.mark.parametrize("heading", ['Height (")', "Tilt (%)", "Tilt %"])
def test_a_unit_that_is_a_sign_is_not_passed_over(guardband, heading):
    result = guardband.result_of(with_sites(guardband, f"lat,lon,{heading}\n45,-75,5\n"))
    assert has(result.warnings, f'not used: "{heading}", which may hold quantities')


def test_signs_for_minutes_and_seconds_in_headings(guardband):
    text = "Lat (°),Lat min ('),Lat sec (''),Lon (°')\n45,30,36,-75 6\n"
    sites = guardband.result_of(with_sites(guardband, text))["sites"]
    assert (sites["lat_deg"][0], sites["lon_deg"][0]) == pytest.approx((45.51, -75.1))


def test_a_sign_for_feet_in_a_heading(guardband):
    sites = guardband.result_of(with_sites(guardband, "lat,lon,Height (')\n45,-75,100\n"))["sites"]
    assert sites["height_m"][0] == pytest.approx(30.48)


def test_outlines_that_are_not_what_was_meant_warn(guardband):
    def warnings_of(area):
        return guardband.result_of(changed(COORDINATION, station={"area": area})).warnings

    square = [[45, 10], [45, 10.01], [45.01, 10.01], [45.01, 10]]
    assert not has(warnings_of(square), "polygon")
    assert has(warnings_of([square[i] for i in (0, 1, 3, 2)]), "crosses itself")
    arcs = [("a", 0), ("a", 1), ("a", 2), ("b", 2), ("b", 3), ("b", 0)]
    rows = [f"{part},{square[i][0]},{square[i][1]}" for part, i in arcs]
    assert has(warnings_of(write(guardband, "\n".join(["part,lat,lon", *rows]))), "end to end")


def test_a_projected_polygon_needs_three_corners(guardband):
    area = {"file": write(guardband, "x,y\n300000,4982950\n700000,4982950\n"), "crs": "EPSG:32632"}
    assert "three different" in guardband.refusal_of(changed(COORDINATION, station={"area": area}))


def test_two_stray_quotes_that_join_rows_warn(guardband):
    job = with_sites(guardband, 'name,lat,lon\n"A,45,-75\n"B,45,-75.01\n')
    assert has(guardband.result_of(job).warnings, "is a quote astray?")
    job = with_sites(guardband, 'name,lat,lon\n"1 Main St,\nOttawa, ON",45,-75\n')
    assert not has(guardband.result_of(job).warnings, "is a quote astray?")


def test_a_field_of_numbers_is_read_as_it_is_written(guardband):
    write(guardband, "lat,lon,height_m\n45,-75,11\n45,-75.01,22\n")
    points = ["sites.csv", "-a_srs", "EPSG:4326", "-oo", "AUTODETECT_TYPE=YES"]
    points += ["-oo", "X_POSSIBLE_NAMES=lon", "-oo", "Y_POSSIBLE_NAMES=lat"]
    convert(guardband, "a.gpkg", *points, "-lco", "SPATIAL_INDEX=NO")
    with sqlite3.connect(guardband.folder / "a.gpkg") as database:
        database.execute("UPDATE sites SET height_m = iif(fid = 1, '100 ft', 25.7)")
    database.close()
    sites = guardband.result_of(changed(MASTS, topology={"sites": "a.gpkg"}))["sites"]
    assert list(sites["height_m"]) == pytest.approx([30.48, 25.7])

    convert(guardband, "a.shp", *points)
    rows = (guardband.folder / "a.dbf").read_bytes()
    write(guardband, rows.replace(b"  11", b"11,5").replace(b"       22", b"*********"), "a.dbf")
    job = changed(MASTS, topology={"sites": "a.shp"})
    assert list(guardband.result_of(job)["sites"]["height_m"]) == [11.5, 25]
    write(guardband, rows[:4] + b"\1" + rows[5:], "a.dbf")  # Its count of rows.
    assert has(guardband.result_of(job).warnings, "1 of its shapes are left out")


def test_an_antenna_file_that_may_be_relative_or_is_partial_warns(guardband):
    rows = (f"{across},{up},{-abs(across) / 3}\n" for across in (-30, 0, 30) for up in (-90, 0, 90))
    write(guardband, "azimuth_deg,elevation_deg,gain_dbi\n" + "".join(rows), "panel.csv")
    result = guardband.result_of(with_sites(guardband, "lat,lon,antenna\n45,-75,panel.csv\n"))
    assert has(result.warnings, "peaks at 0 dBi")
    assert has(result.warnings, "leaves out 300 degrees")
