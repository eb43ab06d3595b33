"""The calculator, through its command."""

import shlex

import pytest

# Values from the Recommendations' own examples, NTIA's test data, and closed forms.
KNOWN = [
    ("uma freq_mhz=3500 distance_m=500", "los_db", 98.27),
    ("uma freq_mhz=3500 distance_m=500 form=sharc", "los_db", 97.32),
    ("umi freq_mhz=3500 distance_m=35 bs_height_m=6 form=SHARC", "nlos_db", 92.57),
    ("indoor-office freq_mhz=3500 distance_m=100", "nlos_db", 107.45),
    ("abg freq_mhz=1000 distance_m=100", "loss_db", 87.2),
    ("p1411 freq_mhz=40000 distance_m=1000", "nlos_db", 162.28),
    ("rooftop freq_mhz=40000 x_m=19.596 below_dish_m=4", "loss_db", 190.51),
    ("free-space freq_mhz=1000 distance_m=1000", "loss_db", 92.45),
    ("p676 freq_mhz=60000", "attenuation_db_km", 14.78),
    ("p676-slant freq_mhz=28000 apparent_elevation_deg=30 ground_m=1300", "loss_db", 0.277),
    ("p835 height_km=11.019", "temp_k", 216.65),
    (
        "p619 freq_mhz=24350 elevation_deg=34.8 distance_km=1309 ground_m=20 "
        "water_vapour_g_m3=19.65",
        "gas_db",
        1.52,
    ),
    (
        "p619-scintillation freq_mhz=14250 elevation_deg=31.08 gain_dbi=41.6 "
        "wet_refractivity=50.39 time_pct=99",
        "loss_db",
        0.262,
    ),
    ("p2108-height-gain freq_mhz=1500 height_m=2 clutter=open", "loss_db", 16.0),
    ("p2108-terrestrial freq_mhz=24350 distance_km=0.6 edition=0", "loss_db", 31.63),
    ("p2108-earth-space freq_mhz=23900 elevation_deg=0", "loss_db", 46.38),
    ("p2109 freq_mhz=24350", "loss_db", 19.81),
    ("antenna pattern=RS.1813 diameter_m=2.2 freq_mhz=23900", "directional_gain_dbi", 52.60),
    (
        "m2101 rows=8 columns=8 element_gain_dbi=5 beamwidth_h_deg=65 beamwidth_v_deg=65 "
        "beam_azimuth_deg=30 azimuth_deg=30",
        "array_gain_dbi",
        20.51,
    ),
    (
        "mask freq_mhz=24350 bandwidth_mhz=200 power_dbm=28.06 victim_freq_mhz=23900 "
        "victim_bandwidth_mhz=200",
        "unwanted_dbm",
        6.25,
    ),
]


@pytest.mark.parametrize(("command", "term", "value"), KNOWN)
def test_known_values(guardband, command, term, value):
    [row] = guardband.rows("eval", *command.split())
    assert float(row[term]) == pytest.approx(value, abs=0.01)


def test_the_example_of_every_model_runs_without_a_warning(guardband):
    models = [line.split()[0] for line in guardband("eval").stdout.splitlines()]
    assert len(models) >= 20
    for model in models:
        [example] = [
            line
            for line in guardband("eval", model).stdout.splitlines()
            if "guardband eval" in line
        ]
        done = guardband(*shlex.split(example)[1:])
        assert (len(done.stdout.splitlines()), done.stderr) == (2, ""), model


def test_cases_take_defaults_and_the_command_line_holds_for_all(guardband):
    (guardband.folder / "cases.csv").write_text("Distance_m;form;freq_mhz\n500,0;;1\n500;SHARC;1\n")
    rows = guardband.rows("eval", "uma", "freq_mhz=3500", "--cases", "cases.csv")
    assert [float(row["los_db"]) for row in rows] == pytest.approx([98.27, 97.32], abs=0.005)
    assert [(row["distance_m"], row["freq_mhz"]) for row in rows] == [("500", "3500")] * 2


def test_labels_pass_through_and_the_order_of_columns_changes_nothing(guardband):
    (guardband.folder / "a.csv").write_text("name,freq_mhz,distance_m\nroof,1000,1000\n")
    (guardband.folder / "b.csv").write_text("distance_m,name,freq_mhz\n1000,roof,1000\n")
    first, second = (guardband("eval", "free-space", "--cases", f"{n}.csv").stdout for n in "ab")
    assert first == second
    assert first.startswith("name,freq_mhz,distance_m,loss_db\nroof,1000,1000,92.44")


def test_a_file_in_a_cell_is_relative_to_the_cases(guardband):
    (guardband.folder / "data").mkdir()
    (guardband.folder / "data/cut.csv").write_text("off_axis_deg,gain_dbi\n0,30\n10,10\n")
    (guardband.folder / "data/cases.csv").write_text("file,off_axis_deg\ncut.csv,5\n")
    [row] = guardband.rows("eval", "antenna", "pattern=measured", "--cases", "data/cases.csv")
    assert float(row["directional_gain_dbi"]) == 20


@pytest.mark.parametrize(
    ("cases", "cause"),
    [
        ("freq_mhz,distance_m\n3500,10\n3500,-1\n", "cases.csv:3: distance_m"),
        ("freq_mhz,distanse_m\n3500,10\n", "distance_m"),
        ("freq_mhz,distance_m\n3500,10\n3500,\n", "cases.csv:3: "),
    ],
)
def test_a_bad_case_is_named_and_nothing_is_printed(guardband, cases, cause):
    (guardband.folder / "cases.csv").write_text(cases)
    done = guardband("eval", "free-space", "--cases", "cases.csv", status=2)
    assert cause in done.stderr
    assert done.stdout == ""


def test_an_unknown_model_is_told_the_nearest(guardband):
    assert "p2109" in guardband("eval", "p21099", status=2).stderr
