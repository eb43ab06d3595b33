"""Without the reference data, the tests that need them skip for a developer and fail in CI."""

import os
import subprocess
import sys
from pathlib import Path

import pytest


def run_without_data(command: list[str | Path], ci: str, folder: Path) -> tuple[int, str]:
    environment = os.environ | {"CI": ci, "GUARDBAND_SHARED": str(folder / "absent")}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    assert "no reference data in" in done.stdout
    return done.returncode, done.stdout


def test_the_data_hold_references_papers_and_terrain(shared: Path) -> None:
    assert {"reference", "papers", "terrain"} <= {folder.name for folder in shared.iterdir()}


@pytest.mark.parametrize(
    ("ci", "status", "outcome"), [("", 0, "1 skipped"), ("true", 1, "1 error")]
)
def test_a_python_test_without_them(tmp_path: Path, ci: str, status: int, outcome: str) -> None:
    test = f"{__file__}::{test_the_data_hold_references_papers_and_terrain.__name__}"
    command = [sys.executable, "-m", "pytest", "-rs", "-p", "no:cacheprovider", test]
    found_status, output = run_without_data(command, ci, tmp_path)
    assert found_status == status
    assert outcome in output


@pytest.mark.parametrize(("ci", "status", "outcome"), [("", 0, "SKIPPED"), ("true", 1, "FAILED")])
def test_a_cpp_test_without_them(
    binary: Path, tmp_path: Path, ci: str, status: int, outcome: str
) -> None:
    command = [binary.parent / "tests/radio_tests", "--gtest_filter=Gases.*"]
    found_status, output = run_without_data(command, ci, tmp_path)
    assert found_status == status
    assert outcome in output
