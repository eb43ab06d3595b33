"""The layers depend only on those above them."""

import re

LAYERS = ["core", "job", "geo", "radio", "results", "engine", "scene", "studies", "api", "cli"]
CONFINED_HEADERS = {"mpi.h": {"engine", "results"}, "hdf5.h": {"results"}, "H5": {"results"}}
# The api works inside other programs, whose terminal and signals are their own.
NOT_IN_API = ("iostream", "cstdio", "csignal", "engine/signals.hpp", "engine/progress_printer.hpp")


def faults_of(path, text):
    """`path` starts with the layer, as in "studies/gso_arc/study.cpp"."""
    layer, *inner = path.split("/")
    for header in re.findall(r'^\s*#\s*include\s*[<"]([^>"]+)', text, re.MULTILINE):
        used, *used_inner = header.removeprefix("guardband/").split("/")
        if used in LAYERS and LAYERS.index(used) > LAYERS.index(layer):
            yield f"{path} includes {header}, from a layer below it"
        if (
            layer == used == "studies"
            and inner[1:]
            and used_inner[1:]
            and inner[0] != used_inner[0]
        ):
            yield f"{path} includes {header}, from another study"
        if layer == "api" and header in NOT_IN_API:
            yield f"{path} includes {header}, which prints or handles signals"
        if layer == "cli" and used in ("scene", "studies"):
            yield f"{path} includes {header}, and should ask the api"
        for start, allowed in CONFINED_HEADERS.items():
            if header.startswith(start) and layer not in allowed:
                yield f"{path} includes {header}"


def test_the_sources_keep_to_the_layers(root):
    checked = 0
    for top in (root / "include/guardband", root / "src"):
        for path in top.glob("*/**/*.[ch]pp"):
            assert not list(faults_of(path.relative_to(top).as_posix(), path.read_text()))
            checked += 1
    assert checked > 100


def test_each_kind_of_fault_is_seen():
    assert list(faults_of("core/a.cpp", '#include "guardband/job/keys.hpp"'))
    assert list(faults_of("studies/a/b.cpp", '#include "studies/c/d.hpp"'))
    assert list(faults_of("engine/a.cpp", "#include <hdf5.h>"))
    assert list(faults_of("cli/a.cpp", "#include <mpi.h>"))
    assert list(faults_of("api/a.cpp", '#include "cli/summary.hpp"'))
    assert list(faults_of("api/a.cpp", "#include <iostream>"))
    assert list(faults_of("cli/a.cpp", '#include "guardband/studies/registry.hpp"'))
