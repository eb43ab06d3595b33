"""Runs the guardband program."""

import json
import os
import shutil
import subprocess
from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from guardband.result import Result


class RunError(RuntimeError):
    """The program failed. `status` is 2 for bad input, and 3 if it stopped with a checkpoint."""

    def __init__(self, message: str, status: int) -> None:
        super().__init__(message)
        self.status = status


def run(
    job: str | PathLike[str],
    overrides: Mapping[str, Any] | None = None,
    *,
    output: str | PathLike[str] | None = None,
    threads: int | None = None,
    binary: str | PathLike[str] | None = None,
) -> Result:
    """Runs a job with these dotted keys set, and opens its result.

    The result goes to `output`, by default the job's name with .h5 in the working folder. The
    program is `binary`, or else GUARDBAND_BINARY, the build of this checkout, or on the PATH.
    """
    result = Path(output or f"{Path(job).stem}.h5").absolute()
    command = [str(binary or _find_binary()), "run", str(Path(job).absolute()), "--quiet"]
    command += ["-o", str(result)]
    if threads is not None:
        command += ["--threads", str(threads)]
    for key, value in (overrides or {}).items():
        command += ["--set", f"{key}={_as_toml(value)}"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode != 0:
        raise RunError(done.stderr.strip(), done.returncode)
    return Result(result)


def _find_binary() -> str:
    built = Path(__file__).resolve().parents[2] / "build/guardband"
    found = os.environ.get("GUARDBAND_BINARY") or shutil.which(built) or shutil.which("guardband")
    if not found:
        raise FileNotFoundError("guardband is not on the PATH; install it, or set GUARDBAND_BINARY")
    return found


def _as_toml(value: Any) -> str:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return repr(value)
    if isinstance(value, str | PathLike):
        return json.dumps(os.fspath(value), ensure_ascii=False)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_as_toml(k)} = {_as_toml(v)}" for k, v in value.items()) + "}"
    if isinstance(value, Iterable):
        return "[" + ", ".join(map(_as_toml, value)) + "]"
    raise TypeError(f"a job cannot hold {value!r}")
