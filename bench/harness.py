"""What the benchmarks share: timing the real program, and printing tables."""

import csv
import os
import subprocess
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BINARY = Path(os.environ.get("GUARDBAND_BINARY", ROOT / "build/guardband"))
SHARED = Path(os.environ.get("GUARDBAND_SHARED", ROOT.parent / "shared"))


@dataclass(frozen=True)
class Cost:
    wall_s: float
    cpu_s: float
    peak_mb: float  # Of the largest process.


def command_for(
    job: Path | str,
    *settings: str,
    threads: int = 1,
    ranks: int = 0,
    kernel: str = "auto",
    binary: Path = BINARY,
) -> list[str]:
    """The command that runs a job with these KEY=VALUE settings."""
    launcher = ["mpirun", "--allow-run-as-root", "--oversubscribe", "-n", str(ranks)]
    command = [*(launcher if ranks else []), str(binary), "run", str(ROOT / job), "--quiet"]
    command += ["--threads", str(threads), "--kernel", kernel]
    return command + [word for setting in settings for word in ("--set", setting)]


def timings_of(result: Path) -> list[dict[str, float]]:
    """By rank."""
    export = subprocess.check_output([BINARY, "export", result, "timings"], text=True)
    rows = csv.DictReader(export.splitlines())
    return [{name: float(value) for name, value in row.items() if name != "host"} for row in rows]


def run_job(
    job: Path | str,
    *settings: str,
    threads: int = 1,
    ranks: int = 0,
    kernel: str = "auto",
    repeats: int = 1,
    binary: Path = BINARY,
    result: Path | None = None,
) -> Cost:
    """Runs a job with these KEY=VALUE settings, and gives the cost of the quickest repeat."""
    command = command_for(
        job, *settings, threads=threads, ranks=ranks, kernel=kernel, binary=binary
    )
    command += ["-o", str(result)] if result else []
    return min((cost_of(command) for _ in range(repeats)), key=lambda cost: cost.wall_s)


def cost_of(command: Sequence[str]) -> Cost:
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as messages:
        start_s = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=messages, stderr=messages)
        _, status, usage = os.wait4(process.pid, 0)
        wall_s = time.perf_counter() - start_s
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            messages.seek(0)
            raise RuntimeError(f"{' '.join(command)} failed:\n{messages.read()}")
    return Cost(wall_s, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """As Markdown, each row as soon as it is measured."""
    print(f"\n| {' | '.join(headings)} |\n|{'---|' * len(headings)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
