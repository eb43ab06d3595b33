"""Real runs on several ranks and threads, by the programs of the `sanitize` and `threads` presets.

pytest does not collect this file by itself, because it needs those builds. scripts/test names it.
"""

from pathlib import Path

import pytest
from conftest import Program
from tools import ROOT

# Both sanitizers end a run with an error at their first finding.
ENVIRONMENT = {
    # Open MPI unloads its plug-ins without freeing their memory, so their leaks have no name to be
    # suppressed by. The C++ tests look for leaks instead.
    "ASAN_OPTIONS": "detect_leaks=0",
    "TSAN_OPTIONS": f"halt_on_error=1 suppressions='{ROOT}/tests/system/thread-suppressions.txt'",
}

TERRAIN = "{source='SHARED/terrain/new-mexico', step_m=1000, cache_mb=1}"
# Between them these reach all that threads share: the engine, the caches of terrain and of paths,
# and the plans of FFTW. Each must last long enough for several threads to get items. A separation
# study is a single item, so it is not here.
JOBS = {
    "monte-carlo": ["eess-26ghz", "snapshots=24", "keep_samples=true", "network.kpis=true"],
    "monte-carlo-over-terrain": [
        "eess-26ghz",
        "snapshots=12",
        "topology={kind='macrocell', intersite_m=500, lat_deg=35.15, lon_deg=-107.80}",
        "victim={kind='earth-station', freq_mhz=24300, bandwidth_mhz=150, noise_temp_k=200, "
        "lat_deg=35.33, lon_deg=-107.45, height_m=20, azimuth_deg=0, elevation_deg=20, "
        "antenna={pattern='S.465', diameter_m=1.8}}",
        f"path={{model='P.452', time_pct=1, terrain={TERRAIN}}}",
    ],
    "coordination": [
        "coordination-i40",
        *("station.spacing_km=150", "radials.azimuth_step_deg=10", "radials.max_distance_km=20"),
        *("output.cell_m=2000", f"terrain={TERRAIN}"),
    ],
    "stages": ["contributors", "snapshots=40"],
    "gso-arc": ["gso-arc-7ghz", "grid.lat_deg=[-30, -6]"],
    "altimeter": ["altimeter-airport", "trials=100", "flight.altitude_m=[50, 430]"],
}


@pytest.fixture(autouse=True)
def sanitizer_options(monkeypatch: pytest.MonkeyPatch) -> None:
    for name, value in ENVIRONMENT.items():
        monkeypatch.setenv(name, value)


def sanitized(preset: str, symbol: bytes, folder: Path) -> Program:
    binary = ROOT / f"build-{preset}/guardband"
    assert symbol in binary.read_bytes(), f"{binary} was built without its sanitizer"
    return Program(binary, folder)


def run_job(guardband: Program, name: str, shared: Path, ranks: int | None, threads: int) -> None:
    job, *settings = JOBS[name]
    flags = [word for one in settings for word in ("--set", one.replace("SHARED", str(shared)))]
    flags += ["--threads", str(threads), "--checkpoint-every", "1", "-o", "r.h5"]
    done = guardband("run", ROOT / f"jobs/{job}.toml", *flags, ranks=ranks)
    assert "Sanitizer" not in done.stderr
    assert len(guardband.rows("export", "r.h5", "timings")) == (ranks or 1)


@pytest.mark.parametrize("name", JOBS)
def test_threads_do_not_race(name: str, shared: Path, tmp_path: Path) -> None:
    run_job(sanitized("threads", b"__tsan_init", tmp_path), name, shared, ranks=None, threads=3)


def test_threads_do_not_race_while_ranks_talk(shared: Path, tmp_path: Path) -> None:
    guardband = sanitized("threads", b"__tsan_init", tmp_path)
    run_job(guardband, "monte-carlo", shared, ranks=2, threads=3)


@pytest.mark.parametrize("name", ["monte-carlo", "coordination", "stages"])
def test_ranks_keep_within_their_memory(name: str, shared: Path, tmp_path: Path) -> None:
    run_job(sanitized("sanitize", b"__asan_init", tmp_path), name, shared, ranks=3, threads=2)
