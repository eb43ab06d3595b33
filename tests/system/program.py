"""The real program, as the tests start it."""

import csv
import io
import os
import signal
import subprocess

import pandas as pd
from guardband import open as open_result
from tools import assignments, wait_until

# Open MPI starts sooner when it need not look for a fabric, and ends sooner without a last grace.
os.environ.update(
    OMPI_MCA_pml="ob1",
    OMPI_MCA_btl="self,vader",
    OMPI_MCA_btl_vader_single_copy_mechanism="none",
    OMPI_MCA_odls_base_sigkill_timeout="0",
)


class Program:
    """Runs guardband in a scratch folder, by itself or under mpirun."""

    def __init__(self, binary, folder):
        self.binary = binary
        self.folder = folder

    def command(self, *arguments, ranks=None):
        launcher = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none"]
        launcher = [*launcher, "-n", str(ranks)] if ranks else []
        return [*launcher, str(self.binary), *map(str, arguments)]

    def __call__(self, *arguments, ranks=None, status=0, timeout_s=300, **variables):
        done = subprocess.run(
            self.command(*arguments, ranks=ranks),
            cwd=self.folder,
            env=os.environ | variables,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=timeout_s,
            check=False,
        )
        assert status is None or done.returncode == status, done.stderr
        return done

    def start(self, *arguments, ranks=None):
        return subprocess.Popen(
            self.command(*arguments, ranks=ranks),
            cwd=self.folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
        )

    def stop_once(self, job, result, *flags):
        """Leaves the first checkpoint of a run, which must go on for a second or so after it."""
        process = self.start(
            "run", job, *flags, "--threads", 1, "--checkpoint-every", 0.03, "-o", result
        )
        wait_until((self.folder / f"{result}.checkpoint").exists)
        process.send_signal(signal.SIGUSR1)
        process.communicate(timeout=60)
        assert process.returncode == 3

    def ccdf(self, result):
        return self("export", result, "ccdf").stdout

    def rows(self, *arguments):
        """The CSV that a command prints, as a dictionary for each row."""
        return list(csv.DictReader(io.StringIO(self(*arguments).stdout)))

    def frame(self, *arguments):
        return pd.read_csv(io.StringIO(self(*arguments).stdout))

    def write_job(self, keys):
        (self.folder / "job.toml").write_text("\n".join(assignments(keys)))
        return "job.toml"

    def result_of(self, keys):
        """Runs the job that this dictionary describes."""
        self("run", self.write_job(keys), "--quiet", "--threads", 1)
        return open_result(self.folder / "job.h5")

    def replay(self, keys, snapshot=0):
        return self.frame("replay", self.write_job(keys), "--snapshot", snapshot)

    def evaluate(self, model, **keys):
        """The one row that a calculator prints."""
        return self.frame("eval", model, *assignments(keys)).iloc[0]

    def refusal_of(self, keys):
        return self("check", self.write_job(keys), status=2).stderr
