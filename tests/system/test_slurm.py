"""The batch scripts under a real Slurm, which the tests start on the loopback address."""

import os
import pty
import shlex
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

import pytest
from tools import ROOT, main_job, wait_until

CONFIGURATION = """\
ClusterName=test
SlurmctldHost={host}({address})
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
SlurmUser=root
CommunicationParameters={binding}
AuthInfo=socket={home}/munge.socket,cred_expire=10
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
SlurmctldLogFile={home}/slurmctld.log
SlurmdLogFile={home}/slurmd.log
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
ReturnToService=2
NodeName={host} NodeAddr={address} CPUs=4
PartitionName=all Nodes=ALL Default=YES State=UP
"""


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Cluster:
    def __init__(self, home, binary):
        self.home = home
        self.environment = os.environ | {
            "PATH": f"{os.environ['PATH']}:/usr/sbin",
            "SLURM_CONF": str(home / "slurm.conf"),
            "GUARDBAND": str(binary),
            "GUARDBAND_SLURM": str(ROOT / "slurm"),
            "OMPI_ALLOW_RUN_AS_ROOT": "1",
            "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
        }
        self.daemons = []

    def __call__(self, *command, folder=None, **variables):
        done = subprocess.run(
            list(map(str, command)),
            cwd=folder,
            env=self.environment | variables,
            capture_output=True,
            text=True,
            timeout=120,
            check=False,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    def start_daemon(self, *command):
        quiet = subprocess.DEVNULL
        self.daemons.append(
            subprocess.Popen(command, env=self.environment, stdin=quiet, stdout=quiet, stderr=quiet)
        )

    def start(self):
        home = self.home
        host = socket.gethostname().split(".")[0]
        ports = [free_port(), free_port()]
        # Slurm can bind to the address of its host's name or to all, but not to a chosen one.
        address, binding = socket.gethostbyname(host), "NoInAddrAny,NoCtldInAddrAny"
        if not address.startswith("127."):
            address, binding = "127.0.0.1", ""
        settings = {"host": host, "address": address, "binding": binding, "ports": ports}
        (home / "slurm.conf").write_text(CONFIGURATION.format(home=home, **settings))
        (home / "munge.key").write_bytes(os.urandom(128))
        (home / "munge.key").chmod(0o600)
        files = [f"--{kind}-file={home}/munge.{kind}" for kind in ("key", "log", "pid", "seed")]
        self.start_daemon(
            "munged", "--foreground", "--force", f"--socket={home}/munge.socket", *files
        )
        wait_until((home / "munge.socket").exists)
        self.start_daemon("slurmctld", "-D")
        self.start_daemon("slurmd", "-D", "-N", host)
        wait_until(lambda: self("sinfo", "--noheader", "--format=%T") == "idle", pause_s=0.2)

    def stop(self):
        if len(self.daemons) == 3:
            subprocess.run(
                ["scancel", "--partition=all"], env=self.environment, timeout=60, check=False
            )
        for daemon in reversed(self.daemons):
            daemon.terminate()
            daemon.wait(timeout=60)

    def states(self, job):
        return set(self("squeue", "--noheader", "--states=all", "--format=%T", "-j", job).split())

    def wait_for_success(self, job, folder):
        wait_until(lambda: not self.states(job) & {"PENDING", "RUNNING", "COMPLETING"}, pause_s=0.2)
        logs = "".join(log.read_text() for log in folder.glob("slurm-*.out"))
        assert self.states(job) == {"COMPLETED"}, logs
        return logs


@pytest.fixture(scope="module")
def slurm(binary):
    for program in ("munged", "slurmctld", "slurmd", "sbatch"):
        if not shutil.which(program, path=f"{os.environ['PATH']}:/usr/sbin"):
            pytest.skip(f"{program} is not installed")
    if os.geteuid() != 0:
        pytest.skip("a private Slurm needs root")
    # A socket's path must be short.
    with tempfile.TemporaryDirectory(prefix="slurm-", dir="/tmp") as home:
        cluster = Cluster(Path(home), binary)
        try:
            cluster.start()
            yield cluster
        finally:
            cluster.stop()


@pytest.mark.parametrize(("launcher", "ranks", "threads"), [("srun", 2, 2), ("mpirun", 1, 2)])
def test_a_hybrid_run_takes_its_threads_from_slurm(
    slurm, guardband, tmp_path, launcher, ranks, threads
):
    job = main_job("snapshots=20000")
    number = slurm(
        *("sbatch", "--parsable", f"--ntasks={ranks}", f"--cpus-per-task={threads}"),
        *(ROOT / "slurm/hybrid.sbatch", *job, "-o", "r.h5"),
        folder=tmp_path,
        GUARDBAND_LAUNCHER=launcher,
    )
    slurm.wait_for_success(number, tmp_path)
    assert [int(row["threads"]) for row in guardband.rows("export", "r.h5", "timings")] == [
        threads
    ] * ranks
    guardband("run", *job, "-o", "here.h5")
    assert guardband.ccdf("r.h5") == guardband.ccdf("here.h5")


@pytest.mark.parametrize("launcher", ["srun", "mpirun"])
def test_a_warned_job_checkpoints_and_requeues_itself(slurm, guardband, tmp_path, launcher):
    job = main_job("snapshots=2000000")
    number = slurm(
        *("sbatch", "--parsable", "--ntasks=2", ROOT / "slurm/requeue.sbatch"),
        *(*job, "--checkpoint-every", "0.1", "-o", "r.h5"),
        folder=tmp_path,
        GUARDBAND_LAUNCHER=launcher,
    )
    wait_until((tmp_path / "r.h5.checkpoint").exists)
    # What Slurm sends before the time limit, without waiting for that.
    slurm("scancel", "--batch", "--signal=USR1", number)
    wait_until(lambda: slurm.states(number) != {"RUNNING"}, pause_s=0.2)
    guardband("run", *job, "-o", "unbroken.h5")
    logs = slurm.wait_for_success(number, tmp_path)
    assert "Restarts=1" in slurm("scontrol", "show", "job", number)
    assert "Stopped; the work so far" in logs
    assert "resuming after" in logs
    assert guardband.ccdf("r.h5") == guardband.ccdf("unbroken.h5")


@pytest.mark.parametrize("plugin", ["none", "pmix"])
def test_a_run_works_within_the_shell_of_srun(slurm, guardband, tmp_path, plugin):
    run = shlex.join(map(str, guardband.command("run", *main_job("snapshots=100"), "-q")))
    commands = (
        f"{run} -o a.h5 && {run} -o b.h5 && srun --overlap --mpi=pmix -n 2 {run} -o c.h5; exit"
    )
    screen, terminal = pty.openpty()
    shell = ["srun", "--pty", f"--mpi={plugin}", "-n", "2", "bash", "-c"]
    only_first = f'if [ "$SLURM_PROCID" = 0 ]; then {commands}; fi'
    streams = {"stdin": terminal, "stdout": terminal, "stderr": terminal}
    done = subprocess.run(
        [*shell, only_first],
        cwd=tmp_path,
        env=slurm.environment,
        timeout=60,
        check=False,
        **streams,
    )
    os.close(terminal)
    assert done.returncode == 0, os.read(screen, 10_000).decode()
    os.close(screen)
    assert [len(guardband.rows("export", f"{name}.h5", "timings")) for name in "abc"] == [1, 1, 2]


@pytest.mark.parametrize("way", ["items", "cases"])
def test_an_array_merges_to_one_run(slurm, guardband, tmp_path, way):
    job = main_job("snapshots=3000", "sweep.network.load=[0.1, 0.2, 0.3, 0.4]")
    array = ("sbatch", "--parsable", "--array=1-3", ROOT / "slurm/array.sbatch", "shards")
    slurm.wait_for_success(slurm(*array, *job, "--shard-by", way, folder=tmp_path), tmp_path)
    guardband("merge", *(tmp_path / "shards").glob("*.h5"), "-o", "merged.h5")
    guardband("run", *job, "-o", "whole.h5")
    assert guardband.ccdf("merged.h5") == guardband.ccdf("whole.h5")
