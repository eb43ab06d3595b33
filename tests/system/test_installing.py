"""Each way of getting Guardband, tried from outside the checkout."""

import os
import shutil
import subprocess
import tempfile
import tomllib
from pathlib import Path

import pytest

FEW = "--set", "snapshots=200"


def call(*command, folder=None):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def check_installation(prefix, root, folder):
    program = prefix / "bin/guardband"
    call(program, "run", prefix / "share/guardband/jobs/eess-26ghz.toml", *FEW, folder=folder)
    assert call(program, "export", "eess-26ghz.h5", "quantiles", folder=folder).startswith(
        "quantity,"
    )

    for file in prefix.glob("lib*/**/cmake/guardband/*"):
        assert str(root) not in file.read_text()
    source = shutil.copytree(root / "tests/system/outside_program", folder / "source")
    call(
        "cmake",
        "-G",
        "Ninja",
        "-S",
        source,
        "-B",
        folder / "build",
        f"-DCMAKE_PREFIX_PATH={prefix}",
    )
    call("cmake", "--build", folder / "build")
    # Free space at 3.5 GHz over the slant of 100 m and 299 m.
    assert float(call(folder / "build/path_loss")) == pytest.approx(93.26, abs=0.005)

    # Each run has a Ranks of its own, so the second needs MPI to outlive the first.
    job = prefix / "share/guardband/jobs/eess-26ghz.toml"
    mpirun = "mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "-n", "2"
    printed = call(*mpirun, folder / "build/run_jobs", job, job, folder=folder)
    assert printed == "monte-carlo on 2\n" * 2


def test_cmake_install(binary, root, tmp_path):
    call("cmake", "--install", binary.parent, "--prefix", tmp_path / "prefix")
    check_installation(tmp_path / "prefix", root, tmp_path)


def test_debian_package(binary, root, tmp_path):
    call("cpack", "--config", binary.parent / "CPackConfig.cmake", "-B", tmp_path)
    (package,) = tmp_path.glob("guardband_*.deb")
    depends = call("dpkg-deb", "--field", package, "Depends")
    assert all(name in depends for name in ("libgdal", "libhdf5-openmpi", "openmpi-bin"))
    call("dpkg-deb", "--extract", package, tmp_path / "unpacked")
    check_installation(tmp_path / "unpacked/usr", root, tmp_path)


def test_a_clone_runs_the_main_job_with_one_command(root, tmp_path):
    if not (root / ".git").exists():
        pytest.skip("this copy is not a git checkout")
    call("git", "clone", "--quiet", root.as_uri(), tmp_path / "clone")
    call(
        "clone/scripts/run", "clone/jobs/eess-26ghz.toml", *FEW, "-o", "my run.h5", folder=tmp_path
    )
    assert "data:image/svg+xml" in (tmp_path / "my run.html").read_text()
    assert call("git", "status", "--porcelain", folder=tmp_path / "clone") == ""
    call("cmake", "--install", "clone/build", "--prefix", tmp_path / "prefix", folder=tmp_path)
    check_installation(tmp_path / "prefix", tmp_path / "clone", tmp_path)


@pytest.mark.parametrize("has_sudo", [False, True])
def test_setup_without_root_uses_sudo_or_names_the_packages(root, has_sudo):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copytree(root / "scripts", folder / "scripts")
        (folder / "scripts/packages.txt").write_text("bash\nabsent-package\n")
        (folder / "sudo").write_text(
            '#!/bin/sh\necho "sudo $*"\n' if has_sudo else "#!/bin/sh\nexit 1\n"
        )
        call("chmod", "-R", "a+rx", folder)
        done = subprocess.run(
            [folder / "scripts/setup", "--build"],
            user="nobody" if os.geteuid() == 0 else None,
            env={"PATH": f"{folder}:/usr/bin:/bin"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            check=False,
        )
    assert done.returncode == (0 if has_sudo else 1)
    assert (
        "recommends absent-package" if has_sudo else "apt-get install absent-package"
    ) in done.stderr


def test_example_lists_and_prints_every_shipped_job(guardband, root):
    jobs = sorted((root / "jobs").glob("*.toml"))
    listed = [line.split(maxsplit=1) for line in guardband("example").stdout.splitlines()]
    assert listed == [[job.stem, tomllib.loads(job.read_text())["title"]] for job in jobs]
    for job in jobs:
        assert guardband("example", job.stem).stdout == job.read_text()
    assert "eess-26ghz" in guardband("example", "eess-26", status=2).stderr
