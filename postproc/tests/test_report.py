"""guardband-report, and its pages in a real browser."""

import shutil
import subprocess
import sys
import xml.etree.ElementTree
from pathlib import Path

import guardband
import h5py
import pytest
from guardband.figures import PLOTS_OF_STUDY, draw_figures, monte_carlo
from guardband.figures.overlay import Overlay
from selenium import webdriver
from selenium.webdriver.common.by import By

FIGURES = {
    "monte-carlo": {"ccdf-interference_dbw", "patterns-vertical", "layout"},
    "coordination": {"areas", "margin-map", "roc", "power"},
    "solve": {"solve"},
    "contributors": {"contributors"},
    "fleet": {"verdicts"},
    "links": {"receivers"},
    "protection-zone": {"areas", "max-power-map"},
    "gso-arc": {"inr-against-azimuth", "cell-ccdf", "latitude-azimuth-map"},
    "separation": {"distance", "irf", "residual-cumulative"},
    "altimeter": {"landing", "detection-altitude", "range-profile", "lost-sweeps"},
}


def report(*arguments):
    command = [Path(sys.executable).with_name("guardband-report"), *arguments]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.fixture(scope="module")
def browser():
    driver = shutil.which("chromedriver")
    assert driver, "chromedriver is missing; scripts/setup --tests installs it"
    options = webdriver.ChromeOptions()
    for flag in ("--headless", "--no-sandbox", "--disable-dev-shm-usage", "--window-size=900,900"):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chromium:
        yield chromium


@pytest.mark.parametrize("study", FIGURES)
def test_page_of_each_study(study, results, browser, tmp_path):
    result = results[study]
    done = report(result.path, "-o", tmp_path / "r.html")
    assert (done.returncode, done.stderr) == (0, "")
    # Away from its figures, to show that it needs nothing else.
    (tmp_path / "alone").mkdir()
    browser.get((tmp_path / "r.html").rename(tmp_path / "alone/r.html").as_uri())

    def each(selector):
        return browser.find_elements(By.CSS_SELECTOR, selector)

    assert browser.title == each("h1")[0].text == result.title
    assert each("script") == []
    assert browser.get_log("browser") == []
    sections = [section.get_attribute("id") for section in each("section")]
    assert sections == ["verdict", "figures", "tables", "inputs", "models", "rerun"]
    lines = [line.get_attribute("textContent") for line in each(".verdict p")]
    assert lines[-len(result.summary) :] == result.summary
    assert lines[0].startswith(
        "126 cases, which need" if study == "separation" else result.summary[0]
    )
    assert each(".job")[0].get_attribute("textContent").strip() == result.job_toml.strip()
    assert all(image.get_property("naturalWidth") > 1000 for image in each("img"))
    assert browser.execute_script("return document.documentElement.scrollWidth <= innerWidth")

    names = {figure.get_attribute("id") for figure in each("figure")}
    assert names >= FIGURES[study]
    for name in names:
        assert (tmp_path / f"r-figures/{name}.png").read_bytes().startswith(b"\x89PNG")
        assert (tmp_path / f"r-figures/{name}.pdf").read_bytes().startswith(b"%PDF")
        assert (
            xml.etree.ElementTree.parse(tmp_path / f"r-figures/{name}.svg").find(".//{*}path")
            is not None
        )


def test_files_and_sweeps_are_overlaid_and_differ_without_colour(results, jobs, hostile, tmp_path):
    job = tmp_path / "swept.toml"
    job.write_text((jobs / "eess-26ghz.toml").read_text() + '[sweep]\n"network.load" = [0.1, 0.2]')
    swept = guardband.run(job, {"snapshots": 200}, output=tmp_path / "swept.h5")
    single = guardband.open(shutil.copy(results["monte-carlo"].path, tmp_path / "single.h5"))
    plots = {plot.name: plot for plot in monte_carlo.plots(Overlay([single, swept]))}
    axes = plots["ccdf-interference_dbw"].axes
    curves = {line.get_label(): line for line in axes.lines if ".h5" in line.get_label()}
    assert list(curves) == [
        "single.h5",
        "swept.h5, network.load = 0.1",
        "swept.h5, network.load = 0.2",
    ]
    assert len({line.get_linestyle() for line in curves.values()}) == 3
    assert axes.get_yscale() == "log"
    assert len(axes.collections) == 3  # the bands
    stars = {line.get_label(): line for line in axes.lines if line.get_marker() == "*"}
    assert [tuple(star.get_xydata()[0]) for star in stars.values()] == [(-166, 1), (-166, 0.01)]
    assert hostile in next(iter(stars))
    assert "margin" in plots


@pytest.mark.parametrize(
    ("job", "overrides", "figure"),
    [
        ("gso-arc-7ghz", {"grid.lat_deg": -30}, "inr-against-azimuth"),
        ("separation-emissions", {}, "distance"),
    ],
)
def test_each_criterion_has_its_own_curves(jobs, tmp_path, job, overrides, figure):
    criteria = [
        {"name": "long-term", "inr_db": -10, "exceeded_pct": 20},
        {"name": "short-term", "inr_db": 0, "exceeded_pct": 0.01},
    ]
    overrides = overrides | {"criterion": criteria}
    result = guardband.run(jobs / f"{job}.toml", overrides, output=tmp_path / "r.h5")
    plots = {plot.name: plot for plot in PLOTS_OF_STUDY[result.study](Overlay([result]))}
    labels = " ".join(line.get_label() for line in plots[figure].axes.lines)
    assert "long-term" in labels
    assert "short-term" in labels
    assert report(result.path).returncode == 0


def test_curves_without_a_point_do_not_stop_the_report(jobs, tmp_path):
    overrides = {"trials": 1, "echo.snr_db": -100, "interference.desensitisation_db": 0}
    overrides["flight.altitude_m"] = range(10, 400, 10)
    result = guardband.run(jobs / "altimeter-landing.toml", overrides, output=tmp_path / "r.h5")
    assert result["landing"]["rms_error_m"].isna().all()
    assert "error" in {picture.name for picture in draw_figures([result])}


def test_bad_input_is_refused_and_nothing_is_lost(results, tmp_path):
    (tmp_path / "text.h5").write_text("no result")
    done = report(tmp_path / "text.h5")
    assert done.returncode == 2
    assert "text.h5: is not a whole Guardband result" in done.stderr
    path = results["gso-arc"].path
    with h5py.File(shutil.copy(path, tmp_path / "shard.h5"), "r+") as file:
        del file["tables/cases"]
    assert "guardband merge" in report(tmp_path / "shard.h5").stderr
    assert report(path, "-o", path).returncode == 2
    assert guardband.open(path).study == "gso-arc"
