"""The manual: its commands run, its links lead somewhere, and its job reference is current."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])
# A block marked `sh` is run; one marked `console` needs a cluster, a download or a long wait.
SHELL_BLOCK = re.compile(r"^```sh\n(.*?)^```", re.MULTILINE | re.DOTALL)
# A block with a title, such as ```csv title="cases.csv", is saved under that name first.
FILE_BLOCK = re.compile(r'^```\w+ title="([\w.-]+)"\n(.*?)^```', re.MULTILINE | re.DOTALL)


def name_of(page):
    return str(page.relative_to(ROOT))


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize(
    "page", [page for page in PAGES if SHELL_BLOCK.search(page.read_text())], ids=name_of
)
def test_commands_run(page, binary, tmp_path):
    text = page.read_text()
    shutil.copytree(ROOT / "jobs", tmp_path / "jobs")
    for name, content in FILE_BLOCK.findall(text):
        (tmp_path / name).write_text(content)
    folders = [binary.parent, ROOT / "build-venv/bin", os.environ["PATH"]]
    environment = os.environ | {
        "PATH": os.pathsep.join(map(str, folders)),
        "OMPI_ALLOW_RUN_AS_ROOT": "1",
        "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
        "OMPI_MCA_rmaps_base_oversubscribe": "1",
    }
    done = subprocess.run(
        ["bash", "-euxc", "\n".join(SHELL_BLOCK.findall(text))],
        cwd=tmp_path,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=600,
        check=False,
    )
    assert done.returncode == 0, done.stderr[-2000:]


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    broken = []
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", page.read_text()):
        path, _, anchor = link.partition("#")
        target = (page.parent / path) if path else page
        if not target.exists() or (anchor and anchor not in anchors_of(target)):
            broken.append(link)
    assert broken == []


def test_job_reference_is_current(guardband):
    assert guardband("keys").stdout == (ROOT / "docs/job-reference.md").read_text(), (
        "run: build/guardband keys > docs/job-reference.md"
    )
