"""What several of these tests need besides fixtures."""

import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def wait_until(condition, timeout_s=120, pause_s=0.01):
    deadline_s = time.monotonic() + timeout_s
    while not condition():
        assert time.monotonic() < deadline_s, "waited in vain"
        time.sleep(pause_s)


def main_job(*settings):
    """The arguments for the main job with these KEY=VALUE settings."""
    return [ROOT / "jobs/eess-26ghz.toml", *(word for one in settings for word in ("--set", one))]
