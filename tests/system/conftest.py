"""Fixtures for the tests that start the real program."""

import csv
import io
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


class Program:
    """Runs guardband in a scratch folder, by itself or under mpirun."""

    def __init__(self, binary, folder):
        self.binary = binary
        self.folder = folder

    def command(self, *arguments, ranks=None):
        launcher = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none"]
        launcher = [*launcher, "-n", str(ranks)] if ranks else []
        return [*launcher, str(self.binary), *map(str, arguments)]

    def __call__(self, *arguments, ranks=None, status=0, timeout_s=300):
        done = subprocess.run(
            self.command(*arguments, ranks=ranks),
            cwd=self.folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=timeout_s,
            check=False,
        )
        assert status is None or done.returncode == status, done.stderr
        return done

    def rows(self, *arguments):
        """The CSV that a command prints, as a dictionary for each row."""
        return list(csv.DictReader(io.StringIO(self(*arguments).stdout)))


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
        pytest.skip(f"no reference data in {folder}; set GUARDBAND_SHARED")
    return folder


@pytest.fixture
def guardband(binary, tmp_path):
    return Program(binary, tmp_path)
