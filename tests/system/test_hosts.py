"""Four ranks on four hosts, which are network namespaces on a bridge of their own, over TCP."""

import os
import shutil
import subprocess

import pytest
from tools import main_job

SUBNET = "10.77.0"
HOSTS = [f"{SUBNET}.{number}" for number in (1, 2, 3, 4)]

# Open MPI calls it in place of ssh, with a host and a command.
AGENT = """\
#!/bin/sh
host=$1
shift
exec ip netns exec "{prefix}$host" unshare --uts sh -c "hostname host-${{host##*.}}; $*"
"""


def ip(*arguments):
    subprocess.run(["ip", *arguments], capture_output=True, text=True, check=True)


@pytest.fixture
def agent(tmp_path):
    """Makes the hosts, and gives the program that runs a command on one."""
    if not shutil.which("ip"):
        pytest.skip("iproute2 is not installed")
    prefix = f"guardband-{os.getpid()}-"
    switch = prefix + "switch"
    try:
        try:
            ip("netns", "add", switch)
            ip("-n", switch, "link", "add", "name", "hub", "up", "type", "bridge")
            for number, host in enumerate(HOSTS):
                space = prefix + host
                ip("netns", "add", space)
                ip(
                    "-n",
                    switch,
                    "link",
                    "add",
                    f"port{number}",
                    "type",
                    "veth",
                    "peer",
                    "wire",
                    "netns",
                    space,
                )
                ip("-n", switch, "link", "set", f"port{number}", "master", "hub", "up")
                ip("-n", space, "address", "add", f"{host}/24", "dev", "wire")
                ip("-n", space, "link", "set", "wire", "up")
                ip("-n", space, "link", "set", "lo", "up")
        except subprocess.CalledProcessError as error:
            pytest.skip(f"network namespaces cannot be made here: {error.stderr.strip()}")
        script = tmp_path / "agent"
        script.write_text(AGENT.format(prefix=prefix))
        script.chmod(0o755)
        yield script
    finally:
        for space in [switch, *(prefix + host for host in HOSTS)]:
            subprocess.run(["ip", "netns", "delete", space], capture_output=True, check=False)


def test_four_hosts_give_the_result_of_one(guardband, agent, tmp_path):
    job = main_job("snapshots=30000")
    launcher, *rest = guardband.command("run", *job, "--threads", 1, "-o", "hosts.h5", ranks=4)
    options = f"--host {','.join(HOSTS)} --mca btl self,tcp"
    options += f" --mca plm_rsh_agent {agent} --mca plm_rsh_no_tree_spawn 1"
    done = subprocess.run(
        [agent, HOSTS[0], launcher, options, *rest],
        cwd=tmp_path,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=120,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    timings = guardband.rows("export", "hosts.h5", "timings")
    assert {row["host"] for row in timings} == {"host-1", "host-2", "host-3", "host-4"}
    guardband("run", *job, "-o", "here.h5")
    assert guardband.ccdf("hosts.h5") == guardband.ccdf("here.h5")
