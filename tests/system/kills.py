"""Kills ranks at seeded moments, and checks that a resumed run ends where an unbroken one does.

The tests do that a few dozen times. For more: python kills.py COUNT [SEED]
"""

import contextlib
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from program import Program
from tools import ROOT, main_job, numbers_of, small_country, wait_until

JOBS = {
    "one case": main_job("snapshots=120000"),
    "a sweep": main_job("snapshots=2500", "sweep.seed={from=1, to=24, step=1}"),
    "maps": small_country(),
}
MOMENTS = ("any", "checkpoint", "result")


def ranks_of(process):
    """The processes that this mpirun started."""
    found = []
    for listing in Path(f"/proc/{process.pid}/task").glob("*/children"):
        with contextlib.suppress(OSError):
            found += map(int, listing.read_text().split())
    return sorted(found)


def has_ended(pid):
    try:
        return "\nState:\tZ" in Path(f"/proc/{pid}/status").read_text()
    except OSError:
        return True


def is_being_written(path):
    return any(path.parent.glob(f"{path.name}.partial.*"))


def run_until_killed(guardband, job, ranks, moment, chance):
    """Says whether a rank was there to be killed."""
    often = ("--checkpoint-every", "0.03", "--threads", 1)
    process = guardband.start("run", *job, *often, "-o", "r.h5", ranks=ranks)

    def wait_for(condition, pause_s=0.01):
        wait_until(lambda: condition() or process.poll() is not None, pause_s=pause_s)

    try:
        wait_for(lambda: len(ranks_of(process)) == ranks)
        victims = ranks_of(process)
        if moment == "any":
            time.sleep(chance.uniform(0.1, 0.6))
        elif moment == "checkpoint":
            wait_for((guardband.folder / "r.h5.checkpoint").exists)
            wait_for(lambda: is_being_written(guardband.folder / "r.h5.checkpoint"), 0.0001)
        else:
            wait_for(lambda: is_being_written(guardband.folder / "r.h5"), 0.0001)
        if process.poll() is None:
            with contextlib.suppress(ProcessLookupError):
                os.kill(chance.choice(victims), signal.SIGKILL)
        wait_until(lambda: all(map(has_ended, victims)), timeout_s=60)
        # Open MPI's launcher can hang by itself if a rank dies while it is still connecting.
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.communicate(timeout=3)
    finally:
        process.kill()
    return process.wait() != 0


def kill_and_resume(guardband, job, count, seed):
    """Gives how many of the kills left a checkpoint."""
    guardband("run", *job, "-o", "unbroken.h5")
    expected = numbers_of(guardband.folder / "unbroken.h5")
    chance = random.Random(seed)
    kill_count = saved_count = 0
    for _ in range(3 * count):
        before, after = chance.sample([1, 2, 3, 4], 2)
        if run_until_killed(guardband, job, before, MOMENTS[kill_count % 3], chance):
            kill_count += 1
            saved_count += (guardband.folder / "r.h5.checkpoint").exists()
        guardband("run", *job, "--resume", "--threads", 1, "-o", "r.h5", ranks=after)
        assert numbers_of(guardband.folder / "r.h5") == expected
        assert [path.name for path in guardband.folder.glob("r.h5*")] == ["r.h5"]
        (guardband.folder / "r.h5").unlink()
        if kill_count == count:
            return saved_count
    raise AssertionError("too many runs ended before they could be killed")


if __name__ == "__main__":
    total, first_seed = map(int, [*sys.argv[1:], 1][:2])
    binary = Path(os.environ.get("GUARDBAND_BINARY", ROOT / "build/guardband")).resolve()
    for i, (name, one_job) in enumerate(JOBS.items()):
        share = (total + i) // len(JOBS)
        with tempfile.TemporaryDirectory() as folder:
            saved = kill_and_resume(Program(binary, Path(folder)), one_job, share, first_seed)
        print(f"{name}: {share} kills, {saved} with a checkpoint; all resumed to the same numbers")
