"""Fixtures for the tests that start the real program."""

import os
from pathlib import Path
from typing import NoReturn

import pytest
from program import Program
from tools import ROOT


def skip_or_fail_in_ci(reason: str) -> NoReturn:
    """Nobody reads the list of skipped tests in CI, so it would pass without having run them."""
    if os.environ.get("CI") == "true":
        pytest.fail(reason)
    pytest.skip(reason)


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def binary():
    return Path(os.environ.get("GUARDBAND_BINARY", ROOT / "build/guardband")).resolve()


@pytest.fixture(scope="session")
def shared():
    folder = Path(os.environ.get("GUARDBAND_SHARED", ROOT.parent / "shared")).resolve()
    if not (folder / "reference").is_dir():
        skip_or_fail_in_ci(f"no reference data in {folder}; set GUARDBAND_SHARED")
    return folder


@pytest.fixture
def guardband(binary, tmp_path):
    return Program(binary, tmp_path)
